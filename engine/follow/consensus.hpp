#pragma once

#include "follow/trellis.hpp"

#include <optional>

namespace sideman::follow {

/// What the paths agree on.
struct Consensus {
  const Path* leader = nullptr; ///< Valid until the trellis changes.
  Timeline timeline; ///< The weighted mean of the paths that agree with the leader, in its numbering.
  double beatChance = 0; ///< The share of the weight that has the leader's tempo and beat.
  double barChance = 0; ///< The share that also has its downbeat.
};

/// An account that the band is already following.
struct Incumbent {
  Timeline timeline;
  int beats = 4;
};

/// Chooses the beat by summed weight, and then the downbeat. The incumbent keeps the lead in a close race.
/// `time` is in seconds.
Consensus findConsensus(const Trellis& trellis, double time, const std::optional<Incumbent>& incumbent,
                        const Tuning& tuning);

} // namespace sideman::follow
