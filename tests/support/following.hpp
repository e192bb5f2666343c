#pragma once

#include "support/bare_jam.hpp"
#include "support/simulated_drummer.hpp"

namespace sideman::test {

std::shared_ptr<const DrummerModel> shippedModel();

/// With the shipped model and patterns.
BareJam newJam(const FollowSettings& settings = {});

/// The paper's experiment: six one-bar patterns in a scripted order, from 120 BPM with a free tempo.
const PatternLibrary& paperPatterns();
std::vector<Turn> paperScript();

/// The shares of hits that a follower gave the right place in the bar, and the right pattern as well.
struct Agreement {
  double place = 0;
  double pattern = 0;
};
Agreement repeatPaperExperiment(const Player& player, const FollowSettings& settings);

/// A drummer who hears the band and moves toward it, as people do: in phase at once, and in tempo slowly.
struct Listener {
  Tempo tempo = 110_bpm;
  Seconds latency = 10_ms; ///< How long a hit takes to reach the sound. The band plays ahead by this.
  Seconds jitter = 8_ms;
  double phaseGain = 0.3; ///< The share of the gap to the band that is made up in one beat.
  double tempoGain = 0.03;
  int beats = 64;
  int playedBeats = 0; ///< If above 0, the drummer rests after so many, for 4 to 11 beats, and then rejoins.
  unsigned seed = 1;
};

struct Duet {
  std::vector<BeatMark> drummer; ///< Where the drummer felt each beat, played or not.
  std::vector<BeatMark> band;
  std::vector<Seconds> rejoins;
};
Duet playDuet(const Pattern& pattern, const Listener& listener, const FollowSettings& settings = {});

} // namespace sideman::test
