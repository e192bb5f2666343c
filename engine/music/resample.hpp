#pragma once

#include "music/audio.hpp"

namespace sideman {

/// The same sound at another rate, with no delay. It keeps 80 % of the narrower band, 97 dB above the noise.
Audio resampled(Audio audio, int rate);

/// The mean of the channels.
std::vector<float> monoMix(const Audio& audio);

/// Two channels. One is doubled. Any beyond the first two are shared between left and right.
Audio asStereo(Audio audio);

} // namespace sideman
