#pragma once

#include "music/units.hpp"

#include <cmath>
#include <optional>

namespace sideman::follow {

/// The tempos that a control may ask for.
inline constexpr Tempo kSlowestAsked = 38_bpm;
inline constexpr Tempo kFastestAsked = 320_bpm;

/// The mean tempo of a run of even taps.
class TapTempo {
public:
  /// Returns the tempo from the third tap of a run on.
  std::optional<Tempo> tap(Seconds now) {
    const Seconds interval = now - last_;
    if (taps_ == 0 || interval < kFastestAsked.period() || interval > kSlowestAsked.period()) {
      first_ = now;
      taps_ = 0;
    } else if (taps_ > 1 && std::abs(interval / mean() - 1) > kUneven) {
      first_ = last_;
      taps_ = 1;
    }
    last_ = now;
    return ++taps_ >= 3 ? std::optional{Tempo::withPeriod(mean())} : std::nullopt;
  }

  int taps() const { return taps_; }

private:
  static constexpr double kUneven = 0.25;

  Seconds mean() const { return (last_ - first_) / (taps_ - 1); }

  Seconds first_;
  Seconds last_;
  int taps_ = 0;
};

} // namespace sideman::follow
