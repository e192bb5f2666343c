#pragma once

#include "listen/models.hpp"
#include "sample_bank.hpp"
#include "score.hpp"
#include "trainer.hpp"

namespace sideman::fit {

/// A made-up recording, as spectra, with what was played in it.
struct Clip {
  Matrix drums; ///< Band powers.
  Matrix band;
  Matrix cross; ///< The real part of the product of the two spectra, so that they mix exactly at any gains.
  Matrix strokes; ///< The target of each StrokeRow.
};

Clip makeClip(const std::vector<DrumPart>& takes, const SampleBank& bank, Dice& dice);

/// One mix of a clip, with its own balance, tone and noise.
Example drumExample(const Clip& clip, Dice& dice);

/// A score's events, with the misses and mistakes of a transcription, and its beats.
Example beatExample(const std::vector<DrumPart>& takes, Dice& dice);

/// Fills in the seed templates, the NMF bases and the reference bar.
void fitTemplates(ListeningModels& models, const std::vector<DrumPart>& takes, const SampleBank& bank);

} // namespace sideman::fit
