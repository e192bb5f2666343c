#pragma once

#include "coach/dynamics.hpp"
#include "music/pattern.hpp"

#include <vector>

namespace sideman::takes {

/// A bar as a sparse vector, scaled so that squared distance counts what a drummer would: a kick or a
/// backbeat more or less is 1, and a ghost note or a hi-hat stroke is a fraction.
struct BarShape {
  static constexpr int kChannels = 9;
  static constexpr int kSize = kChannels * kMostPlacesPerBar;

  struct Cell {
    int index = 0;
    float value = 0;
  };

  Metre metre;
  std::vector<Cell> cells; ///< In order of index.
  double energy = 0; ///< The squared length.

  static BarShape of(const PlayedBar& bar, const Dynamics& dynamics);

  /// One bar of a pattern. Optional strokes count half.
  static BarShape of(const Pattern& pattern, int bar);
};

double squaredDistance(const BarShape& first, const BarShape& second);

} // namespace sideman::takes
