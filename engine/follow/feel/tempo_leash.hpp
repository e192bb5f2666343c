#pragma once

#include "music/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace sideman::follow {

/// Keeps a drummer and a band who follow each other from wandering off together.
///
/// When the tempo creeps up, the band sits a few milliseconds behind the beat, as a good bass player does,
/// and a drummer who listens eases back. A drummer who means to move takes the leash along.
class TempoLeash {
public:
  /// The timeline for the band, given the drummer's at `now`.
  Timeline lean(Timeline drummer, Seconds now) {
    const double logBpm = std::log(drummer.tempo.bpm);
    const double beats = heard_ == 0 ? kLeastBeats : drummer.tempo.beatsIn(now - last_).value;
    last_ = now;
    heard_ += beats;
    recent_ += std::min(beats / std::min(heard_, kRecentBeats), 1.0) * (logBpm - recent_);
    home_ = heard_ < kRecentBeats ? recent_ : std::clamp(home_, recent_ - kSlack, recent_ + kSlack);
    drummer.timeOrigin += kMostLean * ((recent_ - home_) / kSlack);
    return drummer;
  }

  /// The tempo of the last couple of bars, which a rushed fill hardly moves.
  std::optional<Tempo> recent() const {
    return heard_ > 0 ? std::optional{Tempo{std::exp(recent_)}} : std::nullopt;
  }

private:
  static constexpr double kLeastBeats = 0.01;
  static constexpr double kRecentBeats = 8;
  static constexpr double kSlack = 0.012; ///< In the logarithm of the tempo, like `recent_` and `home_`.
  static constexpr Seconds kMostLean = 4_ms;

  double heard_ = 0; ///< Beats.
  Seconds last_;
  double recent_ = 0;
  double home_ = 0;
};

} // namespace sideman::follow
