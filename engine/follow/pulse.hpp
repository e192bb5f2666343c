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

/// How much a pulse wanders, as variances per beat, in seconds squared.
struct Wander {
  double phase = 0;
  double period = 0;
};

/// One path's tempo and phase, as a two-state Kalman filter. Its update is the paper's first-order smoothing,
/// with a gain that starts high and settles. All times are in seconds.
struct Pulse {
  int anchor = 0; ///< A place on the grid.
  double time = 0; ///< When the drummer is at the anchor.
  double period = 0.5; ///< Of a beat.
  double timeVariance = 0;
  double covariance = 0;
  double periodVariance = 0;

  double placeAt(double moment) const { return anchor + (moment - time) / period * kPlacesPerBeat; }
  double timeAt(double place) const { return time + (place - anchor) * period / kPlacesPerBeat; }
  Tempo tempo() const { return Tempo::withPeriod(Seconds{period}); }
  Timeline timeline() const {
    return {tempo(), Beats{static_cast<double>(anchor) / kPlacesPerBeat}, Seconds{time}};
  }

  /// The same belief, carried to another place.
  Pulse movedTo(int place, const Wander& wander) const {
    const double beats = static_cast<double>(place - anchor) / kPlacesPerBeat;
    const double span = std::max(beats, 0.0);
    return {place,
            time + beats * period,
            period,
            timeVariance + beats * (2 * covariance + beats * periodVariance) +
                span * (wander.phase + wander.period * span * span / 3),
            covariance + beats * periodVariance + wander.period * span * span / 2,
            periodVariance + wander.period * span};
  }

  /// Takes in a hit that came `error` later than expected, where errors have the given variance in all.
  /// `trust` is the chance that the hit was on the grid. `doubt` is the variance of the error over the places
  /// that the hit may have been meant for.
  void correct(double error, double errorVariance, double trust, double doubt) {
    const double timeGain = timeVariance / errorVariance;
    const double periodGain = covariance / errorVariance;
    const double learned = std::max(trust * errorVariance - doubt, -errorVariance);
    time += timeGain * error;
    period += periodGain * error;
    timeVariance -= timeGain * timeGain * learned;
    covariance -= timeGain * periodGain * learned;
    periodVariance -= periodGain * periodGain * learned;
  }
};

} // namespace sideman::follow
