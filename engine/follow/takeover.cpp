#include "follow/takeover.hpp"

#include "follow/rereading.hpp"

namespace sideman::follow {
namespace {

constexpr double kSharedBeatPlaces = 1.5; ///< Places.

/// Whether two pulses differ only in their numbers.
bool shareTheBeat(const Pulse& one, const Pulse& other, double time) {
  return std::abs(std::log2(one.period / other.period)) < kSameTempoOctaves &&
         std::abs(std::remainder(one.placeAt(time) - other.placeAt(time), kPlacesPerBeat)) <
             kSharedBeatPlaces;
}

} // namespace

/// Whether this beat is more likely the same strokes counted another way.
bool Takeover::isARecount(double period, bool afterPause) const {
  const double octaves = std::abs(std::log2(period / countedPeriod_.value_or(period)));
  return afterPause
             ? std::abs(octaves - 1) < 2 * kSameTempoOctaves || octaves > std::log2(3) - kSameTempoOctaves
             : octaves > kFarthestRunningStart;
}

bool Takeover::allows(const Scout& scout, const Pulse& ours, bool vouched, double time) {
  const Pulse& theirs = scout.leader().pulse;
  if (vouched) {
    countedPeriod_ = untroubledPeriod_;
  }
  // Coming back on another beat is a rejoin, which the paths offer themselves.
  if (isARecount(theirs.period, scout.afterPause()) ||
      (scout.afterPause() && shareTheBeat(ours, theirs, time))) {
    return false;
  }
  if (scout.afterPause() && countedPeriod_) {
    countedPeriod_ = theirs.period;
  }
  return true;
}

} // namespace sideman::follow
