#pragma once

#include "listen/analysis.hpp"

namespace sideman {

/// The recording without its drums, with the same rate, channels and length. `analysis` must be of `audio`.
/// What was taken out is the difference between the two.
Audio removeDrums(const Audio& audio, const Analysis& analysis, const Progress& progress = {});

} // namespace sideman
