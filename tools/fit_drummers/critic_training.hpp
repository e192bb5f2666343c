#pragma once

#include "played_bars.hpp"

namespace sideman::fit {

/// Trains the critic to pick the true reading of an excerpt from shifted and rescaled ones.
CriticWeights trainCritic(const std::vector<PlayedBar>& bars);

/// Prints how often it does so on these bars.
void reportCritic(const CriticWeights& weights, const std::vector<PlayedBar>& bars);

} // namespace sideman::fit
