#pragma once

#include "sample_bank.hpp"
#include "score.hpp"

/// Plays a score on instruments that are never the same twice.
namespace sideman::fit {

Sound recordDrums(const Score& score, Seconds length, const SampleBank& bank, Dice& dice);
Sound recordBand(const Score& score, Seconds length, const SampleBank& bank, Dice& dice);

} // namespace sideman::fit
