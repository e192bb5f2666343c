#pragma once

#include "devices/device_status.hpp"

#include <memory>
#include <optional>

class RtAudio;

namespace sideman {

/// The stereo outputs of a sound system, or none if it is not there. Automatic lists every system's.
std::vector<AudioDevice> listAudioOutputs(AudioApi api);

/// The output with this name, or the default one for an empty name, on the first system that has it.
std::optional<AudioDevice> findAudioOutput(AudioApi api, const std::string& name);

/// An RtAudio output stream, behind the same calls for RtAudio 5 and 6. It reports failure by throwing Error.
class AudioStream {
public:
  /// RtAudio's callback. `output` holds the left channel's floats, then the right one's.
  using Callback = int (*)(void* output, void* input, unsigned frames, double time, unsigned status,
                           void* user);

  /// The rate and the period are wishes: read back what the device chose.
  AudioStream(const AudioDevice& device, int rate, int period, Callback callback, void* user);
  ~AudioStream();

  void start();
  int rate() const { return rate_; }
  int period() const { return period_; }

  /// The frames between a callback and the speaker. Safe in the callback.
  long latency() const;

  /// RtAudio closes a stream from a thread of its own when the JACK server dies. This waits for that.
  void awaitClosedByServer();

  /// Call it before closing a JACK stream. If the server died meanwhile, as at a logout, RtAudio would close
  /// the stream a second time and crash.
  void ignoreServerDeath();

private:
  std::unique_ptr<RtAudio> audio_;
  int rate_ = 0;
  int period_ = 0;
  long bufferedFrames_ = 0;
};

} // namespace sideman
