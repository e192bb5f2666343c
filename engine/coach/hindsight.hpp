#pragma once

#include "coach/performance.hpp"
#include "music/estimate.hpp"

namespace sideman {

/// Lays out hits that were played without a click, given the follower's estimate after each one.
///
/// The follower needs some bars to be sure, and may change its mind. So only the stretches in which it held
/// one opinion are believed; their grids are carried over the hits before and after, and smoothed in both
/// directions. There are no bars if most of the hits have no steady pulse.
Performance barsWithPulse(std::span<const Hit> hits, std::span<const Estimate> estimates);

} // namespace sideman
