#pragma once

#include "follow/drummer_model.hpp"
#include "support/groove_corpus.hpp"

namespace sideman::fit {

struct PlayedHit {
  double place = 0; ///< In its bar, as played, so it may be a little below 0.
  int voice = 0;
};

struct PlayedBar {
  int take = 0;
  int number = 0; ///< In its take. Silent bars are left out.
  int beats = 4;
  Tempo tempo;
  double weight = 1; ///< Less in a long take, so that no one take makes the model.
  std::vector<PlayedHit> hits;

  double secondsPerPlace() const { return tempo.period().value / kPlacesPerBeat; }
};

/// Cuts grooves into bars on the click, less each drummer's running lead or lag against it.
std::vector<PlayedBar> cutIntoBars(const std::vector<test::GrooveTake>& takes);

/// Sets the model's `jitter` from the hits on beats.
void fitVoiceJitter(const std::vector<PlayedBar>& bars, DrummerModel& model);

/// Sets the model's `firstHit` from where the takes begin.
void fitFirstHit(const std::vector<PlayedBar>& bars, DrummerModel& model);
void fitOpening(const std::vector<PlayedBar>& bars, DrummerModel& model);

} // namespace sideman::fit
