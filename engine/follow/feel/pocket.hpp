#pragma once

#include "basics/wrapped.hpp"
#include "follow/pulse/pulse.hpp"
#include "follow/tracker.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sideman::follow {

/// Learns how early or late the drummer plays each beat of the bar against an even pulse, so that the band
/// can lay back with a late backbeat.
class Pocket {
public:
  void hear(Seconds time, const Belief& belief) {
    const bool onABeat = belief.place.value == std::round(belief.place.value);
    if (belief.place != place_ || belief.metre.beatsPerBar() != beats_) {
      learn();
      place_ = belief.place;
      beats_ = belief.metre.beatsPerBar();
      aim_ = onABeat && before_ ? std::optional{before_->timeAt(belief.place)} : std::nullopt;
    }
    // Against the pulse as it was expected before this beat's first hit moved it.
    if (aim_ && abs(time - *aim_) < kAtOnce) {
      sum_ += time - *aim_;
      ++hits_;
    }
    before_ = belief.timeline;
  }

  /// By beat of the bar. They sum to about nothing, so they cannot move the tempo of a drummer who listens.
  std::array<Seconds, kMostBeatsPerBar> lateness() const {
    const Seconds mean = std::accumulate(means_.begin(), means_.begin() + beats_, 0_s) / beats_;
    std::array<Seconds, kMostBeatsPerBar> played{};
    for (int beat = 0; beat < beats_; ++beat) {
      played[beat] = (means_[beat] - mean) * kSharePlayed;
    }
    return played;
  }

private:
  static constexpr double kGainPerBar = 0.2;
  static constexpr double kSharePlayed = 0.75; ///< Part of each mean is chance.
  static constexpr Seconds kMostLateness = 25_ms; ///< That one beat counts for.

  void learn() {
    if (hits_ > 0) {
      Seconds& mean = means_[wrapped(static_cast<int>(place_.value), beats_)];
      mean += (std::clamp(sum_ / hits_, -kMostLateness, kMostLateness) - mean) * kGainPerBar;
    }
    sum_ = 0_s;
    hits_ = 0;
  }

  std::array<Seconds, kMostBeatsPerBar> means_{};
  int beats_ = Metre{}.beatsPerBar();
  std::optional<Timeline> before_; ///< As of the hit before.
  Beats place_; ///< Of the hits being gathered,
  std::optional<Seconds> aim_; ///< and when that was expected, if it is a beat.
  Seconds sum_;
  int hits_ = 0;
};

} // namespace sideman::follow
