#include "devices/audio_keeper.hpp"

#include "devices/jack_client.hpp"
#include "music/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kAudioRetryInterval = 0.5_s;
constexpr Seconds kShortestGoodStream = 2_s;
constexpr Seconds kLongestPause = 16_s;
constexpr Seconds kLongestMove = 0.5_s; ///< A server takes a moment to move a stream between outputs.
constexpr std::string_view kReassurance = " Sideman keeps following, and plays again as soon as it can.";

std::string describeOutput(const AudioStatus& audio) {
  return fmt::format("Playing through {} ({}): {} Hz, {} frames a period.", audio.device.name,
                     titleOf(audio.device.api), audio.device.rate, audio.period);
}

} // namespace

bool mayProbe(AudioApi api, const JackClient* jack) {
  return jack == nullptr || jack->cycling() || api == AudioApi::Pulse || api == AudioApi::Alsa;
}

AudioKeeper::AudioKeeper(AudioSource& source, const SessionClock& clock, Notify notify,
                         std::function<void()> beforeClosing)
    : source_(source), clock_(clock), notify_(std::move(notify)), beforeClosing_(std::move(beforeClosing)) {}

void AudioKeeper::tend(const DeviceSettings& settings, JackClient* jack) {
  if (const std::optional<std::string> failure = output_ ? output_->failure() : std::nullopt) {
    const bool shortLived = wallTime() - openedAt_ < kShortestGoodStream;
    close(*failure, jack);
    nextAttempt_ = wallTime() + (shortLived ? pauseAfterFailure_ : 0_s);
    pauseAfterFailure_ =
        shortLived ? std::clamp(pauseAfterFailure_ * 2, kAudioRetryInterval, kLongestPause) : 0_s;
  } else if (!output_ && wallTime() >= nextAttempt_ && mayProbe(lostApi_.value_or(settings.api), jack)) {
    open(settings, jack);
    nextAttempt_ = wallTime() + kAudioRetryInterval;
  }
  if (output_) {
    follow(settings);
  }
  started_ = true;
}

void AudioKeeper::open(const DeviceSettings& settings, JackClient* jack) {
  const AudioApi api = lostApi_.value_or(settings.api);
  std::optional<AudioDevice> device = findAudioOutput(api, settings.audioOutput);
  // A missing output should not silence the band. But a stream cannot leave its card, so an unplugged card
  // is waited for.
  if (!device && !settings.audioOutput.empty() && (lostApi_ != AudioApi::Alsa || !status_.missing.empty())) {
    device = findAudioOutput(api, {});
  }
  if (!device || (device->api == AudioApi::Jack && (jack == nullptr || !jackServerAlive()))) {
    reportProblem(api == AudioApi::Automatic
                      ? "There is no sound device."
                      : fmt::format("{} is not running, or has no output.", titleOf(api)));
    return;
  }
  try {
    output_ = std::make_unique<AudioOutput>(*device, settings, source_, clock_, jack);
  } catch (const Error& error) {
    reportProblem(fmt::format("Cannot open {} ({}): {}", device->name, titleOf(device->api), error.what()));
    return;
  }
  if (jack != nullptr) {
    jack->leadClock(device->api == AudioApi::Jack);
  }
  lostApi_.reset();
  openedAt_ = lastRouted_ = wallTime();
}

/// Stays quiet about a failure at the start, which the owner finds in the status, and about each new try.
void AudioKeeper::reportProblem(const std::string& problem) {
  if (!lostApi_ && std::exchange(status_.problem, problem) != problem && started_) {
    notify_(true, problem);
  }
}

void AudioKeeper::follow(const DeviceSettings& settings) {
  output_->setExtraLatency(Seconds{settings.extraLatencyMs / 1000});
  output_->doze(settings.dozing);
  lastRouted_ = output_->route(settings.audioOutput) ? wallTime() : lastRouted_;
  const AudioStatus before = std::exchange(status_, output_->status());
  countDropouts(status_.xruns);
  if (wallTime() - lastRouted_ > kLongestMove) {
    status_.running = false;
    status_.problem = fmt::format("{} has gone, and there is no other output.", status_.device.name);
    if (before.running) {
      notify_(true, status_.problem + std::string{kReassurance});
    }
    return;
  }
  status_.lacksExtraOutputs = settings.extraOutputs && status_.device.channels < 4;
  if (!settings.audioOutput.empty() && !nameMatches(status_.device.name, settings.audioOutput)) {
    status_.missing = settings.audioOutput;
  }
  if (!status_.missing.empty() && status_.missing != before.missing) {
    notify_(true, fmt::format("The sound goes to {}, not to \"{}\".", status_.device.name, status_.missing));
  }
  if (!before.running || describeOutput(before) != describeOutput(status_)) {
    notify_(false, describeOutput(status_));
  }
  if (status_.priority == Priority::Refused && !std::exchange(priorityReported_, true)) {
    notify_(true, "Real-time priority was refused, so the sound may break up when the machine is busy. "
                  "\"sideman doctor\" says how to allow it.");
  }
}

void AudioKeeper::countDropouts(int sinceOpening) {
  const Seconds now = wallTime();
  status_.xruns = earlierDropouts_ + sinceOpening;
  recentDropouts_.insert(recentDropouts_.end(), status_.xruns - std::exchange(counted_, status_.xruns), now);
  while (!recentDropouts_.empty() && now - recentDropouts_.front() > AudioStatus::kRecently) {
    recentDropouts_.pop_front();
  }
  status_.recentXruns = static_cast<int>(recentDropouts_.size());
}

void AudioKeeper::close(const std::string& reason, JackClient* jack) {
  lostApi_.reset();
  if (!reason.empty()) {
    lostApi_ = status_.device.api;
    notify_(true, reason + std::string{kReassurance});
  }
  earlierDropouts_ = status_.xruns;
  status_.running = false;
  status_.problem = reason;
  nextAttempt_ = {};
  beforeClosing_();
  output_.reset();
  if (jack != nullptr) {
    jack->leadClock(false);
  }
}

} // namespace sideman
