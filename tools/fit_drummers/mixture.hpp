#pragma once

#include "played_bars.hpp"

namespace sideman::fit {

/// Fits `count` patterns to the bars that have `beats` beats, by expectation-maximisation over which pattern
/// each bar is and which place each hit was meant for. The commonest comes first.
std::vector<BarRates> fitPatterns(const std::vector<PlayedBar>& bars, int beats, int count,
                                  const DrummerModel& timing);

} // namespace sideman::fit
