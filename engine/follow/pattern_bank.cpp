#include "follow/pattern_bank.hpp"

#include "follow/bar_rates.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {
namespace {

constexpr int kTempoClasses = 40;
constexpr double kSlowestClassBpm = 30;
constexpr double kTempoClassWidth = 0.07; ///< In the logarithm of the tempo.
constexpr double kAnyTempoShare = 0.03; ///< Any pattern may be played at any tempo.
constexpr float kRestPrior = 0.02F;
constexpr float kRestRate = 1e-4F;

Metre usualMetre(int beats, const PatternLibrary& library) {
  const Metre usual = beats == 2 ? Metre{6, 8} : Metre{beats, beats == kMostBeatsPerBar ? 8 : 4};
  std::optional<Metre> other;
  for (const Pattern& pattern : library) {
    if (pattern.metre == usual) {
      return usual;
    }
    if (pattern.metre.beatsPerBar() == beats && beats != Metre{}.beatsPerBar()) {
      other = pattern.metre;
    }
  }
  return other.value_or(usual);
}

} // namespace

PatternBank::PatternBank(int beats, const DrummerModel& model, const PatternLibrary& library)
    : metre_(usualMetre(beats, library)) {
  const std::vector<BarRates> bars = barsToListenFor(beats, model, library);
  tabulate(bars);
  tabulatePriors(bars);
}

Tempo PatternBank::slowest() const {
  return Tempo{metre_.compound() ? 30 : 38 / metre_.quartersPerBeat()};
}

Tempo PatternBank::fastest() const {
  return Tempo{metre_.quartersPerBeat() < 1 ? 480.0 : 320 / metre_.quartersPerBeat()};
}

int PatternBank::tempoClass(Tempo tempo) {
  const auto steps =
      static_cast<int>(std::log(static_cast<float>(tempo.bpm / kSlowestClassBpm)) / kTempoClassWidth);
  return std::clamp(steps, 0, kTempoClasses - 1);
}

void PatternBank::tabulate(const std::vector<BarRates>& bars) {
  const auto count = static_cast<Eigen::Index>(bars.size());
  const Eigen::Index rows = (count + 1 + 3) / 4 * 4; // The rows after the bars are silent, and fill a vector.
  rates_.setConstant(rows, static_cast<Eigen::Index>(places()) * kVoiceCount, kRestRate);
  for (Eigen::Index row = 0; row < count; ++row) {
    rates_.row(row) = Eigen::Map<const Eigen::ArrayXf>(bars[row].rates.data(), rates_.cols());
  }
  sounding_.setZero(rows);
  sounding_.head(count).setOnes();
  sounding_[kEchoRow] = 0;
  sums_.setZero(rows, 2 * places() + 1);
  for (int place = 0; place < 2 * places(); ++place) {
    sums_.col(place + 1) =
        sums_.col(place) + rates_.middleCols(place % places() * kVoiceCount, kVoiceCount).rowwise().sum();
  }
}

void PatternBank::tabulatePriors(const std::vector<BarRates>& bars) {
  const auto count = static_cast<Eigen::Index>(bars.size());
  priors_.setZero(size(), kTempoClasses);
  for (int column = 0; column < kTempoClasses; ++column) {
    const double logBpm = std::log(kSlowestClassBpm) + (column + 0.5) * kTempoClassWidth;
    for (Eigen::Index row = 0; row < count; ++row) {
      const BarRates& bar = bars[row];
      const double away = (logBpm - std::log(bar.usualTempo.bpm)) / bar.tempoSpread;
      priors_(row, column) =
          static_cast<float>(bar.prior * (kAnyTempoShare + std::exp(-away * away / 2)) / bar.tempoSpread);
    }
    priors_.col(column) *= (1 - kRestPrior) / priors_.col(column).sum();
    priors_(count, column) = kRestPrior;
  }
}

PatternBanks::PatternBanks(const DrummerModel& model, const PatternLibrary& library) {
  for (int beats = kFewestBeats; beats <= kMostBeatsPerBar; ++beats) {
    banks_.emplace_back(beats, model, library);
  }
}

Eigen::Index PatternBanks::largest() const {
  return std::ranges::max_element(banks_, {}, &PatternBank::size)->size();
}

} // namespace sideman::follow
