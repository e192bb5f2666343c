#pragma once

#include "band/ears/style_model.hpp"
#include "basics/dice.hpp"
#include "follow/placed_hit.hpp"
#include "support/groove_corpus.hpp"

namespace sideman::test {

/// Drumming in a known style, on the grid of its bars.
struct Lesson {
  const HeardStyle* style = nullptr;
  std::vector<PlacedHit> hits;
};

/// One bar, as GrooveMemory describes it.
struct Example {
  std::vector<float> features;
  const HeardStyle* style = nullptr;
};

/// The take's hits on the grid of its click, from the first bar that has any.
std::vector<PlacedHit> placedOnTheClick(const GrooveTake& take);

/// Bars from all over the lesson, each as another drummer might have played it. Their number is in proportion
/// to `hearings`.
std::vector<Example> examplesOf(const Lesson& lesson, int hearings, Dice& dice);

} // namespace sideman::test
