#include "critic_training.hpp"

#include "excerpts.hpp"
#include "follow/critic.hpp"
#include "follow/rereading.hpp"

#include <fmt/core.h>

#include <numbers>

namespace sideman::fit {
namespace {

using follow::Critic;
using Table = Eigen::Array<float, CriticWeights::kUnits, Eigen::Dynamic>;

constexpr int kSteps = 5000;
constexpr int kBatch = 48;
constexpr float kLearningRate = 0.01F;
constexpr float kWeightDecay = 0.25F;
constexpr float kUnitDropout = 0.15F;
constexpr int kRescaledReadings = 20;
constexpr int kCriticBar = Metre{}.placesPerBar();
constexpr float kNegligible = 2e-3F; ///< A reading with less chance than this teaches nothing.

/// One way to count an excerpt: its place `shift` is a downbeat, and the tempo is `ratio` times the true one.
struct Counting {
  float ratio = 1;
  float shift = 0;
};

/// The true one first.
std::vector<Counting> countings(const Excerpt& excerpt, std::mt19937& random) {
  constexpr std::array kDraws{0, 0, 0, 1, 1, 1, 2, 3, 4, 5}; // Double and half are the commonest mistakes.
  std::vector<Counting> all;
  for (int shift = 0; shift < kCriticBar; shift += 3) {
    all.push_back({1, static_cast<float>(shift)});
  }
  for (int count = 0; count < 3; ++count) {
    all.push_back({1, static_cast<float>(kPlacesPerBeat * (random() % 4) + 4 * (1 + random() % 2))});
  }
  for (int count = 0; count < kRescaledReadings; ++count) {
    const auto ratio = static_cast<float>(follow::kMistakenTempos[kDraws[random() % kDraws.size()]]);
    const unsigned step = count % 2 == 0 ? kPlacesPerBeat : 3;
    if (const double bpm = 60 * ratio / excerpt.period; bpm > 38 && bpm < 320) {
      all.push_back({ratio, static_cast<float>(step * (random() % 96))});
    }
  }
  return all;
}

/// The place that the follower would give a hit: it prefers sixteenths, and then triplets.
int snapped(float place) {
  constexpr int kFine = 4;
  static const std::array<int, kPlacesPerBeat* kFine> kSnap = [] {
    constexpr std::array<float, kPlacesPerBeat + 1> kCost{0,    1.1F, 1,    0.1F, 0.6F, 1.1F, 0,
                                                          0.8F, 0.5F, 0.1F, 0.7F, 1.1F, 0};
    std::array<int, kPlacesPerBeat * kFine> snap{};
    for (int fine = 0; fine < kPlacesPerBeat * kFine; ++fine) {
      const auto cost = [&](int to) { return kCost[to] + std::pow((fine + 0.5F) / kFine - to, 2.0F); };
      for (int to = 0; to <= kPlacesPerBeat; ++to) {
        snap[fine] = cost(to) < cost(snap[fine]) ? to : snap[fine];
      }
    }
    return snap;
  }();
  const unsigned fine = static_cast<unsigned>(place * kFine + 64 * kCriticBar * kFine) % (kCriticBar * kFine);
  return static_cast<int>(fine / kSnap.size() * kPlacesPerBeat + kSnap[fine % kSnap.size()]) % kCriticBar;
}

struct Verdict {
  Critic::Context context;
  Critic::Vector activation;
  float chance = 0;
};

/// `kept` scales the hidden units, for dropout.
std::vector<Verdict> judge(const Critic& critic, const Excerpt& excerpt,
                           const std::vector<Counting>& readings, const Critic::Vector& kept) {
  std::vector<Verdict> verdicts;
  verdicts.reserve(readings.size());
  for (const Counting& reading : readings) {
    Critic::Impression impression;
    for (const Excerpt::Note& note : excerpt.notes) {
      critic.show(impression, snapped((note.place - reading.shift) * reading.ratio),
                  static_cast<follow::Voice>(note.voice), note.weight);
    }
    const Critic::Context context = Critic::contextOf(excerpt.seconds, excerpt.period / reading.ratio);
    const Critic::Vector activation = kept * critic.activation(impression.sum, context);
    verdicts.push_back({context, activation, critic.score(activation)});
  }
  const float best = std::ranges::max(verdicts, {}, &Verdict::chance).chance;
  float total = 0;
  for (Verdict& verdict : verdicts) {
    total += verdict.chance = std::exp(verdict.chance - best);
  }
  for (Verdict& verdict : verdicts) {
    verdict.chance /= total;
  }
  return verdicts;
}

/// AdamW. Each hit's row is the sum of its own parameters and some that it shares: with its voice's kin, and
/// with the same place in the other half of the bar and in every beat. There are too few takes to learn them
/// apart.
class Trainer {
public:
  explicit Trainer(std::mt19937& random)
      : parameters_(CriticWeights::kUnits, kSharings * CriticWeights::kRows) {
    std::normal_distribution<float> normal;
    parameters_ =
        Table::NullaryExpr(parameters_.rows(), parameters_.cols(), [&] { return 0.05F * normal(random); });
    mean_ = variance_ = Table::Zero(parameters_.rows(), parameters_.cols());
    assemble();
  }

  const CriticWeights& weights() const { return weights_; }

  void learn(const Excerpt& excerpt, std::mt19937& random) {
    const Critic::Vector kept = Critic::Vector::NullaryExpr([&] {
      return static_cast<float>(random() % 1000) < 1000 * kUnitDropout ? 0 : 1 / (1 - kUnitDropout);
    });
    const std::vector<Counting> readings = countings(excerpt, random);
    const std::vector<Verdict> verdicts = judge(Critic{weights_}, excerpt, readings, kept);
    for (std::size_t index = 0; index < readings.size(); ++index) {
      const Verdict& verdict = verdicts[index];
      const float error = verdict.chance - (index == 0 ? 1.0F : 0.0F);
      if (std::abs(error) < kNegligible) {
        continue;
      }
      const Critic::Vector back =
          (verdict.activation > 0).select(error * kept * table().col(CriticWeights::kOutputRow), 0);
      gradient_.col(CriticWeights::kOutputRow) += error * verdict.activation.max(0);
      gradient_.col(CriticWeights::kNoveltyRow) += verdict.context.novelty * back;
      gradient_.col(verdict.context.tempoRow) += (1 - verdict.context.tempoShare) * back;
      gradient_.col(verdict.context.tempoRow + 1) += verdict.context.tempoShare * back;
      for (const Excerpt::Note& note : excerpt.notes) {
        const int place = snapped((note.place - readings[index].shift) * readings[index].ratio);
        gradient_.col(CriticWeights::hitRow(place, note.voice)) +=
            verdict.context.perBar * note.weight * back;
      }
    }
  }

  void update(float rate) {
    constexpr float kSteadiness = 0.05F; // Rows that are seldom used move slowly.
    Table shared = Table::Zero(parameters_.rows(), parameters_.cols());
    forEachSharing([&](int row, int parameter) { shared.col(parameter) += gradient_.col(row); });
    mean_ += 0.1F * (shared - mean_);
    variance_ += 0.01F * (shared.square() - variance_);
    parameters_ -= rate * (mean_ / (variance_.sqrt() + kSteadiness) + kWeightDecay * parameters_);
    assemble();
  }

private:
  static constexpr int kSharings = 4;

  Eigen::Map<Table> table() { return {weights_.values.data(), CriticWeights::kUnits, CriticWeights::kRows}; }

  template <typename Visit>
  static void forEachSharing(const Visit& visit) {
    for (int row = 0; row < CriticWeights::kRows; ++row) {
      visit(row, row);
      if (row < CriticWeights::kFirstTempoRow) {
        const int place = row / follow::kVoiceCount;
        const int voice = row % follow::kVoiceCount;
        const int family = std::countr_zero(follow::kinOf(static_cast<follow::Voice>(voice)));
        visit(row, CriticWeights::kRows + CriticWeights::hitRow(place, family));
        visit(row, 2 * CriticWeights::kRows + CriticWeights::hitRow(place % (kCriticBar / 2), voice));
        visit(row, 3 * CriticWeights::kRows + CriticWeights::hitRow(place % kPlacesPerBeat, voice));
      }
    }
  }

  void assemble() {
    table().setZero();
    forEachSharing([&](int row, int parameter) { table().col(row) += parameters_.col(parameter); });
    gradient_.setZero(CriticWeights::kUnits, CriticWeights::kRows);
  }

  CriticWeights weights_;
  Table parameters_;
  Table gradient_;
  Table mean_;
  Table variance_;
};

} // namespace

CriticWeights trainCritic(const std::vector<PlayedBar>& bars) {
  const ExcerptSource source{bars};
  std::mt19937 random{1};
  Trainer trainer{random};
  for (int step = 0; step < kSteps; ++step) {
    for (int count = 0; count < kBatch; ++count) {
      Excerpt excerpt = source.draw(random);
      vary(excerpt, random);
      trainer.learn(excerpt, random);
    }
    const float warmed = std::min(1.0F, static_cast<float>(step) / 100);
    trainer.update(kLearningRate * warmed * (1 - static_cast<float>(step) / static_cast<float>(kSteps)));
  }
  return trainer.weights();
}

void reportCritic(const CriticWeights& weights, const std::vector<PlayedBar>& bars) {
  constexpr int kTrials = 4000;
  const ExcerptSource source{bars};
  std::mt19937 random{2};
  double beat = 0;
  double bar = 0;
  double loss = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Excerpt excerpt = source.draw(random);
    const std::vector<Counting> readings = countings(excerpt, random);
    const std::vector<Verdict> verdicts = judge(Critic{weights}, excerpt, readings, Critic::Vector::Ones());
    const Counting& chosen =
        readings[std::ranges::max_element(verdicts, {}, &Verdict::chance) - verdicts.begin()];
    beat += chosen.ratio == 1 && static_cast<int>(chosen.shift) % kPlacesPerBeat == 0 ? 1 : 0;
    bar += chosen.ratio == 1 && chosen.shift == 0 ? 1 : 0;
    loss -= std::log(verdicts.front().chance + 1e-9);
  }
  fmt::print("the critic alone, on the half left out: beat {:.3f}, bar {:.3f}, loss {:.3f} nats\n",
             beat / kTrials, bar / kTrials, loss / kTrials);
}

} // namespace sideman::fit
