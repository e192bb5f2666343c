#pragma once

#include "music/hit.hpp"
#include "music/metre.hpp"

namespace sideman {

/// A hit with its place on the follower's timeline, as the follower saw it just after the hit.
struct PlacedHit {
  Hit hit;
  Beats place; ///< The grid place that it was aimed at. Every multiple of `metre.bar()` is a downbeat.
  Seconds lateness; ///< How long after that place it came.
  Metre metre;
  Tempo tempo;
  bool locked = false; ///< Whether the band could trust the place.
};

} // namespace sideman
