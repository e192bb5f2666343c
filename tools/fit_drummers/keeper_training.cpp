#include "keeper_training.hpp"

#include "follow/bar_filter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

namespace sideman::fit {
namespace {

using Eigen::MatrixXf;
using follow::BarFilter;
using follow::kKeptBeats;
using follow::layerOf;

constexpr int kKeeperSteps = 2500;
constexpr int kLessonsPerStep = 24;
constexpr float kKeeperRate = 0.006F;
constexpr float kKeeperDecay = 0.15F;
constexpr double kForgiveness = 0.02; ///< Added to a chance before its logarithm. Some takes are misnumbered.
constexpr double kSlippedWeight = 0.8; ///< More mends slips sooner, and finds more that never happened.
constexpr double kRecountChance = 0.15;
constexpr float kFirstSlipLogit = -6;
constexpr int kUnits = KeeperWeights::kUnits;

/// The slope of the loss on the network's outputs, with four columns for each beat.
MatrixXf outputSlopes(const std::vector<BarFilter::Step>& steps, const Lesson& lesson) {
  MatrixXf slopes(kKeptBeats, kKeptBeats * steps.size());
  BarFilter::Chances onNext = BarFilter::Chances::Zero();
  for (auto beat = std::ssize(steps) - 1; beat >= 0; --beat) {
    const BarFilter::Step& step = steps[beat];
    if (const int truth = lesson.nextNumbers[beat]; truth != follow::kNoNumber) {
      double chance = kForgiveness;
      for (int from = 0; from < kKeptBeats; ++from) {
        chance += step.after[from] * step.skips(BarFilter::skipped(from, truth), from);
      }
      onNext[truth] -= (lesson.kind == Lesson::Slipped ? kSlippedWeight : 1) / chance;
    }
    BarFilter::Chances onAfter = BarFilter::Chances::Zero();
    auto slope = slopes.middleCols<kKeptBeats>(kKeptBeats * beat);
    for (int from = 0; from < kKeptBeats; ++from) {
      for (int to = 0; to < kKeptBeats; ++to) {
        onAfter[from] += step.skips(BarFilter::skipped(from, to), from) * onNext[to];
      }
      for (int to = 0; to < kKeptBeats; ++to) {
        const int skip = BarFilter::skipped(from, to);
        slope(skip, from) =
            static_cast<float>(step.after[from] * step.skips(skip, from) * (onNext[to] - onAfter[from]));
      }
    }
    const BarFilter::Chances onLikelihood = step.after * (onAfter - (step.after * onAfter).sum());
    slope.row(0) = onLikelihood.cast<float>();
    onNext = onLikelihood / step.before;
  }
  return slopes;
}

/// Some drummers count in on what sounds like another beat, and the band must take their word for it.
Lesson recounted(Lesson lesson, std::mt19937& random) {
  if (lesson.beats.empty() || lesson.beats.front().counted == follow::kNoNumber ||
      !std::bernoulli_distribution{kRecountChance}(random)) {
    return lesson;
  }
  const int shift = std::array{1, 2, 2, 2, 2, 3}[random() % 6];
  const auto move = [&](int& number) {
    number = number == follow::kNoNumber ? number : (number + shift) % kKeptBeats;
  };
  std::ranges::for_each(lesson.nextNumbers, move);
  for (follow::HeardBeat& beat : lesson.beats) {
    move(beat.counted);
    move(beat.tracked);
  }
  return lesson;
}

/// AdamW.
class KeeperTrainer {
public:
  explicit KeeperTrainer(unsigned seed) : random_(seed) {
    for (const KeeperWeights::Layer layer :
         {KeeperWeights::kFirst, KeeperWeights::kSecond, KeeperWeights::kLast}) {
      std::normal_distribution<float> normal{0, layer.outputs == kUnits ? 0.15F : 0.03F};
      layerOf(weights_, layer).leftCols(layer.inputs) =
          MatrixXf::NullaryExpr(layer.outputs, layer.inputs, [&] { return normal(random_); });
      layerOf(decays_, layer).leftCols(layer.inputs).setConstant(kKeeperDecay);
    }
    layerOf(weights_, KeeperWeights::kLast).col(kUnits).tail<kKeptBeats - 1>().setConstant(kFirstSlipLogit);
  }

  const KeeperWeights& weights() const { return weights_; }
  std::mt19937& random() { return random_; }

  void learn(const Lesson& lesson) {
    BarFilter filter{weights_};
    steps_.clear();
    for (const follow::HeardBeat& beat : lesson.beats) {
      steps_.push_back(filter.hear(beat));
    }
    const MatrixXf second = sideBySide(&BarFilter::Step::second);
    const MatrixXf first = sideBySide(&BarFilter::Step::first);
    MatrixXf slopes = passBack(KeeperWeights::kLast, second, outputSlopes(steps_, lesson));
    slopes = passBack(KeeperWeights::kSecond, first, (second.array() > 0).select(slopes, 0));
    for (Eigen::Index column = 0; column < slopes.cols(); column += kKeptBeats) {
      auto beat = slopes.middleCols<kKeptBeats>(column);
      beat.topRows<kUnits>().colwise() += beat.bottomRows<kUnits>().rowwise().mean().eval();
    }
    addGradient(KeeperWeights::kFirst, sideBySide(&BarFilter::Step::cues),
                (first.topRows<kUnits>().array() > 0).select(slopes.topRows<kUnits>(), 0));
  }

  void update(float rate) {
    constexpr float kLongestGradient = 3; // Times the usual. One lesson's can be vast.
    const auto flat = [](KeeperWeights& table) {
      return Eigen::Map<Eigen::ArrayXf>(table.values.data(), std::ssize(table.values));
    };
    auto gradient = flat(gradient_);
    const float unbiased = 1 / (1 - std::pow(0.99F, static_cast<float>(++updates_)));
    if (updates_ > 10) {
      gradient *= std::min(1.0F, kLongestGradient *
                                     std::sqrt(unbiased * flat(variance_).sum() / gradient.square().sum()));
    }
    flat(mean_) += 0.1F * (gradient - flat(mean_));
    flat(variance_) += 0.01F * (gradient.square() - flat(variance_));
    flat(weights_) -=
        rate * (flat(mean_) / ((unbiased * flat(variance_)).sqrt() + 1e-3F) + flat(decays_) * flat(weights_));
    gradient.setZero();
  }

private:
  template <typename Part>
  MatrixXf sideBySide(Part BarFilter::Step::*part) const {
    MatrixXf all(Part::RowsAtCompileTime, kKeptBeats * steps_.size());
    for (std::size_t beat = 0; beat < steps_.size(); ++beat) {
      all.middleCols<kKeptBeats>(kKeptBeats * beat) = steps_[beat].*part;
    }
    return all;
  }

  void addGradient(KeeperWeights::Layer layer, const MatrixXf& inputs, const MatrixXf& slopes) {
    layerOf(gradient_, layer).leftCols(layer.inputs).noalias() += slopes * inputs.transpose();
    layerOf(gradient_, layer).col(layer.inputs) += slopes.rowwise().sum();
  }

  /// Also returns the slopes on the layer's inputs.
  MatrixXf passBack(KeeperWeights::Layer layer, const MatrixXf& inputs, const MatrixXf& slopes) {
    addGradient(layer, inputs, slopes);
    return layerOf(weights_, layer).leftCols(layer.inputs).transpose() * slopes;
  }

  std::mt19937 random_;
  KeeperWeights weights_;
  KeeperWeights decays_;
  KeeperWeights gradient_;
  KeeperWeights mean_;
  KeeperWeights variance_;
  std::vector<BarFilter::Step> steps_;
  int updates_ = 0;
};

} // namespace

KeeperWeights trainKeeper(const std::vector<Lesson>& lessons, int leftOut, unsigned seed) {
  KeeperTrainer trainer{seed};
  for (int step = 0; step < kKeeperSteps; ++step) {
    for (int learnt = 0; learnt < kLessonsPerStep;) {
      if (const Lesson& lesson = lessons[trainer.random()() % lessons.size()]; lesson.half != leftOut) {
        trainer.learn(recounted(lesson, trainer.random()));
        ++learnt;
      }
    }
    const float done = static_cast<float>(step) / static_cast<float>(kKeeperSteps);
    trainer.update(kKeeperRate * std::min(1.0F, 25 * done) * (1 - done));
  }
  return trainer.weights();
}

void reportKeeper(const KeeperWeights& weights, const std::vector<Lesson>& lessons, int half) {
  constexpr std::size_t kGraceBeats = 8;
  using ByKind = Eigen::Array<double, Lesson::kKinds, 1>;
  ByKind judged = ByKind::Zero();
  ByKind keeper = ByKind::Zero();
  ByKind tracker = ByKind::Zero();
  for (const Lesson& lesson : lessons) {
    BarFilter filter{weights};
    for (std::size_t beat = 0; lesson.half == half && beat < lesson.beats.size(); ++beat) {
      filter.hear(lesson.beats[beat]);
      const int truth = lesson.nextNumbers[beat];
      const int tracked = lesson.beats[beat].tracked;
      if (beat >= kGraceBeats && truth != follow::kNoNumber) {
        ++judged[lesson.kind];
        keeper[lesson.kind] += filter.chances()[truth] == filter.chances().maxCoeff() ? 1 : 0;
        tracker[lesson.kind] += tracked != follow::kNoNumber && (tracked + 1) % kKeptBeats == truth ? 1 : 0;
      }
    }
  }
  keeper /= judged;
  tracker /= judged;
  fmt::print("beats numbered rightly in half {}, by the keeper (and the tracker): cold {:.3f} ({:.3f}), "
             "counted {:.3f} "
             "({:.3f}), with a slip {:.3f} ({:.3f})\n",
             half, keeper[0], tracker[0], keeper[1], tracker[1], keeper[2], tracker[2]);
}

} // namespace sideman::fit
