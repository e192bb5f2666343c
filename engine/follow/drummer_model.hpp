#pragma once

#include "follow/ignored_weights.hpp"
#include "follow/tuning.hpp"

#include <array>
#include <vector>

namespace sideman {

/// The parts of the follower that a benchmark can switch off, to see what each earns.
struct FollowerParts {
  bool pulseOdds = true; ///< The network's opinion of each pulse.
  bool echo = true;
  bool tempoSteps = true;
  bool slowing = true;
  bool stumbles = true;
  bool freshStarts = true;
  bool counts = true;
  bool songTempo = true; ///< The memory of the tempo, through a break.
  bool looseness = true; ///< Widening sigma2 for a drummer who is looser than it says.
  bool barJumps = true;
  bool patternsPlace = true; ///< The say that the library's patterns have in the place.
  bool ownGroove = true; ///< And that of the drummer's own earlier bars, taken together.
};

/// What the follower knows about drummers in general. `fit_drummers` makes it.
struct DrummerModel {
  // Deprecated and ignored, down to `tuning`.
  std::vector<BarRates> bars;
  std::array<float, Metre{}.placesPerBar()> firstHit{};
  std::array<float, follow::kVoiceCount> jitter{};
  OpeningOdds opening;
  CriticWeights critic;
  std::vector<KeeperWeights> keepers;
  follow::Tuning tuning;

  std::vector<float> network; ///< Weights that are missing count as 0.
  FollowerParts parts;
};

} // namespace sideman
