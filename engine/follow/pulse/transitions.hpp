#pragma once

#include "follow/pulse/count.hpp"
#include "follow/pulse/path_model.hpp"

#include <vector>

/// Every way in which the pulse can change other than smoothly. Each adds paths, at a price in nats, and the
/// hits that follow show whether it was worth paying.
namespace sideman::follow {

/// The price of leaving a pulse that has long been played to, or the tempo of a hint.
inline constexpr double kSettledLoyalty = 32;
inline constexpr double kTempoSpacing =
    0.13; ///< Of steps and of fresh starts, in the logarithm of the tempo.

/// Such a silence may hide a stumble, and twice it a new start.
inline constexpr Seconds kShortestBreak = 0.35_s;

/// Whether one beat is about the other, or half or double it.
bool inOctaves(Seconds period, Seconds other);

/// A step up or down in tempo, and the start of a slowing, from the last hit of `source`.
void addTempoChanges(std::vector<Path>& paths, const Path& source, const FollowerParts& parts,
                     double looseness);

/// The drummer broke off where `stopped` is, and goes on at the same tempo with the hit at `time`. These
/// paths do not hear the pause, so they expect the groove to go on as it was.
void addStumbles(std::vector<Path>& paths, const Path& stopped, const PathModel& model, Seconds time);

struct FreshStart {
  Seconds time; ///< Of its first hit.
  Origin origin = Origin::Opening;
  double weight = 0;
  double loyalty = 0; ///< The price of leaving the pulse so far,
  Seconds period; ///< which has this beat.
  double leastMerit = -HUGE_VAL; ///< Paths that would rank lower are not made.
};

/// Paths at every tempo, each in a line of its own. They take their numbers from `lines`.
void addFreshStarts(std::vector<Path>& paths, const PathModel& model, const FollowSettings& settings,
                    const FreshStart& start, int& lines);

/// A path that knows its place in the bar, from a count or a control.
Path toldPath(const PathModel& model, const Pulse& pulse, Origin origin, int beatsPerBar,
              const FollowSettings& settings);

/// Hits are not independent, so their evidence is this many times too strong beside the network's opinion.
inline constexpr double kPulseOddsSay = 2.5;

/// A path's weight less its price, with the network's log-odds for it, up to `mostOdds`.
double meritOf(const Path& path, const FollowerParts& parts, double mostOdds = HUGE_VAL);

} // namespace sideman::follow
