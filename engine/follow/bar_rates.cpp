#include "follow/bar_rates.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sideman::follow {
namespace {

constexpr int kCommonBeats = 4;
constexpr std::size_t kBorrowedBars = 24; ///< How many 4/4 bars are recut for a metre with little data.
constexpr double kTabTempoSpread = 0.25;
constexpr double kUnknownTempoSpread = 0.6;

BarRates silentBar(int beats) {
  BarRates bar{.beats = beats, .tempoSpread = kUnknownTempoSpread};
  bar.rates.assign(static_cast<std::size_t>(bar.places()) * kVoiceCount, 0);
  return bar;
}

/// Drops beats from the end, or repeats the last ones, as drummers do to make a groove odd.
BarRates recut(const BarRates& source, int beats) {
  BarRates bar = source;
  bar.beats = beats;
  bar.rates.resize(static_cast<std::size_t>(bar.places()) * kVoiceCount);
  const std::size_t halfBar = source.rates.size() / 2;
  for (std::size_t at = source.rates.size(); at < bar.rates.size(); ++at) {
    bar.rates[at] = bar.rates[at - halfBar];
  }
  return bar;
}

/// The same playing counted in eighths, as 7/8 is.
BarRates inEighths(const BarRates& source, int eighths) {
  BarRates bar = silentBar(eighths);
  bar.prior = source.prior;
  bar.usualTempo = Tempo{source.usualTempo.bpm * 2};
  for (int place = 0; place < bar.places(); place += 2) {
    for (int voice = 0; voice < kVoiceCount; ++voice) {
      bar.at(place, voice) = source.at(place / 2, voice);
    }
  }
  return bar;
}

BarRates refitted(const BarRates& source, int beats) {
  return beats == kMostBeatsPerBar ? inEighths(source, beats) : recut(source, beats);
}

BarRates averageBar(const DrummerModel& model) {
  BarRates average = silentBar(kCommonBeats);
  for (const BarRates& bar : model.bars) {
    for (std::size_t at = 0; bar.beats == kCommonBeats && at < bar.rates.size(); ++at) {
      average.rates[at] += static_cast<float>(bar.prior) * bar.rates[at];
    }
  }
  return average;
}

std::vector<BarRates> fittedBars(int beats, const DrummerModel& model) {
  std::vector<BarRates> bars;
  std::size_t borrowed = 0;
  for (const BarRates& bar : model.bars) {
    if (bar.beats == beats) {
      bars.push_back(bar);
    } else if (bar.beats == kCommonBeats && beats > 2 && borrowed++ < kBorrowedBars) {
      // Half of a 4/4 bar would let 6/8 explain any straight groove, so two-beat bars borrow nothing.
      bars.push_back(refitted(bar, beats));
    }
  }
  return bars;
}

std::vector<BarRates> tabBars(int beats, const PatternLibrary& library) {
  std::vector<BarRates> bars;
  for (const Pattern& pattern : library) {
    if (pattern.metre.beatsPerBar() != beats) {
      continue;
    }
    BarRates blank = silentBar(beats);
    if (pattern.usualTempo) {
      blank.usualTempo = *pattern.usualTempo;
      blank.tempoSpread = kTabTempoSpread;
    }
    const std::size_t first = bars.size();
    bars.insert(bars.end(), pattern.bars, blank);
    for (const Stroke& stroke : pattern.strokes) {
      const auto place = static_cast<int>(std::lround(stroke.at.value * kPlacesPerBeat));
      const bool soft = stroke.velocity < (kGhostVelocity + kPlainVelocity) / 2;
      BarRates& bar = bars[first + place / blank.places() % pattern.bars];
      bar.at(place % blank.places(), indexOf(voiceOf(stroke.drum, soft))) += stroke.optional ? 0.5F : 1.0F;
    }
  }
  return bars;
}

void shareWithKin(BarRates& bar, float share) {
  const BarRates own = bar;
  for (int voice = 0; voice < kVoiceCount; ++voice) {
    const unsigned kin = kinOf(static_cast<Voice>(voice));
    const float each = share / static_cast<float>(std::popcount(kin));
    for (int place = 0; place < bar.places(); ++place) {
      float family = 0;
      for (unsigned rest = kin; rest != 0; rest &= rest - 1) {
        family += own.at(place, std::countr_zero(rest));
      }
      bar.at(place, voice) = (1 - share) * own.at(place, voice) + each * family;
    }
  }
}

void blend(BarRates& bar, const BarRates& other, float share) {
  for (std::size_t at = 0; at < bar.rates.size(); ++at) {
    bar.rates[at] += share * (other.rates[at] - bar.rates[at]);
  }
}

void scalePriors(std::vector<BarRates>& bars, double total) {
  double sum = 0;
  for (const BarRates& bar : bars) {
    sum += bar.prior;
  }
  for (BarRates& bar : bars) {
    bar.prior *= total / sum;
  }
}

} // namespace

std::vector<BarRates> barsToListenFor(int beats, const DrummerModel& model, const PatternLibrary& library) {
  const Tuning& tuning = model.tuning;
  const BarRates average = refitted(averageBar(model), beats);
  std::vector<BarRates> bars = fittedBars(beats, model);
  if (bars.empty()) {
    bars.push_back(average);
  }
  for (BarRates& bar : bars) {
    blend(bar, average, static_cast<float>(tuning.commonShare));
  }
  std::vector<BarRates> written = tabBars(beats, library);
  for (BarRates& bar : written) {
    blend(bar, average, static_cast<float>(tuning.tabCommonShare));
  }
  // Real playing in the other metres is scarce, so there the library counts as much as the fitted bars.
  const double writtenPrior = written.empty() ? 0 : (beats == kCommonBeats ? tuning.libraryPrior : 0.5);
  scalePriors(bars, 1 - writtenPrior);
  scalePriors(written, writtenPrior);
  bars.insert(bars.end(), written.begin(), written.end());
  scalePriors(bars, 1 - tuning.echoPrior);
  bars.insert(bars.begin(), average);
  bars.front().prior = tuning.echoPrior;
  for (BarRates& bar : bars) {
    shareWithKin(bar, static_cast<float>(tuning.kinShare));
  }
  return bars;
}

} // namespace sideman::follow
