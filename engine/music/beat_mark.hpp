#pragma once

#include "music/metre.hpp"
#include "music/pattern.hpp"

namespace sideman {

/// One beat that the band played, or that was found in a recording.
struct BeatMark {
  Seconds time;
  int beat = 1; ///< Of the bar, from 1.
  Tempo tempo;
  Metre metre;
  int pattern = kNoPattern;
};

} // namespace sideman
