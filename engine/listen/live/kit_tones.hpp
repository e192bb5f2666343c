#pragma once

#include "listen/live/sound_check.hpp"
#include "listen/live/stroke_network.hpp"

/// How a sound check is measured, and what it changes.
namespace sideman::listen {

using Outputs = std::array<float, LiveOutputs>;

/// One stroke, from the power that it added to each band.
SoundCheck::Piece pieceOf(std::span<const float, kBands> added) noexcept;

/// Takes `stroke` into the mean, unless it is too faint to be one of the same strokes. One that is far louder
/// shows that the earlier ones were mere noises, and replaces them.
bool addStroke(SoundCheck::Piece& piece, const SoundCheck::Piece& stroke) noexcept;

/// Without the pieces whose numbers are out of range, as in a damaged file.
SoundCheck mended(SoundCheck check) noexcept;

/// The power that a loud frame of this kit has at least. 0 if nothing is known.
float leastLoudOf(const SoundCheck& check) noexcept;

/// Where a stroke has the tone of one checked drum, settles the network's doubt in favour of that one.
/// Chances only move between drums, and two that the network hears together both stay.
void adapt(Outputs& outputs, const SoundCheck::Piece& stroke, const SoundCheck& check) noexcept;

} // namespace sideman::listen
