#include "devices/input/audio_input.hpp"

#include "devices/jack_client.hpp"

namespace sideman {
namespace {

/// An ALSA input may be PulseAudio's plug-in, which spins until an ordinary thread has brought it sound. On
/// one core, a real-time spin would starve that thread and all the rest.
bool mayCaptureInRealTime(AudioApi api) {
  return api != AudioApi::Alsa || !platform::hasOneCore();
}

} // namespace

AudioInput::AudioInput(AudioDevice device, const DeviceSettings& settings, AudioSink& sink,
                       const SessionClock& clock, JackClient* jack)
    : device_(std::move(device)), sink_(sink), clock_(clock),
      jack_(device_.api == AudioApi::Jack ? jack : nullptr), stream_(CaptureStream::open(device_, settings)),
      frameClock_(stream_->rate()), watchdog_(wallTime()) {
  device_.rate = stream_->rate();
  sink_.attach(device_, settings);
  try {
    stream_->start([this](const CaptureBlock& block) { gate_.pass([&] { take(block); }); });
  } catch (...) {
    stopCapturing();
    throw;
  }
}

AudioInput::~AudioInput() {
  stopCapturing();
}

void AudioInput::stopCapturing() {
  gate_.shut();
  sink_.detach();
}

void AudioInput::take(const CaptureBlock& block) {
  if (frames_ == 0 && !platform::runsInRealTime() && mayCaptureInRealTime(device_.api)) {
    platform::requestRealTime(platform::Urgency::Audio);
  }
  if (block.afterOverrun) {
    frameClock_.restart();
  }
  const std::size_t frames = block.channels.front().size();
  sink_.capture(jack_ != nullptr ? jack_->timeOfFrame(block.serverFrame, JackClient::Asker::Input) - block.age
                                 : frameClock_.nextBlock(clock_.now() - block.age, frames),
                block.channels);
  frames_ += frames;
}

bool AudioInput::lost() {
  const Seconds heard{static_cast<double>(frames_) / device_.rate};
  return stream_->lost() || watchdog_.check(wallTime(), heard) != StreamWatchdog::Verdict::Running;
}

} // namespace sideman
