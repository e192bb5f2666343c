#pragma once

#include "music/hit.hpp"

#include <vector>

namespace sideman {

/// A generated drummer, not a recording: a count-in, then rock, funk and disco with fills, a tempo that
/// breathes and pushes, and a final crash. It lasts about a minute. Each seed plays it a little differently.
std::vector<Hit> demoDrumming(unsigned seed = 1);

} // namespace sideman
