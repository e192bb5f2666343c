#include "fitting.hpp"

#include "band/ears/groove_memory.hpp"
#include "basics/dice.hpp"
#include "support/styles/genres.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>

namespace sideman::test {
namespace {

constexpr int kExcerptsPerTake = 6;
constexpr std::array<int, 5> kExcerptBeats{4, 7, 14, 26,
                                           44}; ///< An excerpt is described after each of these.
constexpr int kBarsPerCentre = 12;
constexpr int kMostCentresPerTake = 2;

/// The kernel is exp(-this) at the mean distance between two grooves.
constexpr double kSharpness = 2.3;
constexpr double kRidge = 1;
constexpr double kLeastSpread =
    0.1; ///< Added to each feature's, so that a rare drum does not count for too much.
/// How many features of each kind GrooveMemory gives, in order, and how much each counts.
constexpr std::array<std::pair<int, double>, 7> kFeatureKinds{{
    {48, 0.5}, // The whole bar.
    {156, 1}, // Folded into two beats, one and a step.
    {10, 1.5}, // Steadiness.
    {24, 1}, // Timing.
    {10, 0.7}, // Velocities.
    {24, 2}, // Accent spectra.
    {1, 5}, // Tempo.
}};
/// By StyleFamily: the weight of all its takes together.
constexpr std::array<double, kStyleFamilyCount> kFamilyWeights{1, 1, 1, 1, 0.15};
/// An example weighs its style's number of examples to the minus this, so that rare styles are heard at all.
constexpr double kRareStyleLift = 0.25;
constexpr double kWeightOfAFamily = 1000;

/// Standard deviations of a Manner: the first two of its logarithm, and the last in beats.
constexpr double kSpeedSpread = 0.05;
constexpr double kForceSpread = 0.1;
constexpr double kLatenessSpread = 0.01;

struct Example {
  std::vector<float> features;
  std::size_t style = 0;
  double weight = 1;
};

/// Another drummer would play it a little faster or slower, harder or softer, and ahead or behind.
struct Manner {
  double speed = 1;
  double force = 1;
  Beats lateness;
};

/// The features after each of `lengths` beats from `from`, as far as the take goes.
std::vector<std::vector<float>> describe(const std::vector<PlacedHit>& hits, Beats from,
                                         std::span<const int> lengths, const Manner& manner) {
  std::vector<std::vector<float>> described;
  GrooveMemory memory;
  int beats = 0;
  for (PlacedHit placed : hits) {
    if (placed.place < from - 0.1_beats || described.size() == lengths.size()) {
      continue;
    }
    placed.place += manner.lateness;
    placed.tempo.bpm *= manner.speed;
    placed.hit.velocity = std::clamp(static_cast<int>(placed.hit.velocity * manner.force), 1, 127);
    if (memory.hear(placed) && ++beats == lengths[described.size()]) {
      described.push_back(memory.features());
    }
  }
  if (described.empty() && memory.beats() > 0) {
    described.push_back(memory.features());
  }
  return described;
}

void balance(std::vector<Example>& examples) {
  StyleScores ofStyle{};
  std::array<double, kStyleFamilyCount> ofFamily{};
  const auto familyOf = [](const Example& example) {
    return static_cast<std::size_t>(kHeardStyles[example.style].family);
  };
  for (const Example& example : examples) {
    ofStyle[example.style] += 1;
  }
  for (Example& example : examples) {
    example.weight = std::pow(ofStyle[example.style], -kRareStyleLift);
    ofFamily[familyOf(example)] += example.weight;
  }
  for (Example& example : examples) {
    example.weight *= kFamilyWeights[familyOf(example)] / ofFamily[familyOf(example)] * kWeightOfAFamily;
  }
}

Matrix scalesFor(const std::vector<Example>& examples) {
  Matrix scales(GrooveMemory::kFeatureCount, 1);
  std::vector<double> weights;
  for (const auto& [count, weight] : kFeatureKinds) {
    weights.insert(weights.end(), count, weight);
  }
  double apart = 0;
  for (int feature = 0; feature < scales.rows(); ++feature) {
    double mean = 0;
    double square = 0;
    for (const Example& example : examples) {
      const double value = example.features.at(feature);
      mean += value / static_cast<double>(examples.size());
      square += value * value / static_cast<double>(examples.size());
    }
    const double spread = std::sqrt(std::max(0.0, square - mean * mean));
    const double scale = weights.at(feature) / (spread + kLeastSpread);
    scales(feature, 0) = static_cast<float>(scale);
    apart += 2 * scale * scale * spread * spread;
  }
  for (float& scale : scales.values()) {
    scale *= static_cast<float>(std::sqrt(kSharpness / apart));
  }
  return scales;
}

/// Least squares, with the kernel between the centres as the penalty.
Matrix weightsFor(const StyleModel& model, const std::vector<std::vector<float>>& centres,
                  const std::vector<Example>& examples) {
  const int count = model.centres.columns();
  const auto nearnessOf = [&](const std::vector<float>& features) -> Eigen::VectorXd {
    const std::vector<float> near = model.nearness(features);
    return Eigen::Map<const Eigen::VectorXf>(near.data(), count).cast<double>();
  };
  Eigen::MatrixXd design(count, examples.size());
  Eigen::MatrixXd targets = Eigen::MatrixXd::Zero(count, kHeardStyles.size());
  for (int index = 0; index < design.cols(); ++index) {
    const Example& example = examples[index];
    design.col(index) = std::sqrt(example.weight) * nearnessOf(example.features);
    targets.col(static_cast<int>(example.style)) += std::sqrt(example.weight) * design.col(index);
  }
  Eigen::MatrixXd normal = design * design.transpose();
  for (int centre = 0; centre < count; ++centre) {
    normal.col(centre) += kRidge * nearnessOf(centres[centre]);
    normal(centre, centre) += kRidge * 1e-2;
  }
  const Eigen::MatrixXd solved = normal.llt().solve(targets);
  Matrix weights(kHeardStyles.size(), count);
  Eigen::Map<Eigen::MatrixXf>(weights.values().data(), weights.rows(), count) =
      solved.transpose().cast<float>();
  return weights;
}

} // namespace

std::vector<PlacedHit> placedOnTheClick(const GrooveTake& take) {
  const Beats bar = take.metre.bar();
  const Beats start = bar * std::floor((take.tempo.beatsIn(take.hits.front().time) + 0.25_beats) / bar);
  std::vector<PlacedHit> placed;
  placed.reserve(take.hits.size());
  for (const Hit& hit : take.hits) {
    placed.push_back({hit, take.tempo.beatsIn(hit.time) - start, 0_s, take.metre, take.tempo, true});
  }
  // A follower goes by the drummer, who may sit ahead of the click or behind it.
  std::vector<double> offsets{0};
  for (const PlacedHit& each : placed) {
    if (const double offset = std::remainder(each.place.value, 1); std::abs(offset) < 0.125) {
      offsets.push_back(offset);
    }
  }
  std::ranges::sort(offsets);
  for (PlacedHit& each : placed) {
    each.place -= Beats{offsets[offsets.size() / 2]};
  }
  return placed;
}

StyleModel fitStyleModel(const std::vector<GrooveTake>& takes) {
  Dice dice(1, 0);
  std::vector<Example> examples;
  std::vector<std::vector<float>> centres;
  for (const GrooveTake& take : takes) {
    const std::vector<PlacedHit> hits = placedOnTheClick(take);
    const auto bars = static_cast<int>(hits.back().place / take.metre.bar());
    const auto style = static_cast<std::size_t>(styleOfGenre(take.style) - kHeardStyles.data());
    for (int excerpt = 0; excerpt < std::clamp(bars / 2, 1, kExcerptsPerTake); ++excerpt) {
      const Beats from = take.metre.bar() * (excerpt < 2 ? 0 : dice.below(bars - 4));
      const Manner manner{std::exp(dice.normal(kSpeedSpread)), std::exp(dice.normal(kForceSpread)),
                          Beats{dice.normal(kLatenessSpread)}};
      for (std::vector<float>& features : describe(hits, from, kExcerptBeats, manner)) {
        examples.push_back({std::move(features), style});
      }
    }
    const int count = std::clamp(bars / kBarsPerCentre, 1, kMostCentresPerTake);
    const std::array<int, 1> length{std::min(bars, kBarsPerCentre) * GrooveMemory::kBeats - 1};
    for (int centre = 0; centre < count; ++centre) {
      const int firstBar = centre * bars / count;
      std::ranges::move(describe(hits, take.metre.bar() * firstBar, length, {}), std::back_inserter(centres));
    }
  }
  balance(examples);
  StyleModel model{scalesFor(examples),
                   Matrix(GrooveMemory::kFeatureCount, static_cast<int>(centres.size()))};
  for (int centre = 0; centre < model.centres.columns(); ++centre) {
    std::ranges::transform(centres[centre], model.scales.values(), model.centres.column(centre).begin(),
                           std::multiplies{});
  }
  model.weights = weightsFor(model, centres, examples);
  return model;
}

} // namespace sideman::test
