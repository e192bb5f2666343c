#pragma once

#include "devices/audio_stream.hpp"
#include "devices/callback_gate.hpp"
#include "devices/clocks.hpp"
#include "music/audio.hpp"

#include <atomic>

namespace sideman {

class JackClient;

/// Tells a stream that has stalled or is racing from the count of its frames. A device that vanishes does one
/// or the other, and not every system says so.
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

  /// [audio thread] Fills a silent block, given when its first frame will be heard. `extra` is outputs 3 and
  /// 4, or empty.
  virtual void render(Seconds heardAt, StereoBlock block, StereoBlock extra) noexcept = 0;

  /// [audio thread] The block that was just filled, with the sound system's own time for it: one that no
  /// extra latency moves.
  virtual void played(Seconds /*reportedAt*/, StereoBlock /*block*/) noexcept {}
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

  void doze(bool dozing) { stream_->doze(dozing); }

  /// See AudioStream::route. Returns whether it is on an output.
  bool route(const std::string& wanted);

  /// The xruns are this stream's alone, and the load is the highest since the last call.
  AudioStatus status();

  /// Why the stream must be opened again, if it must.
  std::optional<std::string> failure();

private:
  void stopRendering();
  void fill(const StreamBlock& block);

  const AudioApi api_;
  AudioDevice device_;
  AudioSource& source_;
  const SessionClock& clock_;
  JackClient* jack_;
  CallbackGate gate_;
  std::atomic<double> extraLatency_ = 0;
  std::atomic<std::uint64_t> frames_ = 0;
  std::atomic<int> xruns_ = 0;
  std::atomic<double> load_ = 0;
  std::atomic<Priority> priority_ = Priority::Unknown;
  std::unique_ptr<AudioStream> stream_; ///< Its callback touches nothing but the gate once that is shut.
  FrameClock frameClock_; ///< [audio thread]
  DropoutCount dropouts_; ///< [audio thread]
  StreamWatchdog watchdog_;
};

} // namespace sideman
