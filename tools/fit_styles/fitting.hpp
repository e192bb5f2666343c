#pragma once

#include "band/ears/style_model.hpp"
#include "support/groove_corpus.hpp"

namespace sideman::test {

/// Fits the takes and the textbook's lessons. Every take must have a genre that styleOfGenre knows.
StyleModel fitStyleModel(const std::vector<GrooveTake>& takes);

} // namespace sideman::test
