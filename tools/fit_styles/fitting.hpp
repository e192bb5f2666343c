#pragma once

#include "band/ears/style_model.hpp"
#include "follow/placed_hit.hpp"
#include "support/groove_corpus.hpp"

namespace sideman::test {

/// The take's hits on the grid of its click, from the first bar that has any.
std::vector<PlacedHit> placedOnTheClick(const GrooveTake& take);

/// Every take must have a genre that styleOfGenre knows.
StyleModel fitStyleModel(const std::vector<GrooveTake>& takes);

} // namespace sideman::test
