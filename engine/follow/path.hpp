#pragma once

#include "follow/critic.hpp"
#include "follow/echo.hpp"
#include "follow/opening.hpp"
#include "follow/pulse.hpp"

#include <Eigen/Core>

namespace sideman::follow {

/// One surviving account of the playing so far.
struct Path {
  double logWeight = 0;
  int beats = 4; ///< In a bar. Every place that is a multiple of the bar is a downbeat.
  Pulse pulse; ///< Anchored at the place of the last hit.
  Eigen::ArrayXf patterns; ///< The chance of each pattern in the bank. Any further rows are unused.
  Echo echo;
  Opening opening;
  Critic::Impression impression;
  float standing = 0; ///< Its last score from the critic and the opening, which is already in the weight.
  bool slipped = false; ///< Born of a slip, and not yet in the lead.
  std::array<float, kPlacesPerBeat>
      lean{}; ///< How late each place in the beat is played, in places: the swing.
  float looseness = 1; ///< The drummer's timing variance, as a multiple of the one that sigma2 gives.
  float trend = 0; ///< The running mean of the timing errors, in standard deviations.
  double ramp = 0; ///< How much the period has lately been growing in each beat, in seconds.
  double aim = 0; ///< When the last hit's place was expected, in seconds, before any hit on it was heard.
  int offCount = 0; ///< The places, within a bar, by which slips have moved it from the drummer's count.
  int slippedAt = 0; ///< The last beat, as a place, at which slips from this path were offered.
  Path* next = nullptr; ///< While the trellis settles: another survivor at the same place.
  int jumpedAt = 0; ///< The same for other jumps.

  int placesPerBar() const { return beats * kPlacesPerBeat; }
  bool inCommonTime() const { return beats == Metre{}.beatsPerBar(); }
};

/// A hit, as the paths see it.
struct Onset {
  double time = 0; ///< Seconds.
  Voice voice = Voice::Kick;
  double jitterVariance = 0; ///< Seconds squared.
  double strayRate = 0; ///< Such hits a second that belong to no place.
  double sinceLast = 0; ///< Seconds since the hit before.
};

} // namespace sideman::follow
