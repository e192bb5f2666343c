#pragma once

#include "music/metre.hpp"
#include "music/timeline.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {

/// A longer silence is a pause, and no part of the groove.
inline constexpr Beats kLongestGap = 1.2_beats;

/// After such a silence, hits that had led to nothing are forgotten.
inline constexpr Seconds kQuietStage = 3_s;

/// Strokes nearer together than this are one: a chord or a flam. So is a stroke with a beat.
inline constexpr Seconds kAtOnce = 65_ms;

constexpr Beats beatsOfPlaces(double places) {
  return Beats{places / kPlacesPerBeat};
}

/// In seconds squared, like every variance here.
constexpr double varianceOf(Seconds deviation) {
  return deviation.value * deviation.value;
}

/// How much a pulse wanders.
struct Wander {
  double period = 0; ///< Variance gained in each beat.
  double sway = 0; ///< The settled variance.
  Beats swayLife = 1_beats; ///< How long it takes to fade by 1/e.
};

/// What one hit says about a pulse.
struct Correction {
  Seconds error; ///< How much later than expected it came.
  double errorVariance = 0; ///< Of such errors, from every cause.
  double trust = 1; ///< The chance that it was on the grid.
  double doubt = 0; ///< The variance of the error over the places that it may have been meant for.
};

/// Tempo and phase, as a Kalman filter. Its update is the paper's first-order smoothing, with a gain that
/// starts high and settles.
///
/// A third state, the sway, is how late the drummer is just now against their own pulse. It fades, so a
/// rushed fill moves the band for a moment without dragging the grid with it.
struct Pulse {
  int place = 0; ///< On a grid of twelve to the beat, which knows no bars.
  Seconds time; ///< When the pulse is there.
  Seconds period = 0.5_s; ///< Of a beat.
  double timeVariance = 0;
  double covariance = 0; ///< Of time and period.
  double periodVariance = 0;
  Seconds sway;
  double swayVariance = 0;
  double swayByTime = 0; ///< Covariances, like the next.
  double swayByPeriod = 0;

  double placeAt(Seconds moment) const { return place + (moment - time) / period * kPlacesPerBeat; }
  Seconds timeAt(double other) const { return time + period * beatsOfPlaces(other - place).value; }
  Tempo tempo() const { return Tempo::withPeriod(period); }

  /// The variance of the time at which the drummer means to play the place.
  double aimVariance() const { return timeVariance + 2 * swayByTime + swayVariance; }

  /// The same belief, carried to another place.
  Pulse movedTo(int other, const Wander& wander) const {
    const double beats = beatsOfPlaces(other - place).value;
    const double span = std::max(beats, 0.0);
    const double faded = Beats{span} / wander.swayLife;
    const double kept = 1 / (1 + faded + faded * faded / 2); // Near enough to exp(-faded).
    return {other,
            time + period * beats,
            period,
            timeVariance + beats * (2 * covariance + beats * periodVariance) +
                wander.period * span * span * span / 3,
            covariance + beats * periodVariance + wander.period * span * span / 2,
            periodVariance + wander.period * span,
            sway * kept,
            kept * kept * (swayVariance - wander.sway) + wander.sway,
            kept * (swayByTime + beats * swayByPeriod),
            kept * swayByPeriod};
  }

  /// Takes in a hit at the place.
  void correct(const Correction& correction) {
    const auto [error, errorVariance, trust, doubt] = correction;
    const double timeGain = (timeVariance + swayByTime) / errorVariance;
    const double periodGain = (covariance + swayByPeriod) / errorVariance;
    const double swayGain = (swayByTime + swayVariance) / errorVariance;
    // Doubt may cancel what the hit teaches. If it could add to the variances, they would grow without bound.
    const double learned = std::max(trust * errorVariance - doubt, 0.0);
    time += error * timeGain;
    period += error * periodGain;
    sway += error * swayGain;
    timeVariance -= timeGain * timeGain * learned;
    covariance -= timeGain * periodGain * learned;
    periodVariance -= periodGain * periodGain * learned;
    swayVariance -= swayGain * swayGain * learned;
    swayByTime -= swayGain * timeGain * learned;
    swayByPeriod -= swayGain * periodGain * learned;
  }
};

} // namespace sideman::follow
