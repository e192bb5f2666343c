#include "devices/audio_output.hpp"

#include "devices/jack_client.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sideman {
namespace {

constexpr Seconds kLongestStall = 1.5_s; ///< A sleeping sound card can take a second to wake.
constexpr Seconds kLargestBurst = 0.75_s; ///< More than any device takes ahead of time to fill its buffers.
constexpr int kUsualRate = 48000;

} // namespace

StreamWatchdog::Verdict StreamWatchdog::check(Seconds now, Seconds played) {
  const bool racing = played - lastPlayed_ > now - lastCheck_ + kLargestBurst;
  // If nobody checked for a long time, the whole program was stopped or the machine slept.
  if (played > lastPlayed_ || now - lastCheck_ > kLongestStall) {
    lastProgress_ = now;
  }
  lastCheck_ = now;
  lastPlayed_ = played;
  if (racing) {
    return Verdict::Racing;
  }
  return now - lastProgress_ > kLongestStall ? Verdict::Stalled : Verdict::Running;
}

AudioOutput::AudioOutput(const AudioDevice& device, const DeviceSettings& settings, AudioSource& source,
                         const SessionClock& clock, JackClient* jack)
    : device_(device), source_(source), clock_(clock), jack_(device.api == AudioApi::Jack ? jack : nullptr),
      extraLatency_(settings.extraLatencyMs / 1000),
      stream_(device, device.rate > 0 ? device.rate : kUsualRate, settings.period, &callback, this),
      frameClock_(stream_.rate()), watchdog_(wallTime()) {
  device_.rate = stream_.rate();
  latencyFrames_ = stream_.latency();
  source_.attach(stream_.rate());
  try {
    stream_.start();
  } catch (...) {
    stopRendering(); // JACK starts the callback before it connects the ports, which can fail.
    throw;
  }
}

AudioOutput::~AudioOutput() {
  stopRendering();
}

void AudioOutput::stopRendering() {
  gate_.shut();
  source_.detach();
  if (jack_ != nullptr && jack_->alive()) {
    stream_.ignoreServerDeath();
  }
  if (jack_ != nullptr && !jack_->alive()) {
    stream_.awaitClosedByServer();
  }
}

int AudioOutput::callback(void* output, void*, unsigned frames, double, unsigned flags, void* self) {
  const std::span<float> samples{static_cast<float*>(output), std::size_t{2} * frames};
  std::ranges::fill(samples, 0.0F);
  auto& audio = *static_cast<AudioOutput*>(self);
  audio.gate_.pass([&] { audio.fill({samples.first(frames), samples.last(frames)}, flags != 0); });
  return 0;
}

void AudioOutput::fill(StereoBlock block, bool underflow) {
  const Seconds entered = wallTime();
  if (priority_ == Priority::Unknown) {
    platform::nameThread("sideman-audio");
    const bool granted = platform::runsInRealTime() || platform::requestRealTime(platform::Urgency::Audio);
    priority_ = granted ? Priority::RealTime : Priority::Refused;
  }
  if (underflow) {
    ++underflows_;
    frameClock_.restart();
  }
  if (jack_ == nullptr) {
    latencyFrames_ = stream_.latency(); // A late callback finds less waiting in the card's buffer.
  }
  const Seconds heardAt = jack_ != nullptr
                              ? jack_->cycleStart() + systemLatency()
                              : frameClock_.nextBlock(clock_.now() + systemLatency(), block.frames());
  source_.render(heardAt + Seconds{extraLatency_}, block);
  frames_ += block.frames();
  xruns_ = underflows_ + frameClock_.dropouts();
  const double load = (wallTime() - entered).value * stream_.rate() / static_cast<double>(block.frames());
  load_ = std::max(load_.load(), load);
}

AudioStatus AudioOutput::status() {
  return {.running = true,
          .device = device_,
          .period = stream_.period(),
          .latency = systemLatency() + Seconds{extraLatency_},
          .xruns = xruns_,
          .load = load_.exchange(0),
          .priority = priority_};
}

std::optional<std::string> AudioOutput::failure() {
  if (jack_ != nullptr && jack_->period() != stream_.period()) {
    return fmt::format("The JACK period changed from {} to {} frames.", stream_.period(), jack_->period());
  }
  const Seconds played{static_cast<double>(frames_) / stream_.rate()};
  if (watchdog_.check(wallTime(), played) != StreamWatchdog::Verdict::Running) {
    return fmt::format("The audio output {} ({}) has stopped.", device_.name, titleOf(device_.api));
  }
  return std::nullopt;
}

} // namespace sideman
