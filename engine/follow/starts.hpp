#pragma once

#include "follow/count_in.hpp"
#include "follow/trellis.hpp"

namespace sideman::follow {

/// Adds a path for each metre, tempo and place at which playing may begin with a hit at `time` (seconds).
/// Their weights sum to 1.
void addColdStarts(Trellis& trellis, const PathModel& model, const FollowSettings& settings, double time,
                   const Opening& opening);

/// Adds a path for each meaning of the clicks so far. The plain count of four has the weight `logWeight`.
void addCountedStarts(Trellis& trellis, const PathModel& model, const FollowSettings& settings,
                      const CountIn& count, double logWeight);

/// The logarithm of how usual a tempo is, from 0 down.
double logTempoPrior(Tempo tempo, const Metre& metre, const Tuning& tuning);

} // namespace sideman::follow
