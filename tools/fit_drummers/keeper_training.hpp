#pragma once

#include "lessons.hpp"

namespace sideman::fit {

/// Fits the bar keeper to give each next beat its true number, by descent through its whole filter.
/// Lessons of the half `leftOut` are not used.
KeeperWeights trainKeeper(const std::vector<Lesson>& lessons, int leftOut, unsigned seed);

/// Prints how often the keeper and the tracker number a beat rightly in the lessons of one half.
void reportKeeper(const KeeperWeights& weights, const std::vector<Lesson>& lessons, int half);

} // namespace sideman::fit
