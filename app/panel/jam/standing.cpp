#include "panel/jam/standing.hpp"

#include <cmath>

namespace sideman {
namespace {

constexpr float kSureFrom = 0.4F; ///< Below this the band holds back.

/// If the sound device has gone, the band's last passage grows old, and says nothing about the present.
constexpr Seconds kPassageLasts = 1_s;

Stage stageOf(const Estimate& estimate, Motion motion) {
  if (motion == Motion::Ending) {
    return Stage::Ending;
  }
  if (estimate.lock == Lock::CountingIn) {
    return Stage::CountingIn;
  }
  if (motion == Motion::Resting) {
    return Stage::Resting;
  }
  if (estimate.lock == Lock::Locked || motion == Motion::Playing) {
    return estimate.lock == Lock::Locked && estimate.feel.confidence >= kSureFrom ? Stage::Following
                                                                                  : Stage::Unsure;
  }
  return estimate.lock == Lock::Listening ? Stage::Listening : Stage::Ready;
}

} // namespace

Standing standingOf(const Estimate& estimate, const Passage& passage, Seconds now) {
  const Motion motion = now - passage.start < kPassageLasts ? passage.motion : Motion::Stopped;
  Standing standing{stageOf(estimate, motion), estimate.metre};
  if (motion != Motion::Stopped) {
    // The band renders ahead of what is heard, so the present may still be in the bar before.
    const double bars = (passage.from + passage.tempo.beatsIn(now - passage.start)) / passage.metre.bar();
    const int bar = passage.bar + static_cast<int>(std::floor(bars));
    standing.metre = passage.metre;
    standing.tempo = passage.tempo;
    standing.inBar = passage.metre.bar() * (bars - std::floor(bars));
    standing.bar = bar < 0 ? 1 : bar + 1;
  } else if (estimate.lock == Lock::Locked || estimate.lock == Lock::CountingIn) {
    const double bars = estimate.timeline.beatAt(now) / estimate.metre.bar();
    standing.tempo = estimate.timeline.tempo;
    standing.inBar = estimate.metre.bar() * (bars - std::floor(bars));
  } else if (estimate.tempoHeld) {
    standing.tempo = estimate.timeline.tempo;
  }
  return standing;
}

std::string_view titleOf(Stage stage) {
  constexpr std::array<std::string_view, 7> kTitles{"Ready",    "Listening…",  "Counting in", "Following",
                                                    "Not sure", "Carrying on", "Ending"};
  return kTitles[static_cast<std::size_t>(stage)];
}

Beats patternPosition(const Estimate& estimate, Seconds time) {
  return estimate.timeline.beatAt(time) + estimate.metre.bar() * estimate.patternBarOffset;
}

} // namespace sideman
