#pragma once

#include "music/drum.hpp"
#include "music/metre.hpp"

#include <span>
#include <vector>

namespace sideman {

struct UnplacedHit {
  Drum drum = Drum::Other;
  Beats at;
  Tempo tempo;
};

/// The place, twelve to a beat from beat 0, that each hit was aimed at. The hits are in order of time.
///
/// The nearest place would not do: a snare that lies 25 ms back is nearer to a place that nobody aims at.
/// So each drum's lean is taken off, and each beat gets one subdivision, which tends to be its neighbours'.
std::vector<long> quantise(std::span<const UnplacedHit> hits, Metre metre);

} // namespace sideman
