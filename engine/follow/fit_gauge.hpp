#pragma once

#include "follow/path.hpp"

#include <numeric>

namespace sideman::follow {

/// Measures how much better the paths predict hits than a listener who knows only how busy each voice is.
/// The paths' own weights cannot tell that: one of them is always the best.
class FitGauge {
public:
  /// Returns the paths' advantage on this hit, in nats.
  double hear(const Onset& onset, double logLikelihood) {
    const double kept = std::exp(-onset.sinceLast / kMemorySeconds);
    const double busy = std::accumulate(counts_.begin(), counts_.end(), 0.0) / seconds_;
    const double blind = std::log(counts_[indexOf(onset.voice)] / seconds_ + kLeastRate) -
                         busy * std::min(onset.sinceLast, kLongestWait);
    for (double& count : counts_) {
      count *= kept;
    }
    ++counts_[indexOf(onset.voice)];
    seconds_ += (1 - kept) * (kMemorySeconds - seconds_);
    const double advantage = std::clamp(logLikelihood - blind, -kMostPerHit, kMostPerHit);
    recent_ += kGainPerHit * (advantage - recent_);
    return advantage;
  }

  /// The running mean of the advantage.
  double recent() const { return recent_; }

  /// The chance, 0 to 1, that the hits are on any path's grid at all.
  double onGrid() const { return 1 / (1 + std::exp((kEvenAdvantage - recent_) / kAdvantageScale)); }

private:
  static constexpr double kMemorySeconds = 6;
  static constexpr double kLeastRate = 0.08; ///< Hits a second.
  static constexpr double kLongestWait = 1; ///< Seconds.
  static constexpr double kMostPerHit = 4;
  static constexpr double kGainPerHit = 0.06;
  static constexpr double kEvenAdvantage = 0.1;
  static constexpr double kAdvantageScale = 0.14;

  std::array<double, kVoiceCount> counts_{}; ///< Fading, like the time.
  double seconds_ = 1;
  double recent_ = 1;
};

} // namespace sideman::follow
