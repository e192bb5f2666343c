#include "examples.hpp"

#include "band/ears/groove_memory.hpp"
#include "basics/dice.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::test {
namespace {

/// A long lesson gives more bars than a short one, by the root of its beats and only up to a point.
constexpr double kBarsPerRootBeat = 0.8;
constexpr int kMostCountedBeats = 200;
/// The choice matters most at the start, where a drummer also states the groove most plainly.
constexpr double kOpeningShare = 0.4;
constexpr int kOpeningBeats = 32;
constexpr int kFewestBeats = 3;

/// Standard deviations: of a logarithm, and then in beats.
constexpr double kSpeedSpread = 0.08;
constexpr double kForceSpread = 0.15;
constexpr double kLatenessSpread = 0.012;
constexpr double kJitter = 0.008;

constexpr double kSwappedCymbalShare = 0.2;
constexpr double kIdlePedalShare = 0.3;
constexpr double kNoGhostShare = 0.2;
constexpr double kTurnedBarShare = 0.15;
constexpr int kFaintGhost = 45;

/// How another drummer, on another kit, would play the same thing.
class Manner {
public:
  explicit Manner(Dice& dice)
      : dice_(dice), speed_(std::exp(dice.normal(kSpeedSpread))), shift_{dice.normal(kLatenessSpread)},
        swapsCymbals_(dice.chance(kSwappedCymbalShare)), idlePedal_(dice.chance(kIdlePedalShare)),
        noGhosts_(dice.chance(kNoGhostShare)) {
    const double force = dice.normal(kForceSpread);
    std::ranges::generate(forces_, [&] { return std::exp(force + dice.normal(kForceSpread)); });
    // The follower may take beat three for the downbeat.
    shift_ += dice.chance(kTurnedBarShare) ? 2_beats : 0_beats;
  }

  /// Nothing if this drummer leaves the stroke out.
  std::optional<PlacedHit> play(PlacedHit placed) {
    Hit& hit = placed.hit;
    hit.velocity = std::clamp(static_cast<int>(hit.velocity * forces_[indexOf(hit.drum)]), 1, 127);
    if ((idlePedal_ && hit.drum == Drum::HatPedal) ||
        (noGhosts_ && hit.drum == Drum::Snare && hit.velocity < kFaintGhost)) {
      return std::nullopt;
    }
    if (swapsCymbals_) {
      const bool hat = hit.drum == Drum::HatClosed || hit.drum == Drum::HatOpen;
      hit.drum = hat ? Drum::Ride : hit.drum == Drum::Ride ? Drum::HatClosed : hit.drum;
    }
    placed.place += shift_ + Beats{dice_.normal(kJitter)};
    placed.tempo.bpm *= speed_;
    return placed;
  }

private:
  Dice& dice_;
  double speed_;
  Beats shift_;
  bool swapsCymbals_;
  bool idlePedal_;
  bool noGhosts_;
  std::array<double, kDrumCount> forces_{};
};

/// Four beats from `from`, or at the start fewer. Empty if they hold too little.
std::vector<float> describe(const std::vector<PlacedHit>& hits, Beats from, Dice& dice) {
  Manner manner(dice);
  GrooveMemory memory;
  const int wanted = GrooveMemory::kBeats + std::min(0, static_cast<int>(from.value));
  for (auto hit = std::ranges::lower_bound(hits, from - 0.1_beats, {}, &PlacedHit::place);
       hit != hits.end() && memory.beats() < wanted; ++hit) {
    if (const std::optional<PlacedHit> placed = manner.play(*hit)) {
      memory.hear(*placed);
    }
  }
  return memory.beats() >= kFewestBeats ? memory.features() : std::vector<float>{};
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

std::vector<Example> examplesOf(const Lesson& lesson, int hearings, Dice& dice) {
  const auto beats = static_cast<int>(lesson.hits.back().place.value);
  const double wanted = hearings * kBarsPerRootBeat * std::sqrt(std::min(beats, kMostCountedBeats));
  std::vector<Example> examples;
  for (int count = 0; count < wanted && beats >= kFewestBeats; ++count) {
    const int reach = dice.chance(kOpeningShare) ? std::min(beats, kOpeningBeats) : beats;
    const int end = kFewestBeats + dice.below(reach - kFewestBeats + 1);
    std::vector<float> features = describe(lesson.hits, Beats{1.0 * (end - GrooveMemory::kBeats)}, dice);
    if (!features.empty()) {
      examples.push_back({std::move(features), lesson.style});
    }
  }
  return examples;
}

} // namespace sideman::test
