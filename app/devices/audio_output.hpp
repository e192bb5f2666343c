#pragma once

#include "devices/audio_stream.hpp"
#include "devices/callback_gate.hpp"
#include "devices/clocks.hpp"
#include "music/audio.hpp"

namespace sideman {

class JackClient;

/// Tells a stream that has stalled or is racing from the count of its frames. A device that vanishes does one
/// or the other, and RtAudio reports neither.
class StreamWatchdog {
public:
  enum class Verdict : std::uint8_t { Running, Stalled, Racing };

  explicit StreamWatchdog(Seconds start) : lastCheck_(start), lastProgress_(start) {}

  /// `played` is the duration of all the frames so far.
  Verdict check(Seconds now, Seconds played);

private:
  Seconds lastCheck_;
  Seconds lastProgress_;
  Seconds lastPlayed_;
};

/// What an audio output plays. `render` is called only between `attach` and `detach`.
class AudioSource {
public:
  virtual ~AudioSource() = default;

  /// [device thread]
  virtual void attach(int rate) = 0;
  virtual void detach() = 0;

  /// [audio thread] Fills a block, given when its first frame will be heard.
  virtual void render(Seconds heardAt, StereoBlock block) noexcept = 0;
};

/// A running audio stream. It works out when each block will be heard, and is the one place where the
/// output's latency is added. All but the callback belongs to the device thread.
class AudioOutput {
public:
  /// `jack` is needed for a JACK device, and must outlive this. Throws Error.
  AudioOutput(const AudioDevice& device, const DeviceSettings& settings, AudioSource& source,
              const SessionClock& clock, JackClient* jack);
  ~AudioOutput();

  void setExtraLatency(Seconds extra) { extraLatency_ = extra.value; }

  /// The xruns are this stream's alone, and the load is the highest since the last call.
  AudioStatus status();

  /// Why the stream must be opened again, if it must.
  std::optional<std::string> failure();

private:
  static int callback(void* output, void* input, unsigned frames, double time, unsigned flags, void* self);
  Seconds systemLatency() const { return Seconds{static_cast<double>(latencyFrames_) / stream_.rate()}; }
  void stopRendering();
  void fill(StereoBlock block, bool underflow);

  AudioDevice device_;
  AudioSource& source_;
  const SessionClock& clock_;
  JackClient* jack_;
  CallbackGate gate_;
  std::atomic<double> extraLatency_ = 0;
  std::atomic<long> latencyFrames_ = 0;
  std::atomic<std::uint64_t> frames_ = 0;
  std::atomic<int> xruns_ = 0;
  std::atomic<double> load_ = 0;
  std::atomic<Priority> priority_ = Priority::Unknown;
  AudioStream stream_; ///< Its callback touches nothing but the gate once that is shut.
  FrameClock frameClock_; ///< [audio thread]
  int underflows_ = 0; ///< [audio thread]
  StreamWatchdog watchdog_;
};

} // namespace sideman
