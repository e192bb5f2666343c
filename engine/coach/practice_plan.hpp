#pragma once

#include "music/units.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace sideman {

enum class PracticeTempo : std::uint8_t {
  Follow, ///< The band follows the drummer.
  Hold, ///< The band leads, at one tempo.
  Ramp, ///< The band leads, from `tempo` to `endTempo`.
};

struct PracticeStep {
  std::string pattern;
  int bars = 4;
};

struct PracticePlan {
  std::vector<PracticeStep> steps; ///< Played in this order, `rounds` times.
  int rounds = 1;
  PracticeTempo mode = PracticeTempo::Follow;
  Tempo tempo{100};
  Tempo endTempo{120};
  int barsWithBand = 4; ///< The band plays this many bars...
  int barsAlone = 0; ///< ...and then drops out for this many, in turn.

  /// The patterns' names. Progress is kept under it.
  std::string exercise() const;

  /// What the band does, in words.
  std::string conditions() const;
};

} // namespace sideman
