#pragma once

#include "support/child_process.hpp"

#include <csignal>
#include <memory>

namespace sideman::test {

/// While it lives, this process and its children have new, empty XDG folders, no display, and none of the
/// machine's sound cards and servers. Make it before any server below.
class PrivateMachine {
public:
  PrivateMachine();

  const ScratchFolder& home() const { return home_; }
  std::filesystem::path configFolder() const { return home_ / "config/sideman"; }
  std::filesystem::path dataFolder() const { return home_ / "data/sideman"; }

private:
  ScratchFolder home_;
  ScopedEnvironment environment_;
};

/// A JACK server of the test's own, on the dummy driver. While this lives, it is the default server of this
/// process and its children. It waits for slow clients, so tests that count in frames lose nothing to load.
class JackServer {
public:
  explicit JackServer(int rate = 48000, int period = 256);
  ~JackServer();

  const std::string& name() const { return name_; }

  /// Returns once clients can connect.
  void start(int rate = 48000, int period = 256);
  void stop(int signal = SIGTERM);
  void freeze() { process_->signal(SIGSTOP); }

private:
  int lock_ = -1;
  std::string name_;
  ScopedEnvironment environment_;
  std::unique_ptr<ChildProcess> process_;
};

/// A PulseAudio server of the test's own, with one null sink. While this lives, it is the default server of
/// this process and its children.
class PulseServer {
public:
  static constexpr const char* kSink = "void";

  PulseServer();
  void start();
  void stop();

private:
  ScratchFolder folder_;
  ScopedEnvironment environment_;
  std::unique_ptr<ChildProcess> process_;
};

} // namespace sideman::test
