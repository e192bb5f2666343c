#pragma once

#include "music/units.hpp"

#include <span>
#include <vector>

namespace sideman {

/// A moment at which the drummer marked a position.
struct Sighting {
  Beats at;
  Seconds time;
};

/// The times of beats 0 to `beats` that pass closest to the sightings while the tempo changes gently.
/// Sightings far from the rest count for little. They must mark two different positions or more.
std::vector<Seconds> smoothBeats(std::span<const Sighting> sightings, int beats);

} // namespace sideman
