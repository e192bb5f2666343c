#pragma once

#include "transfer/bar_sketch.hpp"

namespace sideman::transfer {

inline constexpr int kMostGrooves = 5;

struct GrooveOfBar {
  int groove = 0;
  int phase = 0; ///< 1 for the other bar of a two-bar groove.
};

struct Grooves {
  std::vector<int> periods; ///< For each groove, 1 or 2 bars. They are numbered as they first appear.
  std::vector<GrooveOfBar> bars; ///< Every bar has one, even a fill or a drumless bar.
};

/// Parts a song into runs of at least four bars, each of one groove, so that a fill stays in the run that it
/// decorates. Grooves are added for as long as each explains enough. Only bars that `count` are compared,
/// and there must be one. `heard` is as in DrumPart.
Grooves findGrooves(const std::vector<BarSketch>& sketches, const std::vector<bool>& counts, bool heard);

} // namespace sideman::transfer
