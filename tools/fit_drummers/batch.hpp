#pragma once

#include "follow/hearing/played_beat.hpp"

#include <cstdint>
#include <vector>

namespace sideman::fit {

/// Lessons side by side, as the trainer takes them. Every table runs by beat, then by lesson.
struct Batch {
  int beats = 0;
  int lessons = 0;
  int placed = 0; ///< So many lessons come first that start on the right pulse, and so have places to learn.
  std::vector<float> cues; ///< Then by cue.
  std::vector<float> present; ///< 0 after a lesson's end.
  std::vector<float> onThePulse;
  std::vector<std::int64_t> places; ///< Indices of BarBeats, or -1.
  std::vector<follow::BeatTrace::Sketch> sketches;
  std::vector<float> startCosts; ///< By lesson, then BarBeat.
};

} // namespace sideman::fit
