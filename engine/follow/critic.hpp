#pragma once

#include "follow/drummer_model.hpp"

#include <Eigen/Core>

namespace sideman::follow {

/// Scores how much a reading of the last few bars looks like 4/4 drumming that is counted rightly.
///
/// It is a network with one hidden layer, trained to pick the true reading from shifted and rescaled ones.
/// The rates alone are poor at that, since they are fitted to predict hits. Its first layer is a sum over
/// hits, so each path keeps that sum up to date for the cost of one vector addition.
class Critic {
public:
  using Vector = Eigen::Array<float, CriticWeights::kUnits, 1>;

  /// What a path has shown the critic, with older hits fading.
  struct Impression {
    Vector sum = Vector::Zero();
    float seconds = 0; ///< The time heard, faded likewise.
  };

  static constexpr double kMemorySeconds = 8;

  explicit Critic(const CriticWeights& weights) : weights_(weights) {}

  /// The share of an impression that is left after some seconds.
  static float fading(double seconds) { return static_cast<float>(std::exp(-seconds / kMemorySeconds)); }

  static void fade(Impression& impression, float fading) {
    impression.sum *= fading;
    impression.seconds += (1 - fading) * (static_cast<float>(kMemorySeconds) - impression.seconds);
  }

  void show(Impression& impression, int placeInBar, Voice voice, float weight = 1) const {
    impression.sum += weight * row(CriticWeights::hitRow(placeInBar, indexOf(voice)));
  }

  /// The inputs besides the hits.
  struct Context {
    float perBar = 0; ///< Scales the sum to hits per bar.
    float novelty = 0; ///< 1 when nothing has been heard, falling toward 0.
    int tempoRow = 0; ///< The tempo lies between this row and the next,
    float tempoShare = 0; ///< this far along.
  };
  static Context contextOf(float secondsHeard, double period);

  /// The hidden layer, before it is rectified.
  Vector activation(const Vector& sum, const Context& context) const {
    return context.perBar * sum + context.novelty * row(CriticWeights::kNoveltyRow) +
           (1 - context.tempoShare) * row(context.tempoRow) + context.tempoShare * row(context.tempoRow + 1);
  }

  float score(const Vector& activation) const {
    return (activation.max(0) * row(CriticWeights::kOutputRow)).sum();
  }

  /// In nats, up to a constant. `period` is the beat, in seconds.
  float score(const Impression& impression, double period) const {
    return score(activation(impression.sum, contextOf(impression.seconds, period)));
  }

private:
  Eigen::Map<const Vector> row(int index) const {
    return Eigen::Map<const Vector>{
        &weights_.values[static_cast<std::size_t>(index) * CriticWeights::kUnits]};
  }

  const CriticWeights& weights_;
};

inline Critic::Context Critic::contextOf(float secondsHeard, double period) {
  constexpr float kBarsAssumed = 0.5F;
  constexpr float kSlowestPeriod = 1.6F;
  constexpr float kKnotsPerNeper = 5;
  const auto beat = static_cast<float>(period);
  const float perBar = 1 / (secondsHeard / (4 * beat) + kBarsAssumed);
  const float knot =
      std::clamp(std::log(kSlowestPeriod / beat) * kKnotsPerNeper, 0.0F, CriticWeights::kTempoKnots - 1.001F);
  return {perBar, perBar * kBarsAssumed, CriticWeights::kFirstTempoRow + static_cast<int>(knot),
          knot - std::floor(knot)};
}

} // namespace sideman::follow
