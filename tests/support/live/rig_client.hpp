#pragma once

// Only the suites that link the app have JACK, so this is all in the header.

#include "devices/callback_gate.hpp"
#include "devices/platform.hpp"
#include "devices/streams/jack_ports.hpp"
#include "support/child_process.hpp"

#include <cerrno>
#include <stdexcept>

namespace sideman::test {

/// A rig's client of the default JACK server. Make it the rig's last member, so that its thread ends first.
class RigClient {
public:
  using Process = std::function<void(jack_nframes_t)>;

  /// Waits for the server.
  explicit RigClient(const std::string& name) {
    platform::tameSoundLibraries();
    if (!waitUntil([&] {
          return (client_ = jack_client_open(name.c_str(), JackNoStartServer, nullptr)) != nullptr;
        })) {
      throw std::runtime_error("there is no JACK server");
    }
  }
  ~RigClient() {
    gate_.shut();
    jack_client_close(client_);
  }

  jack_client_t* get() const { return client_; }
  int rate() const { return static_cast<int>(jack_get_sample_rate(client_)); }

  jack_port_t* addPort(const char* name, const char* type, JackPortFlags way) {
    return jack_port_register(client_, name, type, way, 0);
  }

  void start(Process process) {
    process_ = std::move(process);
    startCycles<&RigClient::onCycle>(client_, *this);
  }

  /// Waits for the ports to appear.
  bool connect(const char* from, const char* to) {
    return waitUntil([&] {
      const int result = jack_connect(client_, from, to);
      return result == 0 || result == EEXIST;
    });
  }

private:
  void onCycle(jack_nframes_t frames) {
    gate_.pass([&] { process_(frames); });
  }

  jack_client_t* client_ = nullptr;
  Process process_;
  CallbackGate gate_;
};

} // namespace sideman::test
