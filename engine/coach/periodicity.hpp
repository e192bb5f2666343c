#pragma once

#include "music/hit.hpp"

#include <span>

namespace sideman {

/// How far the hits stand above chance in keeping to some even pulse: above 1, there is one.
///
/// It needs no follower, which would bend its grid to fit anything. It is the highest peak in the spectrum of
/// each few bars, so the tempo may drift and the timing may be a beginner's.
double periodicity(std::span<const Hit> hits);

/// Throws Error if there are too few hits, or no steady pulse.
void requirePulse(std::span<const Hit> hits);

} // namespace sideman
