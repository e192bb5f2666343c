#pragma once

#include "follow/tracker.hpp"

#include <memory>

namespace sideman {
struct DrummerModel;
}

namespace sideman::follow {

/// The extended HMM: states are places in the bar, and each path has its own pulse and pattern weights.
/// `model` must outlive it.
std::unique_ptr<Tracker> makeGridTracker(const DrummerModel& model, const PatternLibrary& library,
                                         const FollowSettings& settings);

} // namespace sideman::follow
