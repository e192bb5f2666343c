#pragma once

#include "basics/fixed_list.hpp"
#include "music/metre.hpp"

#include <cstdint>

namespace sideman {

inline constexpr int kMotifStepsPerBeat = 4;

struct MotifNote {
  int step = 0; ///< Straight sixteenths from the start of the phrase's two bars.
  int height = 0; ///< Steps of the scale from the middle of the range.
  int need = 0; ///< How busy the playing must be for it to sound: 0 for the bones of the tune, up to 3.
  bool closes = false; ///< The last of the eight bars, which comes home to the root if it can.
};

/// Two bars of melody as a rhythm and a contour, before any chord has given it pitches. A breath follows it,
/// unless it leads on.
struct Motif {
  FixedList<MotifNote, std::size_t{2} * kMostBeatsPerBar * kMotifStepsPerBeat> notes; ///< In order.
  int end = 0; ///< The step at which the last note stops.
};

/// Two bars of eight, by `index` from 0. A tune states a motif, answers it, states it again higher, and
/// closes. A solo states one, turns it over, runs with it, and closes. The same seed gives the same eight
/// bars.
Motif motifOf(std::uint32_t seed, int index, int beatsPerBar, bool solo) noexcept;

} // namespace sideman
