#pragma once

#include "follow/pulse/path.hpp"

#include <numeric>

namespace sideman::follow {

/// The account in which there is no pulse: each voice sounds at random, as often as it lately has. One path
/// is always the best, so only this can tell whether any is right.
class Noodling {
public:
  /// The log-likelihood of a silence, which it then lets pass.
  double wait(Seconds silence) {
    const double kept = std::exp(-(silence / kMemory));
    const double expected = std::accumulate(rates_.begin(), rates_.end(), 0.0) * kMemory.value * (1 - kept);
    for (double& rate : rates_) {
      rate *= kept;
    }
    return -expected;
  }

  /// The log-likelihood of a hit, which it then learns from.
  double hear(const Onset& onset) {
    double& rate = rates_[indexOf(onset.voice)];
    const double logLikelihood = std::log(rate + kStrayRate);
    rate += 1 / kMemory.value;
    return logLikelihood;
  }

private:
  static constexpr Seconds kMemory = 1.5_s;

  std::array<double, kVoiceCount> rates_{};
};

} // namespace sideman::follow
