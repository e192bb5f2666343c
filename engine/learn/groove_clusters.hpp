#pragma once

#include "learn/bar_shape.hpp"

#include <optional>

namespace sideman::takes {

struct NumberedShape {
  long number = 0; ///< Of the bar in its performance.
  BarShape shape;
};

/// For each of a groove's one or two bars, the indices of the shapes that play it.
using GrooveMembers = std::vector<std::vector<std::size_t>>;

/// Parts the bars into grooves, in the order in which they first come.
///
/// A groove is a pair of mean bars. Viterbi gives each bar to a groove, with a cost for each change so that a
/// variation stays with its section, and the means are found again until nothing moves. Grooves are added one
/// at a time: up to `count`, or else while the new one is played for long enough and differs from the others
/// by more than the playing varies.
std::vector<GrooveMembers> clusterGrooves(std::span<const NumberedShape> bars, std::optional<int> count);

} // namespace sideman::takes
