#pragma once

#include "music/audio.hpp"
#include "music/beat_mark.hpp"
#include "music/hit.hpp"

#include <span>

/// Scores for what is heard in recordings.
namespace sideman::test {

/// Events that were paired within a window, pooled over any number of recordings.
struct OnsetTally {
  int matched = 0;
  int marked = 0;
  int found = 0;
  std::vector<Seconds> errors; ///< Found minus marked, for each pair.

  void add(std::vector<Seconds> markedTimes, std::vector<Seconds> foundTimes, Seconds window);
  double recall() const { return marked > 0 ? 1.0 * matched / marked : 0; }
  double precision() const { return found > 0 ? 1.0 * matched / found : 0; }
  double f() const { return marked + found > 0 ? 2.0 * matched / (marked + found) : 0; }
  Seconds medianError() const; ///< Of the magnitudes.
};

/// A side stick counts as a snare, and every hat as Drum::HatClosed.
std::vector<Seconds> strokeTimes(std::span<const Hit> hits, Drum drum);

std::vector<Seconds> markTimes(std::span<const BeatMark> beats, bool onlyDownbeats = false);

/// Signal to distortion, in decibels: the energy of `truth` over that of its difference from `estimate`.
double signalToDistortion(const Audio& truth, const Audio& estimate);

/// `one` plus `other` times `gain`, as long as `one`.
Audio mixedAudio(Audio one, const Audio& other, double gain);

double audioEnergy(const Audio& audio);

} // namespace sideman::test
