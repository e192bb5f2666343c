#pragma once

#include "support/evening/performance.hpp"

namespace sideman::fit {

struct DrawnSong {
  test::PlayedSong played;
  std::optional<Metre> told; ///< If the drummer has chosen the metre.
  bool noodling = false; ///< If it is no song, and has no true beats.
  Seconds jitter; ///< What was added to its timing.
};

/// Any song of about so many beats, played in any way. This is the follower's whole idea of what happens at
/// a gig, and how often. One that is not `fromTheTop` starts cold at some bar.
DrawnSong drawSong(const test::Material& material, int beats, bool fromTheTop, Dice& dice);

} // namespace sideman::fit
