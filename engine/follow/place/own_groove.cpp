#include "follow/place/own_groove.hpp"

namespace sideman::follow {
namespace {

constexpr float kKept = 0.985F; ///< Of what has been learned, for each beat that is played.
constexpr float kLeastVariance = 0.03F; ///< Of the strength of one stroke.

} // namespace

ByBarBeat OwnGroove::likelihoods(const BeatTrace::Sketch& beat) const {
  if (count_ == 0 || !beat.any()) {
    return ByBarBeat::Zero();
  }
  const Strokes mean = sum_ / count_;
  const Strokes precision = (squares_ / count_ - mean.square() + kLeastVariance).inverse();
  // Even the same beat again is a few least variances away.
  const auto distance = [&](const Strokes& from) {
    return ((beat.reshaped() - from).square() * precision).sum() + 3;
  };
  // Each place starts with half a beat of the common mean.
  const ByBarBeat distances = ByBarBeat::NullaryExpr(
      [&](Eigen::Index place) { return distance((2 * sums_.col(place) + mean) / (2 * counts_[place] + 1)); });
  return (distance(mean) / distances).log();
}

void OwnGroove::learn(const BeatTrace::Sketch& beat, const ByBarBeat& chances) {
  if (beat.any()) {
    const Strokes strokes = beat.reshaped();
    const ByBarBeat shares = chances.cube(); // A beat whose place is in doubt teaches little.
    sums_ = kKept * sums_ + strokes.matrix().lazyProduct(shares.matrix().transpose()).array();
    counts_ = kKept * counts_ + shares;
    sum_ = kKept * sum_ + strokes;
    squares_ = kKept * squares_ + strokes.square();
    count_ = kKept * count_ + 1;
  }
}

} // namespace sideman::follow
