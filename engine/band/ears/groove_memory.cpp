#include "band/ears/groove_memory.hpp"

#include "basics/wrapped.hpp"
#include "music/bar_sketch.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace sideman {
namespace {

constexpr int kBeatsRemembered = 48;
constexpr int kLongestGapInGroove = 2; ///< Beats. A longer silence is a rest, and says nothing.
constexpr int kGhostBelow = 60;
/// Distances between bars. A new groove is this far from the old, and its own two bars are this share of
/// that.
constexpr double kNewGrooveDistance = 0.22;
constexpr double kNewGrooveSteadiness = 0.4;
constexpr double kMiddleTempo = 110;
constexpr float kMiddleVelocity = 64;

int rowOf(Drum drum, int velocity) {
  const DrumGroup group = drum == Drum::Other ? DrumGroup::Tom : groupOf(drum);
  return static_cast<int>(group == DrumGroup::Snare && velocity < kGhostBelow ? DrumGroup::Other : group);
}

DrumFamily familyOfRow(int row) {
  const auto group = static_cast<DrumGroup>(row);
  return group == DrumGroup::Other ? DrumFamily::Snare : familyOf(group);
}

bool isCymbalRow(int row) {
  return familyOfRow(row) == DrumFamily::Cymbal;
}

} // namespace

bool GrooveMemory::hear(const PlacedHit& placed) {
  const Beats position = placed.place + placed.tempo.beatsIn(placed.lateness);
  const auto number = static_cast<int>(std::floor((position - BarSketch::kEarliestInBeat).value));
  const bool next = open_ && number != open_->number && number != open_->number - 1;
  if (next) {
    keep(*open_);
    for (int empty = open_->number + 1; empty < number && number - open_->number <= kLongestGapInGroove + 1;
         ++empty) {
      keep({empty});
    }
  }
  if (next || !open_) {
    open_ = Beat{number};
  }
  tempo_ = placed.tempo;
  const Beats inBeat = position - Beats{static_cast<double>(number)};
  const int row = rowOf(placed.hit.drum, placed.hit.velocity);
  const int step = wrapped(BarSketch::stepAt(inBeat), kSteps);
  open_->strokes[row][step] += 1;
  open_->forces[row][step] =
      std::max(open_->forces[row][step], static_cast<float>(placed.hit.velocity) / 127);
  open_->timing[isCymbalRow(row) ? 1 : 0]
               [wrapped(static_cast<int>(std::lround(inBeat.value * kPlacesPerBeat)), kPlacesPerBeat)] += 1;
  open_->velocities[row] += static_cast<float>(placed.hit.velocity);
  return next;
}

void GrooveMemory::keep(const Beat& beat) {
  beats_.push_back(beat);
  const int recent = beats() - 2 * kBeats;
  int forgotten = beats() - kBeatsRemembered;
  if (recent >= 3 * kBeats) {
    const double change = distance(meanBar(0, recent), meanBar(recent, beats()));
    const double unsteadiness = distance(meanBar(recent, recent + kBeats), meanBar(recent + kBeats, beats()));
    forgotten =
        change > kNewGrooveDistance && unsteadiness < kNewGrooveSteadiness * change ? recent : forgotten;
  }
  beats_.erase(beats_.begin(), beats_.begin() + std::max(forgotten, 0));
}

GrooveMemory::Bar GrooveMemory::meanBar(int first, int last, Strokes Beat::*measure) const {
  Bar bar{};
  std::array<float, kBeats> counts{};
  for (int index = first; index < last; ++index) {
    const int beat = wrapped(beats_[index].number, kBeats);
    counts[beat] += 1;
    for (int row = 0; row < kDrumGroupCount; ++row) {
      for (int step = 0; step < kSteps; ++step) {
        float& mean = bar[beat][row][step];
        mean += (std::min((beats_[index].*measure)[row][step], 1.0F) - mean) / counts[beat];
      }
    }
  }
  // A beat that has not been heard yet is most like the one half a bar away.
  for (int beat = 0; beat < kBeats; ++beat) {
    bar[beat] = counts[beat] > 0 ? bar[beat] : bar[(beat + 2) % kBeats];
  }
  return bar;
}

/// The share of their strokes in which two bars differ.
double GrooveMemory::distance(const Bar& one, const Bar& other) {
  double apart = 0;
  double all = 1e-9;
  for (int beat = 0; beat < kBeats; ++beat) {
    for (int row = 0; row < kDrumGroupCount; ++row) {
      for (int step = 0; step < kSteps; ++step) {
        apart += std::abs(one[beat][row][step] - other[beat][row][step]);
        all += one[beat][row][step] + other[beat][row][step];
      }
    }
  }
  return apart / all;
}

double GrooveMemory::likeness(const Pattern& pattern) const {
  if (pattern.metre.beatsPerBar() != kBeats) {
    return 0;
  }
  Bar written{};
  for (const Stroke& stroke : pattern.strokes) {
    const int step = wrapped(BarSketch::stepAt(stroke.at), kBeats * kSteps);
    written[step / kSteps][rowOf(stroke.drum, stroke.velocity)][step % kSteps] +=
        (stroke.optional ? 0.5F : 1.0F) / static_cast<float>(pattern.bars);
  }
  return 1 - distance(meanBar(0, beats()), written);
}

/// For the kick, the snare and the cymbals: how strongly the accents come round once, twice and up to eight
/// times in a bar. A clave or a backbeat shows in this wherever the bar is taken to start.
void GrooveMemory::addAccentSpectra(std::vector<float>& features) const {
  constexpr int kBarSteps = kBeats * kSteps;
  constexpr float kFaintEnergy = 0.02F;
  const Bar forces = meanBar(0, beats(), &Beat::forces);
  for (const DrumFamily family : {DrumFamily::Kick, DrumFamily::Snare, DrumFamily::Cymbal}) {
    std::array<float, kBarSteps> energies{};
    for (int step = 0; step < kBarSteps; ++step) {
      for (int row = 0; row < kDrumGroupCount; ++row) {
        energies[step] += familyOfRow(row) == family ? forces[step / kSteps][row][step % kSteps] : 0;
      }
      energies[step] *= energies[step];
    }
    for (int cycles = 1; cycles <= kBarSteps / 2; ++cycles) {
      std::complex<float> sum;
      for (int step = 0; step < kBarSteps; ++step) {
        sum += std::polar(energies[step],
                          2 * std::numbers::pi_v<float> * static_cast<float>(cycles * step) / kBarSteps);
      }
      features.push_back(std::abs(sum) / std::reduce(energies.begin(), energies.end(), kFaintEnergy));
    }
  }
}

std::vector<float> GrooveMemory::features() const {
  constexpr int kCymbals = kDrumGroupCount;
  constexpr int kBackbeats = kDrumGroupCount + 1;
  const Bar bar = meanBar(0, beats());
  std::array<std::array<float, std::size_t{kBeats} * kSteps>, kDrumGroupCount + 2> rows{};
  for (int step = 0; step < kBeats * kSteps; ++step) {
    for (int row = 0; row < kDrumGroupCount; ++row) {
      rows[row][step] = bar[step / kSteps][row][step % kSteps];
      rows[kCymbals][step] += isCymbalRow(row) ? rows[row][step] : 0;
      rows[kBackbeats][step] +=
          familyOf(static_cast<DrumGroup>(row)) == DrumFamily::Snare ? rows[row][step] : 0;
    }
  }
  std::vector<float> features;
  const auto addFolded = [&](int row, int length) {
    for (int step = 0; step < length; ++step) {
      float sum = 0;
      for (int at = step; at < kBeats * kSteps; at += length) {
        sum += rows[row][at];
      }
      features.push_back(std::sqrt(sum * static_cast<float>(length) / (kBeats * kSteps)));
    }
  };
  for (const int row : {static_cast<int>(DrumGroup::Kick), kBackbeats, kCymbals}) {
    addFolded(row, kBeats * kSteps);
  }
  for (int row = 0; row < std::ssize(rows); ++row) {
    for (const int length : {2 * kSteps, kSteps, 1}) {
      addFolded(row, length);
    }
  }
  for (int row = 0; row < kDrumGroupCount; ++row) { // Near 1 if the drum is on the same steps in every bar.
    features.push_back(std::inner_product(rows[row].begin(), rows[row].end(), rows[row].begin(), 0.0F) /
                       std::reduce(rows[row].begin(), rows[row].end(), 0.5F));
  }
  Beat sum;
  std::array<float, kDrumGroupCount> struck{};
  for (const Beat& beat : beats_) {
    for (int row = 0; row < kDrumGroupCount; ++row) {
      sum.velocities[row] += beat.velocities[row];
      struck[row] += std::reduce(beat.strokes[row].begin(), beat.strokes[row].end());
    }
    for (int place = 0; place < 2 * kPlacesPerBeat; ++place) {
      sum.timing[place % 2][place / 2] += beat.timing[place % 2][place / 2] / static_cast<float>(beats());
    }
  }
  for (const auto& timing : sum.timing) {
    std::ranges::transform(timing, std::back_inserter(features),
                           [](float share) { return std::sqrt(share); });
  }
  for (int row = 0; row < kDrumGroupCount; ++row) {
    features.push_back((sum.velocities[row] + kMiddleVelocity) / (struck[row] + 1) / 127);
  }
  addAccentSpectra(features);
  features.push_back(static_cast<float>(std::log(tempo_.bpm / kMiddleTempo)));
  return features;
}

} // namespace sideman
