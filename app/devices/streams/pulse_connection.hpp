#pragma once

#include "devices/device_status.hpp"

#include <pulse/pulseaudio.h>

#include <atomic>
#include <functional>

namespace sideman {

/// A sink or a source.
struct PulseDevice {
  AudioDevice device;
  std::uint32_t index = PA_INVALID_INDEX; ///< A replugged one has a new one.
  std::string address;
  pa_channel_map channels{};
};

/// A connection to a PulseAudio server, with the thread on which its callbacks run. Hold it as a lock round
/// every call to the library. It never starts a server, and never waits long for one that is frozen.
class PulseConnection {
public:
  PulseConnection();
  ~PulseConnection();
  PulseConnection(const PulseConnection&) = delete;
  PulseConnection& operator=(const PulseConnection&) = delete;

  void lock() { pa_threaded_mainloop_lock(loop_); }
  void unlock() { pa_threaded_mainloop_unlock(loop_); }

  /// Whether the server has ended the stream.
  bool streamClosed() const { return streamClosed_; }

  // The rest need the lock.
  pa_context* context() const { return context_; }
  bool ready() const { return pa_context_get_state(context_) == PA_CONTEXT_READY; }

  /// Makes the connection's one stream, which lasts as long as it does. Throws Error.
  pa_stream* newStream(const char* name, const pa_sample_spec& format, const pa_channel_map* channels);

  /// Waits for the server to take the stream, once that has been connected. Throws Error.
  void awaitStream();

  bool finish(pa_operation* request);

  /// Those that make a sound. The server is asked only if they may have changed.
  const std::vector<PulseDevice>& sinks();

  /// With the sinks' monitors, of which none is the default.
  std::vector<PulseDevice> sources();

  /// Known once `sinks` has been called.
  bool isPipeWire() const { return pipeWire_; }

private:
  /// Lets the callbacks run until `condition` holds, and returns whether it came to.
  bool await(const std::function<bool()>& condition);
  bool askServer();

  pa_threaded_mainloop* loop_;
  pa_context* context_;
  pa_stream* stream_ = nullptr;
  std::atomic<bool> streamClosed_ = false;
  std::vector<PulseDevice> sinks_;
  std::string usualSink_;
  std::string usualSource_;
  bool pipeWire_ = false;
  bool sinksStale_ = true;
};

/// For a request whose answer is not waited for.
void letGo(pa_operation* request);

} // namespace sideman
