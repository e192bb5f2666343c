#pragma once

#include "follow/drummer_model.hpp"
#include "music/pattern.hpp"

#include <Eigen/Core>

namespace sideman::follow {

/// Every bar pattern of one length, laid out so that a path weighs them all with a few vector operations.
/// Each array has a row for each pattern.
class PatternBank {
public:
  /// Takes the fitted bars and the library's bars that have `beats` beats, and adds a silent one for rests.
  PatternBank(int beats, const DrummerModel& model, const PatternLibrary& library);

  const Metre& metre() const { return metre_; }
  int places() const { return metre_.placesPerBar(); }
  Eigen::Index size() const { return rates_.rows(); }
  Tempo slowest() const;
  Tempo fastest() const;

  /// The hits to expect from a voice at a place in the bar.
  auto rates(int place, Voice voice) const { return rates_.col(place * kVoiceCount + indexOf(voice)); }

  /// The hits to expect from all voices at the `count` places from `place` on. `count` is at most a bar.
  auto expected(int place, int count) const { return sums_.col(place + count) - sums_.col(place); }

  /// The pattern that is nothing but the drummer's own last bars. While it fits, a groove that the model
  /// finds odd piles up no evidence against the count.
  static constexpr Eigen::Index kEchoRow = 0;

  /// 0 for that and for the silent pattern, in which a drummer repeats nothing, and otherwise 1.
  const Eigen::ArrayXf& sounding() const { return sounding_; }

  /// The chance of each pattern at a tempo.
  auto prior(Tempo tempo) const { return priors_.col(tempoClass(tempo)); }

private:
  static int tempoClass(Tempo tempo);
  void tabulate(const std::vector<BarRates>& bars);
  void tabulatePriors(const std::vector<BarRates>& bars);

  Metre metre_;
  Eigen::ArrayXXf rates_;
  Eigen::ArrayXXf sums_; ///< Running totals over two bars, so that a span may cross the bar line.
  Eigen::ArrayXXf priors_;
  Eigen::ArrayXf sounding_;
};

/// A bank for each length of bar, from two beats to seven.
class PatternBanks {
public:
  static constexpr int kFewestBeats = 2;

  PatternBanks(const DrummerModel& model, const PatternLibrary& library);
  const PatternBank& operator[](int beats) const { return banks_[beats - kFewestBeats]; }
  Eigen::Index largest() const;

private:
  std::vector<PatternBank> banks_;
};

} // namespace sideman::follow
