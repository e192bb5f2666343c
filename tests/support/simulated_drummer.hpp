#pragma once

#include "support/scene.hpp"

#include <functional>

namespace sideman::test {

/// How a simulated drummer departs from what is written.
struct Player {
  Tempo tempo = 110_bpm;
  Seconds jitter = 8_ms; ///< The standard deviation of each hit's error.
  double wander = 0; ///< The standard deviation of the tempo's relative change in each beat.
  double push = 0; ///< The tempo's relative rise in each bar.
  double missed = 0; ///< The chance for each stroke, like the next two.
  double wrong = 0;
  double stray = 0;
  int clicks = -1; ///< In the count-in, which lasts a bar: 0 for none, or -1 for the metre's upper number.
  unsigned seed = 1;
};

/// A stretch of a script. A pattern with no strokes is a rest.
struct Turn {
  Pattern pattern;
  int bars = 4;
};

/// Plays a script from one second on. The `pattern` of each true beat is the index of its turn.
Scene simulate(const std::vector<Turn>& script, const Player& player = {});

/// A pattern from lines of steps: X accent, x plain, g ghost, - nothing. Each line spans all `bars`.
Pattern sketch(std::string name, const std::vector<std::pair<Drum, std::string_view>>& lines,
               Metre metre = {}, int bars = 1);

/// A shipped pattern, by name.
Pattern shippedPattern(std::string_view name);
const PatternLibrary& shippedPatterns();

} // namespace sideman::test
