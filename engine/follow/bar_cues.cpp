#include "follow/bar_cues.hpp"

#include <stdexcept>
#include <string>

namespace sideman::follow {
namespace {

using ByAge = BeatMemory::ByAge;
using ByNumber = Eigen::Array<float, kKeptBeats, 1>;

constexpr std::array<float, 2> kMemoryBeats{7, 48}; ///< Over which earlier beats fade: lately, and all along.
constexpr float kSharpness = 14; ///< Of the search for the most alike of the earlier beats.
constexpr float kAssumedWeight = 0.15F; ///< A number that no earlier beat had is as alike as the average.
constexpr std::array<int, 2> kClockBeats{4, 12};

// These bring each cue to about unit range.
constexpr float kLikenessScale = 5;
constexpr float kCriticScale = 0.3F;
constexpr float kOpeningScale = 0.5F;
constexpr float kJoltScale = 4;
constexpr double kUsualPeriod = 0.55; ///< Seconds.

/// Weighted sums over the earlier beats, which a numbering divides between the numbers.
struct Comparison {
  static constexpr int kMeans = 4; ///< The first views, for each memory.
  static constexpr int kPeaks = 3; ///< The last views.
  static constexpr int kFirstPeak = 2 * kMeans;
  static constexpr int kFirstWeight = kFirstPeak + kPeaks;
  static constexpr int kColumns = kFirstWeight + 2;

  Eigen::Matrix<float, BeatMemory::kLength, kColumns> terms;
  Eigen::Array<float, kFirstWeight, 1> averages;

  static int weightOf(int column) { return kFirstWeight + (column < kMeans ? 0 : 1); }

  explicit Comparison(const BeatMemory& memory) {
    for (int span = 0; span < 2; ++span) {
      const ByAge weights =
          memory.present() * (ByAge::LinSpaced(0, 1 - BeatMemory::kLength) / kMemoryBeats[span]).exp();
      terms.col(kFirstWeight + span) = weights;
      terms.middleCols<kMeans>(span * kMeans) = memory.likeness().leftCols<kMeans>().colwise() * weights;
    }
    terms.middleCols<kPeaks>(kFirstPeak) =
        (kSharpness * (memory.likeness().rightCols<kPeaks>() - 1)).exp().colwise() *
        terms.col(kFirstWeight + 1).array();
    for (int column = 0; column < kFirstWeight; ++column) {
      averages[column] = (terms.col(column).sum() + 1e-9F) / (terms.col(weightOf(column)).sum() + 1e-6F);
    }
  }

  /// How much more than the average the newest beat resembles the earlier ones of each number.
  Eigen::Array<float, kKeptBeats, kFirstWeight> advantages(const Numbering& numbering) const {
    const Eigen::Array<float, kKeptBeats, kColumns> sums =
        numbering.earlier.matrix().transpose().lazyProduct(terms);
    Eigen::Array<float, kKeptBeats, kFirstWeight> result;
    for (int column = 0; column < kFirstWeight; ++column) {
      const ByNumber means = (sums.col(column) + kAssumedWeight * averages[column]) /
                             (sums.col(weightOf(column)) + kAssumedWeight);
      result.col(column) = column < kFirstPeak ? ByNumber{means - averages[column]}
                                               : ByNumber{(means / averages[column]).log() / kSharpness};
    }
    return kLikenessScale * result;
  }
};

/// Fills one column of cues in order.
class CueWriter {
public:
  CueWriter(BarCues& cues, int number) : cues_(cues), number_(number) {}

  void add(float cue) { cues_(std::min(written_++, KeeperWeights::kCues - 1), number_) = cue; }
  void addFlag(bool cue) { add(cue ? 1 : 0); }

  /// Adds a value for each number, starting with the column's own.
  void addRound(const ByNumber& values) {
    for (int ahead = 0; ahead < kKeptBeats; ++ahead) {
      add(values[(number_ + ahead) % kKeptBeats]);
    }
  }

  void addVote(int number, float strength) {
    addRound(ByNumber::NullaryExpr([&](Eigen::Index each) { return each == number ? strength : 0; }));
  }

  void finish() const {
    if (written_ != KeeperWeights::kCues) {
      throw std::logic_error("KeeperWeights::kCues must be " + std::to_string(written_));
    }
  }

private:
  BarCues& cues_;
  int number_;
  int written_ = 0;
};

/// The numbers that the newest beat would have, had the tempo of some beats ago held. The count of beats
/// since then is wrong if the tracker lost its way meanwhile.
ByNumber numbersByClock(const BeatMemory& memory, const Numbering& numbering, int beatsAgo) {
  ByNumber numbers = ByNumber::Zero();
  if (memory.count() <= beatsAgo) {
    return numbers;
  }
  const HeardBeat& then = memory.ago(beatsAgo);
  const double elapsed = std::max((memory.ago(0).time - then.time) / then.period, 0.0);
  const auto whole = static_cast<int>(std::fmod(elapsed, kKeptBeats));
  const auto part = static_cast<float>(elapsed - std::floor(elapsed));
  for (int number = 0; number < kKeptBeats; ++number) {
    const float chance = numbering.earlier(beatsAgo - 1, number);
    numbers[(number + whole) % kKeptBeats] += (1 - part) * chance;
    numbers[(number + whole + 1) % kKeptBeats] += part * chance;
  }
  return numbers;
}

/// The cues that are the same for every number. Their factors only set their ranges, and the weights are
/// fitted to them.
void addSituation(CueWriter& cues, const BeatMemory& memory, const Comparison& comparison) {
  const HeardBeat& beat = memory.ago(0);
  const auto age = static_cast<float>(memory.count() - 1);
  float jolts = 0;
  float renumberings = 0;
  float silence = 0;
  for (int ago = std::min(memory.count(), 2 * kKeptBeats) - 1; ago >= 0; --ago) {
    const HeardBeat& then = memory.ago(ago);
    jolts = 0.75F * jolts + then.jolt + then.tempoJolt;
    renumberings = 0.75F * renumberings + (then.renumbered ? 1.0F : 0.0F);
    silence = 0.6F * silence + (then.silent() ? 0.4F : 0.0F);
  }
  for (const float cue :
       {std::exp(-age / 2), std::exp(-age / 6), std::exp(-age / 20), std::tanh(kJoltScale * beat.jolt),
        std::tanh(kJoltScale * beat.tempoJolt), std::tanh(2 * jolts), std::tanh(renumberings), silence,
        static_cast<float>(2 * std::log(beat.period / kUsualPeriod)), beat.confidence}) {
    cues.add(cue);
  }
  for (const bool flag : {beat.counted != kNoNumber, beat.vouched, beat.renumbered, beat.silent()}) {
    cues.addFlag(flag);
  }
  for (const int memorySpan : {0, 1}) {
    cues.add(kLikenessScale *
             (comparison.averages[memorySpan * Comparison::kMeans + BeatMemory::Beat] - 0.6F));
  }
  for (int peak = 0; peak < Comparison::kPeaks; ++peak) {
    cues.add(1.5F +
             kLikenessScale * std::log(comparison.averages[Comparison::kFirstPeak + peak]) / kSharpness);
  }
}

/// How unlike any earlier beat the newest is, from 0 to about 1. Fills are, and they end bars.
float noveltyOf(const Comparison& comparison) {
  return -2 * std::log(comparison.averages[Comparison::kFirstPeak]) / kSharpness;
}

} // namespace

BarCues barCues(const BeatMemory& memory, const Numberings& numberings) {
  const HeardBeat& beat = memory.ago(0);
  const Comparison comparison{memory};
  const Eigen::Map<const ByNumber> critic{beat.critic.data()};
  const float novelty = memory.count() > kKeptBeats ? noveltyOf(comparison) : 0;
  BarCues all;
  for (int number = 0; number < kKeptBeats; ++number) {
    const Numbering& numbering = numberings[number];
    CueWriter cues{all, number};
    const auto advantages = comparison.advantages(numbering);
    for (int column = 0; column < Comparison::kFirstPeak; ++column) {
      cues.add(advantages(number, column));
    }
    for (int column = Comparison::kFirstPeak; column < Comparison::kFirstWeight; ++column) {
      cues.addRound(advantages.col(column));
    }
    for (const int beatsAgo : kClockBeats) {
      cues.addRound(numbersByClock(memory, numbering, beatsAgo));
    }
    cues.add(numbering.slip[0]);
    cues.add(numbering.slip[1]);
    cues.addRound((kCriticScale * (critic - critic.maxCoeff())).max(-3) + 1);
    cues.addVote(beat.tracked, 1);
    cues.addVote(beat.tracked, beat.confidence);
    cues.addVote(beat.counted, 1);
    addSituation(cues, memory, comparison);
    for (const auto& mark : beat.opening.colwise()) {
      cues.addRound(kOpeningScale * (mark - mark.mean()));
    }
    // These tell the network the number itself. The critic has weighed the rest of the sound.
    for (const float cue : {1.0F, novelty, beat.sound(HeardBeat::kStepOnBeat, HeardBeat::Crash),
                            beat.sound(HeardBeat::kStepOnBeat, HeardBeat::Kick),
                            beat.sound(HeardBeat::kStepOnBeat, HeardBeat::Snare),
                            std::min(beat.sound.col(HeardBeat::Toms).sum(), 1.5F)}) {
      cues.addVote(0, cue);
    }
    cues.finish();
  }
  return all;
}

} // namespace sideman::follow
