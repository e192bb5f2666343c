#pragma once

#include "follow/trellis.hpp"

namespace sideman::follow {

/// How far the drummer has said where the beat is. The more they have, the less say the critic has.
enum class Vouched : std::uint8_t {
  No,

  ByCount,
  Outright,
};

/// Extends every path by a hit, and adds the weights that are not likelihoods of that hit: the critic's
/// opinion, and the running costs of unlikely accounts.
void extendAndWeigh(Trellis& trellis, const PathModel& model, const Onset& onset, Vouched vouched);

/// How many paths may survive. There are many at a start, when little is known.
std::size_t pathsAllowed(int hitsSinceStart, const Tuning& tuning);

} // namespace sideman::follow
