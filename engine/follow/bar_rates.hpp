#pragma once

#include "follow/drummer_model.hpp"
#include "music/pattern.hpp"

namespace sideman::follow {

/// The bars of `beats` beats that the follower listens for, softened so that no hit is impossible:
/// first the average bar, then fitted ones, and each bar of the library's patterns. Their priors sum to 1.
std::vector<BarRates> barsToListenFor(int beats, const DrummerModel& model, const PatternLibrary& library);

} // namespace sideman::follow
