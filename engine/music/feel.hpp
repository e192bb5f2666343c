#pragma once

#include "music/metre.hpp"
#include "music/pattern.hpp"

#include <array>

namespace sideman {

/// How the drummer is playing, for a band that listens. A plain value that can cross threads.
struct Feel {
  int pattern = kNoPattern; ///< The groove in the library that fits best. Never a fill.
  float confidence = 0; ///< The chance, 0 to 1, that beat and bar are right.
  float intensity = 0.5F; ///< 0 for a whisper, 1 for flat out, over the last bar or so.
  float eighthSwing = 0.5F; ///< Where the off-beat eighth falls in its beat: 0.5 straight, 0.67 triplet.
  float sixteenthSwing = 0.5F; ///< The same for a sixteenth in its eighth.
  bool inFill = false;
  int fillsLanded = 0; ///< Goes up by one when a fill ends in a crash, a few milliseconds after the crash.
  std::array<float, kMostPlacesPerBar> kick{}; ///< The share of recent bars with a kick at each place.
};

} // namespace sideman
