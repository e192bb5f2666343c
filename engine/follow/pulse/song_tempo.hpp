#pragma once

#include "follow/pulse/transitions.hpp"

#include <numbers>

namespace sideman::follow {

/// The tempo that the song has had. Loyalty to a line is lost in a break, and this outlasts it: a drummer who
/// comes back hardly ever means half or double.
class SongTempo {
public:
  /// `loyalty` is what it now costs to leave the leader, in nats.
  void hear(Seconds period, double loyalty, Seconds silence) {
    const double kept = hold_ * std::exp(-(silence / kMemory));
    period_ = loyalty < kept ? period_ : period;
    hold_ = std::max(kept, loyalty);
    loyalty_ = loyalty;
  }

  /// What a path with this beat pays, beyond the loyalty to the leader.
  double priceOf(Seconds period) const {
    const bool apart = std::max(period / period_, period_ / period) > std::numbers::sqrt2;
    return apart && inOctaves(period, period_) ? hold_ - loyalty_ : 0;
  }

private:
  static constexpr Seconds kMemory = 15_s; ///< Any longer, and it would spoil a next song that has no count.

  Seconds period_ = 0.5_s;
  double hold_ = 0; ///< The most loyalty that it has had, fading.
  double loyalty_ = 0;
};

} // namespace sideman::follow
