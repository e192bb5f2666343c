#pragma once

#include "coach/performance.hpp"

namespace sideman {

/// What counts as soft in one performance. Drummers and kits differ too much for a fixed velocity.
class Dynamics {
public:
  explicit Dynamics(const Performance& performance);

  /// A snare stroke that is far softer than this drummer's backbeat.
  bool isGhost(const Hit& hit) const { return hit.drum == Drum::Snare && hit.velocity < softestBackbeat_; }

private:
  double softestBackbeat_ = 0;
};

} // namespace sideman
