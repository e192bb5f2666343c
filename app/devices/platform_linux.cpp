#include "devices/platform.hpp"

#include <alsa/asoundlib.h>
#include <jack/jack.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/inotify.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <mutex>

namespace sideman::platform {
namespace {

// Below the threads of interrupts and sound servers, which the audio depends on.
constexpr int kAudioPriority = 20;
constexpr int kMidiPriority = 15;
constexpr int kBackgroundNiceness = 15;

constexpr unsigned kSecondsToStop = 15;

std::atomic<bool> stopSignalCaught = false;

void onStopSignal(int) {
  if (!stopSignalCaught.exchange(true)) {
    alarm(kSecondsToStop);
  }
}

/// Closing a client of a frozen server never returns. The take and the settings are saved before that.
void onStopOverdue(int) {
  constexpr std::string_view kMessage = "sideman: closing took too long, perhaps for a frozen sound server\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(EXIT_FAILURE);
}

std::filesystem::path nearestExisting(const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::path place = std::filesystem::absolute(path, ignored);
  while (!std::filesystem::exists(std::filesystem::symlink_status(place, ignored)) &&
         place.has_relative_path()) {
    place = place.parent_path();
  }
  return place;
}

void ignoreAlsaError(const char*, int, const char*, int, const char*, ...) {}

} // namespace

struct Wakeup::Semaphore {
  sem_t handle;
};

Wakeup::Wakeup() : semaphore_(std::make_unique<Semaphore>()) {
  sem_init(&semaphore_->handle, 0, 0);
}

Wakeup::~Wakeup() {
  sem_destroy(&semaphore_->handle);
}

void Wakeup::post() noexcept {
  sem_post(&semaphore_->handle);
}

void Wakeup::wait(Seconds longest) noexcept {
  using namespace std::chrono;
  const auto deadline =
      steady_clock::now().time_since_epoch() + duration_cast<nanoseconds>(duration<double>{longest.value});
  const auto whole = duration_cast<seconds>(deadline);
  const timespec until{whole.count(), (deadline - whole).count()};
  sem_clockwait(&semaphore_->handle, CLOCK_MONOTONIC, &until);
  while (sem_trywait(&semaphore_->handle) == 0) {
  }
}

bool requestRealTime(Urgency urgency) noexcept {
  sched_param wanted{};
  wanted.sched_priority = urgency == Urgency::Audio ? kAudioPriority : kMidiPriority;
  rlimit allowed{};
  if (getrlimit(RLIMIT_RTPRIO, &allowed) == 0 && allowed.rlim_cur > 0) {
    wanted.sched_priority = static_cast<int>(std::min<rlim_t>(wanted.sched_priority, allowed.rlim_cur));
  }
  return sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &wanted) == 0;
}

bool runsInRealTime() noexcept {
  const int policy = sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;
  return policy == SCHED_FIFO || policy == SCHED_RR;
}

bool hasOneCore() noexcept {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) == 1;
}

void lowerThreadPriority() noexcept {
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), kBackgroundNiceness);
}

void lowerThreadsNamed(std::string_view start) {
  std::error_code ignored;
  for (const auto& thread : std::filesystem::directory_iterator{"/proc/self/task", ignored}) {
    std::string name;
    std::ifstream{thread.path() / "comm"} >> name;
    if (name.starts_with(start)) {
      setpriority(PRIO_PROCESS, static_cast<id_t>(std::stoi(thread.path().filename())), kBackgroundNiceness);
    }
  }
}

void nameThread(const char* name) noexcept {
  pthread_setname_np(pthread_self(), name);
}

void catchStopSignals() {
  struct sigaction action {};
  action.sa_handler = onStopSignal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    sigaction(number, &action, nullptr);
  }
  std::signal(SIGALRM, onStopOverdue);
}

bool stopRequested() {
  return stopSignalCaught;
}

void tameSoundLibraries() {
  static std::once_flag once;
  std::call_once(once, [] {
    std::signal(SIGPIPE, SIG_IGN);
    snd_lib_error_set_handler(ignoreAlsaError);
    jack_set_error_function([](const char*) {});
    jack_set_info_function([](const char*) {});
  });
}

FolderWatch::FolderWatch() : handle_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {}

FolderWatch::~FolderWatch() {
  close(handle_);
}

void FolderWatch::watch(const std::vector<std::filesystem::path>& folders) {
  constexpr std::uint32_t kChanges = IN_CREATE | IN_DELETE | IN_MOVE | IN_MODIFY | IN_ATTRIB | IN_MOVE_SELF;
  blind_ = false;
  for (const std::filesystem::path& folder : folders) {
    blind_ = inotify_add_watch(handle_, nearestExisting(folder).c_str(), kChanges) < 0 || blind_;
  }
}

bool FolderWatch::stirred() {
  std::array<char, 4096> events{};
  bool any = blind_;
  while (read(handle_, events.data(), events.size()) > 0) {
    any = true;
  }
  return any;
}

// Permissions do not tell of a full disk or a read-only mount, so it writes.
std::optional<std::string> writingProblem(const std::filesystem::path& folder) {
  const std::filesystem::path place = nearestExisting(folder);
  std::string trial = place / ".sideman-XXXXXX";
  const int file = mkstemp(trial.data());
  const std::array<char, 4096> block{};
  const bool written = file >= 0 && write(file, block.data(), block.size()) == std::ssize(block);
  const std::error_code error{errno, std::generic_category()};
  if (file >= 0) {
    close(file);
    unlink(trial.c_str());
  }
  return written ? std::nullopt : std::optional{place.string() + ": " + error.message()};
}

// An abstract socket's name needs no folder, and cannot outlive a crash. Nothing listens on it.
std::shared_ptr<void> claimName(std::string_view name) {
  sockaddr_un address{AF_UNIX, {}};
  const std::string unique =
      "sideman-" + std::to_string(getuid()) + "-" + std::to_string(std::hash<std::string_view>{}(name));
  unique.copy(address.sun_path + 1, sizeof address.sun_path - 1);
  const int handle = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const std::shared_ptr<int> claim{new int{handle}, [](const int* held) {
                                     close(*held);
                                     delete held;
                                   }};
  const bool taken =
      bind(handle, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 && errno == EADDRINUSE;
  return taken ? nullptr : claim;
}

namespace advice {
const char* const kRealTime =
    "Put the line \"@audio - rtprio 95\" in /etc/security/limits.d/audio.conf, run \"sudo adduser $USER "
    "audio\" and log in again. A JACK server must also run without --no-realtime.";
const char* const kSystemMidi =
    "Run \"sudo modprobe snd-seq\" and \"sudo adduser $USER audio\", then log in again. In a container, pass "
    "in /dev/snd.";
const char* const kAudio =
    "Start PipeWire, PulseAudio or a JACK server, or check that \"aplay -l\" lists a sound card.";
const char* const kSoundFont =
    "Run \"sudo apt install fluid-soundfont-gm\", or choose a General MIDI SoundFont in the settings.";
const char* const kDisplay = "Run it in a desktop session, or jam without the panel: sideman jam --headless";
} // namespace advice

} // namespace sideman::platform
