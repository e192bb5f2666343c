#include "devices/platform.hpp"

#include <alsa/asoundlib.h>
#include <jack/jack.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <mutex>

namespace sideman::platform {
namespace {

// Below the threads of interrupts and sound servers, which the audio depends on.
constexpr int kAudioPriority = 20;
constexpr int kMidiPriority = 15;
constexpr int kBackgroundNiceness = 15;

constexpr unsigned kSecondsToStop = 15;

constexpr const char* kSequencerDevice = "/dev/snd/seq";
constexpr long kMidiThroughClient = 14;
constexpr long kFirstProgramClient = 128; ///< The sequencer gives lower numbers to the kernel's drivers.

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

void lowerThreadPriority() noexcept {
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), kBackgroundNiceness);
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

std::optional<std::string> systemMidiProblem() {
  if (access(kSequencerDevice, F_OK) != 0) {
    return std::string{"there is no "} + kSequencerDevice;
  }
  if (access(kSequencerDevice, R_OK | W_OK) != 0) {
    return std::string{"you may not open "} + kSequencerDevice;
  }
  tameSoundLibraries();
  snd_seq_t* sequencer = nullptr;
  if (const int error = snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_DUPLEX, 0); error < 0) {
    return std::string{"the ALSA sequencer does not open: "} + snd_strerror(error);
  }
  snd_seq_close(sequencer);
  return std::nullopt;
}

bool isHardwareMidiPort(const std::string& address) {
  const long client = std::strtol(address.c_str() + (address.rfind(' ') + 1), nullptr, 10);
  return client > kMidiThroughClient && client < kFirstProgramClient;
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
