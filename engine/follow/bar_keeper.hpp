#pragma once

#include "follow/drummer_model.hpp"
#include "follow/tracker.hpp"

#include <memory>

namespace sideman::follow {

/// Takes a tracker's beats, and numbers those in 4/4 itself.
///
/// The paths remember four bars, and are weighed by how well they predict hits. So a displaced fill can pass
/// for a slip, and once the echo has learnt the new count nothing leads back. The keeper remembers sixteen
/// bars, and is fitted to be right about the number.
std::unique_ptr<Tracker> withBarKeeper(std::unique_ptr<Tracker> tracker, const DrummerModel& model);

/// Whether the keeper starts afresh with this belief: in a count-in, which settles the numbers.
inline bool countsIn(const Belief& belief) {
  return belief.place < 0_beats && belief.vouched;
}

} // namespace sideman::follow
