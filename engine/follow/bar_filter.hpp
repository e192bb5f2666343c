#pragma once

#include "follow/bar_cues.hpp"

namespace sideman::follow {

/// An HMM over the number of each beat, whose likelihoods and transitions come from a small network.
class BarFilter {
public:
  using Chances = Eigen::Array<double, kKeptBeats, 1>;

  /// Everything that one beat led to. Fitting needs it all. Columns are the numbers that the beat may have.
  struct Step {
    BarCues cues;
    Eigen::Matrix<float, 2 * KeeperWeights::kUnits, kKeptBeats>
        first; ///< Below are the means over all columns.
    Eigen::Matrix<float, KeeperWeights::kUnits, kKeptBeats> second;
    Chances before;
    Chances after;
    Eigen::Array<double, kKeptBeats, kKeptBeats>
        skips; ///< The chance that 0, 1, 2 or 3 numbers are skipped next.
  };

  /// How many numbers are left out between one beat and the next.
  static int skipped(int from, int to) { return (to - from - 1 + kKeptBeats) % kKeptBeats; }

  explicit BarFilter(const KeeperWeights& weights) : weights_(weights) {}

  void restart();

  const Step& hear(const HeardBeat& beat);

  /// For the next beat.
  const Chances& chances() const { return chances_; }

private:
  void weigh();
  void advance();

  const KeeperWeights& weights_;

  BeatMemory memory_;
  Numberings numberings_;
  Chances chances_ = Chances::Constant(1.0 / kKeptBeats);
  Step step_;
};

/// One layer's weights, in place. The last column holds the biases.
template <typename Weights>
auto layerOf(Weights& weights, KeeperWeights::Layer layer) {
  using Matrix = std::conditional_t<std::is_const_v<Weights>, const Eigen::MatrixXf, Eigen::MatrixXf>;
  return Eigen::Map<Matrix>{weights.values.data() + layer.first, layer.outputs, layer.inputs + 1};
}

} // namespace sideman::follow
