#include "coach/periodicity.hpp"

#include "coach/performance.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <complex>
#include <numbers>

namespace sideman {
namespace {

constexpr Seconds kOneOnset{0.025};
constexpr std::size_t kShortWindow = 40; ///< Onsets. Short windows allow for drift, and long ones for jitter.
constexpr std::size_t kLongWindow = 120;
constexpr double kSlowestPulse = 0.7; ///< Hertz.
constexpr double kFastestPulse = 12;
constexpr double kMostFrequencies = 2000;
constexpr double kPeakOfChance = 2; ///< Random hits stay below this times the logarithm of a window's size...
constexpr double kPeakOfChanceSpread = 4; ///< ...plus this over the root of the number of windows.

struct WeightedOnset {
  Seconds time;
  double weight = 1;
};

/// Random onsets give about 1 at each frequency, and even ones give their number.
double highestPeak(std::span<const WeightedOnset> onsets) {
  const double span = (onsets.back().time - onsets.front().time).value;
  const double steps = std::clamp(4 * span * (kFastestPulse - kSlowestPulse), 1.0, kMostFrequencies);
  std::vector<std::complex<double>> spectrum(static_cast<std::size_t>(steps));
  double energy = 0;
  for (const WeightedOnset& onset : onsets) {
    const double turn = 2 * std::numbers::pi * (onset.time - onsets.front().time).value;
    const std::complex<double> step = std::polar(1.0, turn * (kFastestPulse - kSlowestPulse) / steps);
    std::complex<double> wave = std::polar(onset.weight, turn * kSlowestPulse);
    for (std::complex<double>& sum : spectrum) {
      sum += wave;
      wave *= step;
    }
    energy += onset.weight * onset.weight;
  }
  return std::norm(std::ranges::max(spectrum, {}, [](std::complex<double> sum) { return std::norm(sum); })) /
         energy;
}

double peaksOverChance(std::span<const WeightedOnset> onsets, std::size_t leastInAWindow) {
  const std::size_t windows = std::max<std::size_t>(onsets.size() / leastInAWindow, 1);
  const std::size_t size = onsets.size() / windows;
  double peaks = 0;
  for (std::size_t window = 0; window < windows; ++window) {
    peaks += highestPeak(onsets.subspan(window * size, size));
  }
  const auto count = static_cast<double>(windows);
  return peaks / count /
         (kPeakOfChance * std::log(static_cast<double>(size) + 1) + kPeakOfChanceSpread / std::sqrt(count));
}

double periodicityTogether(std::span<const Hit> hits) {
  std::vector<WeightedOnset> onsets;
  for (const Hit& hit : hits) {
    if (!onsets.empty() && hit.time - onsets.back().time < kOneOnset) {
      onsets.back().weight = 1.5; // Drums that sound together mark the pulse best.
    } else {
      onsets.push_back({hit.time});
    }
  }
  if (onsets.empty()) {
    return 0;
  }
  return std::max(peaksOverChance(onsets, kShortWindow), peaksOverChance(onsets, kLongWindow));
}

} // namespace

double periodicity(std::span<const Hit> hits) {
  // Jitter blurs a fast pulse, but leaves the slow one of the backbeat or the kick.
  double highest = periodicityTogether(hits);
  for (const Drum drum : {Drum::Snare, Drum::Kick}) {
    std::vector<Hit> alone;
    std::ranges::copy_if(hits, std::back_inserter(alone), [=](const Hit& hit) { return hit.drum == drum; });
    highest = std::max(highest, periodicityTogether(alone));
  }
  return highest;
}

void requirePulse(std::span<const Hit> hits) {
  requireEnoughHits(hits);
  if (periodicity(hits) <= 1) {
    throw Error("the take has no steady pulse");
  }
}

} // namespace sideman
