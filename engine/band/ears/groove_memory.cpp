#include "band/ears/groove_memory.hpp"

#include "basics/wrapped.hpp"
#include "music/bar_sketch.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <span>

namespace sideman {
namespace {

constexpr int kBeatsRemembered = 64;
constexpr int kLongestGapInGroove = 2; ///< Beats. A longer silence is a rest, and says nothing.
constexpr int kGhostBelow = 60;
/// Distances between bars. A new groove is this far from the old, and its own two bars are this share of
/// that.
constexpr double kNewGrooveDistance = 0.22;
constexpr double kNewGrooveSteadiness = 0.4;
constexpr double kMiddleTempo = 110;
/// In the logarithm of the tempo over that.
constexpr std::array<double, 6> kTempoBands{-0.5, -0.28, -0.06, 0.16, 0.38, 0.6};
constexpr double kTempoBandWidth = 0.22;
/// These keep a ratio calm when a drum is hardly played.
constexpr float kFaintForce = 0.1F;
constexpr float kFaintEnergy = 0.02F;

constexpr int kBarSteps = GrooveMemory::kBeats * BarSketch::kStepsPerBeat;
constexpr std::array kLeadingFamilies{DrumFamily::Kick, DrumFamily::Snare, DrumFamily::Cymbal};

/// One drum or family through a bar.
using Lane = std::array<float, kBarSteps>;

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

float sumOf(const Lane& lane) {
  return std::reduce(lane.begin(), lane.end());
}

/// The bar folded into two beats, one beat and one step.
void addFolds(const Lane& lane, std::vector<float>& features) {
  for (const int length : {kBarSteps / 2, kBarSteps / 4, 1}) {
    for (int step = 0; step < length; ++step) {
      float sum = 0;
      for (int at = step; at < kBarSteps; at += length) {
        sum += lane[at];
      }
      features.push_back(std::sqrt(sum * static_cast<float>(length) / kBarSteps));
    }
  }
}

/// Each stroke beside the hardest, which is the same for a light hand and a heavy one.
void addAccents(const Lane& forces, std::vector<float>& features) {
  const float hardest = std::ranges::max(forces) + kFaintForce / 2;
  for (const float force : forces) {
    features.push_back(force / hardest);
  }
}

/// How strongly the accents come round once, twice and up to eight times in a bar. A clave or a backbeat
/// shows in this wherever the bar is taken to start.
void addAccentSpectrum(const Lane& forces, std::vector<float>& features) {
  const float energy = std::inner_product(forces.begin(), forces.end(), forces.begin(), kFaintEnergy);
  for (int cycles = 1; cycles <= kBarSteps / 2; ++cycles) {
    const auto turn =
        std::polar(1.0F, 2 * std::numbers::pi_v<float> * static_cast<float>(cycles) / kBarSteps);
    std::complex<float> sum;
    for (const float force : forces) {
      sum = sum * turn + force * force;
    }
    features.push_back(std::abs(sum) / energy);
  }
}

void addTempo(Tempo tempo, std::vector<float>& features) {
  const double speed = std::log(tempo.bpm / kMiddleTempo);
  for (const double band : kTempoBands) {
    features.push_back(static_cast<float>(std::exp(-std::pow((speed - band) / kTempoBandWidth, 2))));
  }
  features.push_back(static_cast<float>(speed));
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

std::vector<float> GrooveMemory::features() const {
  const int first = std::max(beats() - kBeats, 0);
  const Bar strokes = meanBar(first, beats());
  const Bar forces = meanBar(first, beats(), &Beat::forces);
  std::array<Lane, kDrumGroupCount> struck{};
  std::array<Lane, kDrumFamilyCount> familyStruck{};
  std::array<Lane, kDrumFamilyCount> familyForces{};
  std::vector<float> features;
  for (int row = 0; row < kDrumGroupCount; ++row) {
    const auto family = static_cast<std::size_t>(familyOfRow(row));
    float force = 0;
    for (int step = 0; step < kBarSteps; ++step) {
      struck[row][step] = strokes[step / kSteps][row][step % kSteps];
      familyStruck[family][step] += struck[row][step];
      familyForces[family][step] += forces[step / kSteps][row][step % kSteps];
      force += forces[step / kSteps][row][step % kSteps];
    }
    addFolds(struck[row], features);
    features.push_back((force + kFaintForce) / (sumOf(struck[row]) + 2 * kFaintForce));
  }
  for (const DrumFamily family : {DrumFamily::Snare, DrumFamily::Cymbal}) {
    addFolds(familyStruck[static_cast<std::size_t>(family)], features);
  }
  for (const Lane& lane : std::span(familyForces).first(static_cast<std::size_t>(DrumFamily::Other))) {
    features.insert(features.end(), lane.begin(), lane.end());
  }
  for (std::size_t kind = 0; kind < Beat{}.timing.size(); ++kind) {
    for (int place = 0; place < kPlacesPerBeat; ++place) {
      float sum = 0;
      for (int index = first; index < beats(); ++index) {
        sum += beats_[index].timing[kind][place];
      }
      features.push_back(std::sqrt(sum / static_cast<float>(beats() - first)));
    }
  }
  for (const DrumFamily family : kLeadingFamilies) {
    addAccents(familyForces[static_cast<std::size_t>(family)], features);
  }
  for (const DrumFamily family : kLeadingFamilies) {
    addAccentSpectrum(familyForces[static_cast<std::size_t>(family)], features);
  }
  addTempo(tempo_, features);
  return features;
}

} // namespace sideman
