#include "coach/feel_model.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace sideman {
namespace {

/// A drum's figures on its two beats of the bar, as shares of a sixteenth note.
struct MeasuredDrum {
  std::array<double, 2> means;
  std::array<double, 2> deviations;

  OffsetDistribution scaled(Seconds sixteenth) const {
    return {sixteenth * ((means[0] + means[1]) / 2), sixteenth * ((deviations[0] + deviations[1]) / 2)};
  }
};

// The paper's tables 1 and 2, with two mendings that its table 3 calls for: the tight snare's mean on beat 4
// is printed ten times too large, and the tight kick's deviation is 1/14, not the mean of 0.0857 and 0.0429.
constexpr MeasuredDrum kTightSnare{{0.01428571, 0.02857143}, {0.02857143, 0.04285714}};
constexpr MeasuredDrum kTightKick{{0.05714286, 0.07142857}, {0.07142857, 0.07142857}};
constexpr MeasuredDrum kLooseSnare{{-0.15, -0.1642857}, {0.05714286, 0.04285714}};
constexpr MeasuredDrum kLooseKick{{-0.1071429, -0.1}, {0.04285714, 0.07142857}};

} // namespace

std::string_view nameOf(GrooveFeel feel) {
  return feel == GrooveFeel::Tight ? "tight" : "loose";
}

double OffsetDistribution::logDensity(Seconds offset) const {
  const double deviations = (offset - mean) / deviation;
  return -deviations * deviations / 2 - std::log(deviation.value * std::sqrt(2 * std::numbers::pi));
}

FeelModel FeelModel::of(GrooveFeel feel, Seconds sixteenth) {
  const bool tight = feel == GrooveFeel::Tight;
  return {(tight ? kTightSnare : kLooseSnare).scaled(sixteenth),
          (tight ? kTightKick : kLooseKick).scaled(sixteenth)};
}

double FeelModel::logDensity(std::optional<Seconds> snareOffset, std::optional<Seconds> kickOffset) const {
  return (snareOffset ? snare.logDensity(*snareOffset) : 0) + (kickOffset ? kick.logDensity(*kickOffset) : 0);
}

Seconds sixteenthNote(Tempo tempo, Metre metre) {
  return tempo.period() / (4 * metre.quartersPerBeat());
}

} // namespace sideman
