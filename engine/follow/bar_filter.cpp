#include "follow/bar_filter.hpp"

namespace sideman::follow {
namespace {

constexpr float kMostLogit = 30; ///< Keeps every chance above 0, whatever the weights are.
const Eigen::Array2f kSlipKept{0.7F, 0.93F}; ///< From one beat to the next.

template <typename In, typename Out>
void applyLayer(const KeeperWeights& weights, KeeperWeights::Layer layer, const In& in, Out&& out) {
  const auto matrix = layerOf(weights, layer);
  out.noalias() = matrix.leftCols(layer.inputs) * in;
  out.colwise() += matrix.col(layer.inputs);
}

} // namespace

void BarFilter::restart() {
  memory_ = {};
  numberings_ = {};
  chances_.setConstant(1.0 / kKeptBeats);
}

const BarFilter::Step& BarFilter::hear(const HeardBeat& beat) {
  if (memory_.count() == 0 && beat.counted != kNoNumber) {
    chances_.setConstant(std::exp(-kMostLogit));
    chances_[beat.counted] = 1;
  }
  memory_.hear(beat);
  step_.cues = barCues(memory_, numberings_);

  weigh();
  advance();
  return step_;
}

void BarFilter::weigh() {
  auto own = step_.first.topRows<KeeperWeights::kUnits>();
  applyLayer(weights_, KeeperWeights::kFirst, step_.cues, own);
  own = own.cwiseMax(0);
  step_.first.bottomRows<KeeperWeights::kUnits>().colwise() = own.rowwise().mean().eval();
  applyLayer(weights_, KeeperWeights::kSecond, step_.first, step_.second);
  step_.second = step_.second.cwiseMax(0);
  Eigen::Matrix<float, kKeptBeats, kKeptBeats> logits; // The likelihood, and then the odds of each slip.
  applyLayer(weights_, KeeperWeights::kLast, step_.second, logits);

  step_.skips = logits.array().min(kMostLogit).max(-kMostLogit).cast<double>().exp();
  step_.before = chances_;
  step_.after = chances_ * step_.skips.row(0).transpose();
  step_.after /= step_.after.sum();
  step_.skips.row(0).setOnes();
  step_.skips.rowwise() /= step_.skips.colwise().sum().eval();
}

/// Each number of the next beat inherits the histories that lead to it, in proportion.
void BarFilter::advance() {
  constexpr int kOlder = BeatMemory::kLength - 1;
  Numberings next;
  for (int to = 0; to < kKeptBeats; ++to) {
    Chances ways;
    for (int from = 0; from < kKeptBeats; ++from) {
      ways[from] = step_.after[from] * step_.skips(skipped(from, to), from);
    }
    chances_[to] = ways.sum();
    for (int from = 0; from < kKeptBeats; ++from) {
      const auto share = static_cast<float>(ways[from] / chances_[to]);
      const bool slips = skipped(from, to) != 0;
      next[to].earlier.bottomRows<kOlder>() += share * numberings_[from].earlier.topRows<kOlder>();
      next[to].earlier(0, from) = share;
      next[to].slip += share * (slips ? Eigen::Array2f{1, 1} : kSlipKept * numberings_[from].slip);
    }
  }
  numberings_ = next;
}

} // namespace sideman::follow
