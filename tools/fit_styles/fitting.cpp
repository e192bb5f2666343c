#include "fitting.hpp"

#include "band/ears/groove_memory.hpp"
#include "idioms.hpp"
#include "network/eigen_view.hpp"
#include "support/styles/genres.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace sideman::test {
namespace {

constexpr int kHearingsOfATake = 20;
constexpr double kTextbookShare = 0.35;
/// By StyleFamily: how often it is drawn. Rock is the most varied, and jazz the least.
constexpr std::array<double, kStyleFamilyCount> kFamilyWeights{1.9, 1, 0.7, 1, 0.1};

constexpr float kLeastSpread =
    0.1F; ///< Added to each feature's, so that a rare drum does not count for too much.
/// How many features of each kind GrooveMemory gives, in order, and how much each counts.
constexpr std::array<std::pair<int, float>, 4> kFeatureKinds{{
    {318, 1}, // Strokes, forces, timing and accents.
    {24, 2}, // Accent spectra.
    {6, 2}, // Bands of tempo.
    {1, 5}, // Tempo.
}};

constexpr int kUpdates = 2000;
constexpr int kWarmingUpdates = 30;
constexpr int kBatch = 128;
constexpr float kLearningRate = 3e-3F;
constexpr float kWeightDecay = 0.05F;
constexpr float kDropout = 0.5F; ///< Of the features.
/// An example is blended with another, by half of a random share to this power.
constexpr double kBlendRarity = 4;

constexpr int kFeatures = GrooveMemory::kFeatureCount;

/// Draws examples so that each family, and the textbook, has its share.
class ExampleUrn {
public:
  void add(std::vector<Example> examples, double share) {
    std::array<double, kStyleFamilyCount> counts{};
    for (const Example& example : examples) {
      counts[familyOf(example)] += 1;
    }
    for (Example& example : examples) {
      const std::size_t family = familyOf(example);
      totals_.push_back((totals_.empty() ? 0 : totals_.back()) +
                        share * kFamilyWeights[family] / counts[family]);
      examples_.push_back(std::move(example));
    }
  }

  const Example& draw(Dice& dice) const {
    return examples_[std::ranges::lower_bound(totals_, dice.share() * totals_.back()) - totals_.begin()];
  }

private:
  static std::size_t familyOf(const Example& example) {
    return static_cast<std::size_t>(example.style->family);
  }

  std::vector<Example> examples_;
  std::vector<double> totals_; ///< Of the weights so far.
};

Eigen::Map<const Eigen::VectorXf> featuresOf(const Example& example) {
  return {example.features.data(), kFeatures};
}

/// Makes the features' mean 0, and their variance 1 on average.
struct Standard {
  Standard(const ExampleUrn& urn, Dice& dice) {
    constexpr int kSample = 8000;
    Eigen::MatrixXf sample(kFeatures, kSample);
    for (int index = 0; index < kSample; ++index) {
      sample.col(index) = featuresOf(urn.draw(dice));
    }
    mean = sample.rowwise().mean();
    const Eigen::ArrayXf spread = (sample.colwise() - mean).array().square().rowwise().mean().sqrt();
    scale = (spread + kLeastSpread).inverse();
    int first = 0;
    for (const auto& [count, weight] : kFeatureKinds) {
      scale.segment(std::exchange(first, first + count), count) *= weight;
    }
    scale /= std::sqrt((scale.array() * spread).square().mean());
  }

  Eigen::VectorXf mean;
  Eigen::VectorXf scale;
};

/// Kingma and Ba's Adam, with the weights' decay apart from the gradient.
class Adam {
public:
  explicit Adam(Matrix& weights)
      : weights_(weights), mean_(Eigen::ArrayXXf::Zero(weights.rows(), weights.columns())), square_(mean_) {}

  void update(const Eigen::MatrixXf& gradient) {
    const auto done = static_cast<float>(++updates_);
    const float rate = kLearningRate * std::min(1.0F, done / kWarmingUpdates) * (1 - done / kUpdates);
    mean_ += 0.1F * (gradient.array() - mean_);
    square_ += std::max(0.01F, 1 / done) * (gradient.array().square() - square_);
    view(weights_) *= 1 - rate * kWeightDecay;
    view(weights_).array() -= rate * mean_ / (square_.sqrt() + 1e-7F);
  }

private:
  Matrix& weights_;
  Eigen::ArrayXXf mean_;
  Eigen::ArrayXXf square_;
  int updates_ = 0;
};

struct Batch {
  Eigen::MatrixXf inputs = Eigen::MatrixXf::Ones(kFeatures + 1, kBatch);
  Eigen::MatrixXf targets = Eigen::MatrixXf::Zero(kHeardStyles.size(), kBatch);
};

Batch drawBatch(const ExampleUrn& urn, const Standard& standard, Dice& dice) {
  Batch batch;
  for (int index = 0; index < kBatch; ++index) {
    const Example& one = urn.draw(dice);
    const Example& other = urn.draw(dice);
    const auto blend = static_cast<float>(std::pow(dice.share(), kBlendRarity) / 2);
    batch.targets(one.style - kHeardStyles.data(), index) += 1 - blend;
    batch.targets(other.style - kHeardStyles.data(), index) += blend;
    auto inputs = batch.inputs.col(index).head(kFeatures);
    inputs = ((1 - blend) * featuresOf(one) + blend * featuresOf(other) - standard.mean)
                 .cwiseProduct(standard.scale);
    for (float& input : inputs) {
      input *= static_cast<float>(!dice.chance(kDropout)) / (1 - kDropout);
    }
  }
  return batch;
}

/// Lowers the cross-entropy.
StyleModel train(const ExampleUrn& urn, Dice& dice) {
  constexpr int kHidden = StyleModel::kHiddenUnits;
  const Standard standard(urn, dice);
  StyleModel model = StyleModel::zeros();
  std::ranges::generate(model.entry.values(),
                        [&] { return static_cast<float>(dice.normal(0.5 / std::sqrt(kFeatures))); });
  auto entry = view(model.entry);
  const auto exit = view(model.exit);
  Adam entryAdam(model.entry);
  Adam exitAdam(model.exit);
  Eigen::MatrixXf hidden = Eigen::MatrixXf::Ones(kHidden + 1, kBatch);
  for (int update = 0; update < kUpdates; ++update) {
    const Batch batch = drawBatch(urn, standard, dice);
    hidden.topRows(kHidden) = (entry * batch.inputs).cwiseMax(0);
    Eigen::MatrixXf errors = exit * hidden;
    for (auto column : errors.colwise()) {
      column = (column.array() - column.maxCoeff()).exp();
      column /= column.sum();
    }
    errors = (errors - batch.targets) / kBatch;
    const Eigen::MatrixXf blame = (exit.transpose() * errors).cwiseProduct(hidden.cwiseSign());
    exitAdam.update(errors * hidden.transpose());
    entryAdam.update(blame.topRows(kHidden) * batch.inputs.transpose());
  }
  // The model takes the features as they come.
  entry.leftCols(kFeatures) *= standard.scale.asDiagonal();
  entry.col(kFeatures) -= entry.leftCols(kFeatures) * standard.mean;
  return model;
}

} // namespace

StyleModel fitStyleModel(const std::vector<GrooveTake>& takes) {
  Dice dice(1, 0);
  std::vector<Example> real;
  for (const GrooveTake& take : takes) {
    std::ranges::move(examplesOf({styleOfGenre(take.style), placedOnTheClick(take)}, kHearingsOfATake, dice),
                      std::back_inserter(real));
  }
  std::vector<Example> textbook;
  for (const Lesson& lesson : textbookLessons()) {
    std::ranges::move(examplesOf(lesson, 2, dice), std::back_inserter(textbook));
  }
  ExampleUrn urn;
  urn.add(std::move(real), 1 - kTextbookShare);
  urn.add(std::move(textbook), kTextbookShare);
  return train(urn, dice);
}

} // namespace sideman::test
