#pragma once

#include "coach/performance.hpp"
#include "follow/follower.hpp"
#include "music/error.hpp"

namespace sideman {

/// All that a Follower is made from.
struct FollowerSetup {
  std::shared_ptr<const DrummerModel> model;
  PatternLibrary library;
  FollowSettings settings;
};

/// Lays out hits that were played without a click: runs the follower over them, and applies hindsight.
/// Throws Error if there are too few hits, or no steady pulse.
Performance onTrackedBeat(std::span<const Hit> hits, const FollowerSetup& setup,
                          const Progress& progress = {});

} // namespace sideman
