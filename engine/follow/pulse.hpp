#pragma once

#include "music/metre.hpp"
#include "music/timeline.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {

/// The remainder that is never negative.
constexpr int wrapped(int value, int modulus) {
  const int rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

/// How much a pulse wanders. Variances are in seconds squared.
struct Wander {
  double phase = 0; ///< Variance gained in each beat, like the next.
  double period = 0;
  double sway = 0; ///< The settled variance.
  double swayBeats = 1; ///< How long it takes to fade by 1/e.
};

/// What one hit says about a pulse.
struct Correction {
  double error = 0; ///< How much later than expected it came.
  double errorVariance = 0; ///< Of such errors, from every cause.
  double trust = 1; ///< The chance that it was on the grid.
  double doubt = 0; ///< The variance of the error over the places that it may have been meant for.
};

/// One path's tempo and phase, as a Kalman filter. Its update is the paper's first-order smoothing, with a
/// gain that starts high and settles. All times are in seconds.
///
/// A third state, the sway, is how late the drummer is just now against their own pulse. It fades, so a
/// rushed fill moves the band for a moment without dragging the grid with it.
struct Pulse {
  int anchor = 0; ///< A place on the grid.
  double time = 0; ///< When the pulse is at the anchor.
  double period = 0.5; ///< Of a beat.
  double timeVariance = 0;
  double covariance = 0; ///< Of time and period.
  double periodVariance = 0;
  double sway = 0;
  double swayVariance = 0;
  double swayByTime = 0; ///< Covariances, like the next.
  double swayByPeriod = 0;

  double placeAt(double moment) const { return anchor + (moment - time) / period * kPlacesPerBeat; }
  double timeAt(double place) const { return time + (place - anchor) * period / kPlacesPerBeat; }
  Tempo tempo() const { return Tempo::withPeriod(Seconds{period}); }

  /// The variance of the time at which the drummer means to play the anchor.
  double aimVariance() const { return timeVariance + 2 * swayByTime + swayVariance; }

  /// The same belief, carried to another place.
  Pulse movedTo(int place, const Wander& wander) const {
    const double beats = static_cast<double>(place - anchor) / kPlacesPerBeat;
    const double span = std::max(beats, 0.0);
    const double faded = span / wander.swayBeats;
    const double kept = 1 / (1 + faded + faded * faded / 2); // Near enough to exp(-faded).
    return {place,
            time + beats * period,
            period,
            timeVariance + beats * (2 * covariance + beats * periodVariance) +
                span * (wander.phase + wander.period * span * span / 3),
            covariance + beats * periodVariance + wander.period * span * span / 2,
            periodVariance + wander.period * span,
            kept * sway,
            kept * kept * (swayVariance - wander.sway) + wander.sway,
            kept * (swayByTime + beats * swayByPeriod),
            kept * swayByPeriod};
  }

  /// Takes in a hit at the anchor.
  void correct(const Correction& correction) {
    const auto [error, errorVariance, trust, doubt] = correction;
    const double timeGain = (timeVariance + swayByTime) / errorVariance;
    const double periodGain = (covariance + swayByPeriod) / errorVariance;
    const double swayGain = (swayByTime + swayVariance) / errorVariance;
    // Doubt may cancel what the hit teaches. If it could add to the variances, they would grow without bound.
    const double learned = std::max(trust * errorVariance - doubt, 0.0);
    time += timeGain * error;
    period += periodGain * error;
    sway += swayGain * error;
    timeVariance -= timeGain * timeGain * learned;
    covariance -= timeGain * periodGain * learned;
    periodVariance -= periodGain * periodGain * learned;
    swayVariance -= swayGain * swayGain * learned;
    swayByTime -= swayGain * timeGain * learned;
    swayByPeriod -= swayGain * periodGain * learned;
  }
};

} // namespace sideman::follow
