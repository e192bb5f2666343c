#pragma once

#include "music/units.hpp"

namespace sideman {

/// A steady tempo through one known point: converts between time and beats.
struct Timeline {
  Tempo tempo;
  Beats beatOrigin;
  Seconds timeOrigin;

  constexpr Beats beatAt(Seconds time) const { return beatOrigin + tempo.beatsIn(time - timeOrigin); }
  constexpr Seconds timeAt(Beats beat) const { return timeOrigin + tempo.duration(beat - beatOrigin); }
};

} // namespace sideman
