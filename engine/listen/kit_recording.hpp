#pragma once

#include "listen/analysis.hpp"

namespace sideman {

/// Kick, snare and hat in a recording of a kit on its own, by the groove paper's NMF, timed on the waveform.
/// Throws Error if it is silent, too short or has no drums.
std::vector<Hit> hearKit(const Audio& audio, const ListeningModels& models, const Progress& progress = {});

} // namespace sideman
