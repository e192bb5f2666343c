#pragma once

#include "follow/heard_beat.hpp"
#include "support/groove_corpus.hpp"

#include <memory>

namespace sideman::fit {

/// A minute of free playing as the bar keeper hears it, and the right answers.
struct Lesson {
  enum Kind : std::uint8_t { Cold, Counted, Slipped };
  static constexpr int kKinds = 3;

  Kind kind = Counted;
  int half = 0; ///< Of the train split.
  std::vector<follow::HeardBeat> beats;
  std::vector<int> nextNumbers; ///< After each beat. kNoNumber where the tracker has lost the beat itself.
};

/// Plays varied excerpts of the takes, and of the shipped patterns, to the tracker. `models` were each fitted
/// without that half, so that the keeper learns how far to trust a tracker that hears a stranger.
std::vector<Lesson> makeLessons(const std::vector<test::GrooveTake>& takes,
                                const std::array<DrummerModel, 2>& models, int count, unsigned seed);

} // namespace sideman::fit
