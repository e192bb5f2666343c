#pragma once

#include "coach/performance.hpp"
#include "music/pattern.hpp"

#include <optional>

namespace sideman {

struct LearnedPattern {
  Pattern pattern; ///< With no name or backing yet.
  std::vector<std::size_t> bars; ///< The bars of the performance that play it, in order.
};

/// The distinct grooves of a performance, in the order in which they come, and then its commonest fills.
/// With a `count`, that many grooves, or as many as differ at all, and no fills.
/// Throws Error if nothing is played often enough to write down.
std::vector<LearnedPattern> learnPatterns(const Performance& performance, std::optional<int> count);

/// The backing of the pattern in `library` that is most like `pattern`. Empty if none has one.
std::string likelyBacking(const Pattern& pattern, const PatternLibrary& library);

/// Calls a lone groove `name`, several "name 1", "name 2", and fills "name fill 1". Numbers skip the names
/// that `existing` has, in any letter case.
void nameNewPatterns(std::span<Pattern> patterns, const std::string& name, const PatternLibrary& existing);

} // namespace sideman
