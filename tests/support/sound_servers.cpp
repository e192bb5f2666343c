#include "support/sound_servers.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>

#include <stdexcept>

namespace sideman::test {
namespace {

/// A machine holds eight JACK servers, and one that was killed keeps its place until its name is used again.
/// So tests take turns at a few names.
constexpr int kJackServerNames = 4;

std::string claimJackServerName(int& lock) {
  std::string name;
  const auto claimed = [&] {
    for (int number = 0; number < kJackServerNames; ++number) {
      name = fmt::format("sideman-test-{}", number);
      lock = open(fmt::format("/tmp/{}-{}.lock", name, getuid()).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
      if (flock(lock, LOCK_EX | LOCK_NB) == 0) {
        return true;
      }
      close(lock);
    }
    return false;
  };
  if (!waitUntil(claimed, kPatience * 4)) {
    throw std::runtime_error("other tests hold every JACK server name");
  }
  return name;
}

bool mayRunInRealTime() {
  constexpr rlim_t kJackPriority = 10;
  rlimit allowed{};
  return getuid() == 0 || (getrlimit(RLIMIT_RTPRIO, &allowed) == 0 && allowed.rlim_cur >= kJackPriority);
}

/// Starts a server, and waits for it to listen on `socket`.
std::unique_ptr<ChildProcess> startServer(const std::vector<std::string>& words,
                                          const Environment& environment,
                                          const std::filesystem::path& socket) {
  std::filesystem::remove(socket);
  auto server = std::make_unique<ChildProcess>(words, environment);
  if (!waitUntil([&] { return std::filesystem::exists(socket) || !server->running(); }) ||
      !server->running()) {
    throw std::runtime_error(words.front() + " did not start: " + server->output() + server->errors());
  }
  return server;
}

} // namespace

PrivateMachine::PrivateMachine()
    : environment_({{"HOME", home_.path()},
                    {"XDG_CONFIG_HOME", home_ / "config"},
                    {"XDG_DATA_HOME", home_ / "data"},
                    {"DISPLAY", std::nullopt},
                    {"WAYLAND_DISPLAY", std::nullopt},
                    {"ALSA_CONFIG_PATH", home_.write("no-cards.conf", "")},
                    {"PULSE_SERVER", "unix:" + (home_ / "no-pulse").string()},
                    {"JACK_DEFAULT_SERVER", "sideman-test-none"},
                    {"JACK_NO_START_SERVER", "1"}}) {}

JackServer::JackServer(int rate, int period)
    : name_(claimJackServerName(lock_)),
      environment_({{"JACK_DEFAULT_SERVER", name_}, {"JACK_NO_START_SERVER", "1"}}) {
  start(rate, period);
}

JackServer::~JackServer() {
  process_.reset();
  close(lock_);
}

void JackServer::start(int rate, int period) {
  process_ = startServer(
      {"jackd", "-n", name_, mayRunInRealTime() ? "--realtime" : "--no-realtime", "--sync", "--timeout",
       "500", "-d", "dummy", "-r", std::to_string(rate), "-p", std::to_string(period)},
      {{"JACK_NO_AUDIO_RESERVATION", "1"}}, fmt::format("/dev/shm/jack_{}_{}_0", name_, getuid()));
}

void JackServer::stop(int signal) {
  process_->signal(signal);
  process_.reset();
}

PulseServer::PulseServer() : environment_({{"PULSE_SERVER", "unix:" + (folder_ / "socket").string()}}) {
  start();
}

void PulseServer::start() {
  const std::filesystem::path socket = folder_ / "socket";
  process_ = startServer({"pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
                          "--disable-shm=yes",
                          fmt::format("--load=module-null-sink sink_name={} rate=48000 norewinds=1", kSink),
                          "--load=module-native-protocol-unix auth-anonymous=1 socket=" + socket.string()},
                         {{"HOME", folder_.path()},
                          {"XDG_CONFIG_HOME", folder_.path()},
                          {"XDG_RUNTIME_DIR", folder_.path()},
                          {"DBUS_SESSION_BUS_ADDRESS", "unix:path=" + (folder_ / "no-bus").string()}},
                         socket);
}

void PulseServer::stop() {
  process_.reset();
}

} // namespace sideman::test
