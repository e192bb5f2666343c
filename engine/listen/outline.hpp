#pragma once

#include "listen/analysis.hpp"

namespace sideman::listen {

inline constexpr int kOutlineBands = 8;

/// A recording in brief: for each frame, compressed levels in eight logarithmic bands of the drums, and then
/// in eight of the band. Patterns and form are found from it, so a song keeps it in place of its drums.
Matrix outlineOf(const Analysis& analysis);

/// How much later the band plays in `drumless` than in the recording that `outline` is of, up to 30 s either
/// way. Throws Error if they do not sound like the same performance.
Seconds delayOfDrumless(const Matrix& outline, const Audio& drumless, const Progress& progress = {});

} // namespace sideman::listen
