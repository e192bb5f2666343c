#pragma once

#include "follow/tuning.hpp"
#include "follow/voice.hpp"
#include "music/metre.hpp"

#include <array>
#include <vector>

namespace sideman {

/// One bar of a way of playing: how many hits to expect from each voice at each place.
struct BarRates {
  int beats = 4;
  double prior = 1; ///< Among bars of the same length.
  Tempo usualTempo;
  double tempoSpread = 0.3; ///< Of the logarithm of the tempo.
  std::vector<float> rates; ///< By place, then voice.

  int places() const { return beats * kPlacesPerBeat; }
  float& at(int place, int voice) { return rates[place * follow::kVoiceCount + voice]; }
  float at(int place, int voice) const { return rates[place * follow::kVoiceCount + voice]; }
};

/// The weights of follow::Critic: rows of one number for each hidden unit.
struct CriticWeights {
  static constexpr int kUnits = 64;
  static constexpr int kTempoKnots = 12;
  static constexpr int kFirstTempoRow = Metre{}.placesPerBar() * follow::kVoiceCount;
  static constexpr int kNoveltyRow = kFirstTempoRow + kTempoKnots;
  static constexpr int kOutputRow = kNoveltyRow + 1;
  static constexpr int kRows = kOutputRow + 1;
  static constexpr int hitRow(int place, int voice) { return place * follow::kVoiceCount + voice; }

  std::vector<float> values = std::vector<float>(static_cast<std::size_t>(kRows) * kUnits);
};

/// How much likelier than by chance each mark of a follow::Opening is at each sixteenth of a bar.
struct OpeningOdds {
  static constexpr int kMarks = 4;
  static constexpr int kSixteenths = 16;

  std::array<float, std::size_t{kMarks} * kSixteenths> logOdds{}; ///< By mark, then sixteenth.
};

/// The weights of follow::BarFilter's network.
struct KeeperWeights {
  static constexpr int kCues = 105;
  static constexpr int kUnits = 32;

  struct Layer {
    int first; ///< Its first index in `values`.
    int inputs;
    int outputs;
  };
  static constexpr Layer kFirst{0, kCues, kUnits};
  static constexpr Layer kSecond{(kCues + 1) * kUnits, 2 * kUnits, kUnits};
  static constexpr Layer kLast{kSecond.first + (2 * kUnits + 1) * kUnits, kUnits, Metre{}.beatsPerBar()};

  std::vector<float> values = std::vector<float>(kLast.first + (kLast.inputs + 1) * kLast.outputs);
};

/// What the follower knows about drummers in general. `fit_drummers` makes it.
struct DrummerModel {
  std::vector<BarRates> bars;
  std::array<float, Metre{}.placesPerBar()> firstHit{}; ///< The chance that playing starts at each place.
  std::array<float, follow::kVoiceCount> jitter{}; ///< For each voice, as a multiple of the whole kit's.
  OpeningOdds opening;
  CriticWeights critic;
  std::vector<KeeperWeights> keepers;
  follow::Tuning tuning;
};

} // namespace sideman
