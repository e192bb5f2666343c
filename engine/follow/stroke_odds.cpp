#include "follow/stroke_odds.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::naming {
namespace {

constexpr double kGhostShare = 0.55; ///< Of a loud snare's velocity.
constexpr double kLoudDecay = 0.985; ///< For each snare hit.
constexpr double kSoftestLoud = 45;

// clang-format off
//                                    kick   snare  ghost  stick  tom    hat    open   ride   crash  pedal
constexpr PerSound kPlayedChance     {0.92F, 0.92F, 0.40F, 0.88F, 0.75F, 0.70F, 0.70F, 0.70F, 0.75F, 0.45F};
constexpr PerSound kStrayOnSixteenth {0.025F, 0.03F, 0.15F, 0.01F, 0.02F, 0.07F, 0.02F, 0.04F, 0.02F, 0.15F};

/// Row: the written sound. Column: what a drummer plays for it.
constexpr std::array<PerSound, kSoundCount> kPlayedAs{{
    {1,     0,     0,     0,     0,     0,     0,     0,     0,     0},
    {0,     0.88F, 0.08F, 0.03F, 0.01F, 0,     0,     0,     0,     0},
    {0,     0.12F, 0.86F, 0.02F, 0,     0,     0,     0,     0,     0},
    {0,     0.10F, 0.05F, 0.85F, 0,     0,     0,     0,     0,     0},
    {0,     0.03F, 0.02F, 0,     0.95F, 0,     0,     0,     0,     0},
    {0,     0,     0,     0,     0,     0.66F, 0.09F, 0.22F, 0.03F, 0},
    {0,     0,     0,     0,     0,     0.22F, 0.53F, 0.22F, 0.03F, 0},
    {0,     0,     0,     0,     0,     0.29F, 0.04F, 0.62F, 0.05F, 0},
    {0,     0,     0,     0,     0,     0.15F, 0.10F, 0.15F, 0.60F, 0},
    {0,     0,     0,     0,     0,     0.03F, 0,     0,     0,     0.97F},
}};

/// Stray hits by place in the beat, against those on a sixteenth.
constexpr std::array<float, kPlacesPerBeat> kStrayByPlace{
    1.5F, 0.3F, 0.3F, 0.8F, 0.4F, 0.3F, 1.5F, 0.3F, 0.5F, 1, 0.4F, 0.3F};

constexpr PerSound kFillChance       {0.15F, 0.30F, 0.15F, 0.01F, 0.30F, 0.01F, 0.01F, 0.01F, 0.02F, 0.05F};
// clang-format on

constexpr float kOptionalChance = 0.4F;
constexpr std::array<float, 3> kOddsByDistance{1, 0.4F, 0.04F}; ///< In places from the written one.

StrokeOdds strayOnly(int beats) {
  const std::size_t places = static_cast<std::size_t>(beats) * kPlacesPerBeat;
  StrokeOdds odds{std::vector<PerSound>(places), std::vector<PerSound>(places), std::vector<float>(beats),
                  std::vector<float>(beats)};
  for (std::size_t place = 0; place < places; ++place) {
    for (std::size_t sound = 0; sound < kSoundCount; ++sound) {
      odds.gain[place][sound] = strayOdds(static_cast<Sound>(sound), static_cast<int>(place));
    }
  }
  return odds;
}

void takeLogarithms(StrokeOdds& odds) {
  for (PerSound& place : odds.gain) {
    for (float& gain : place) {
      gain = std::log(gain);
    }
  }
}

} // namespace

std::optional<Sound> soundOf(Drum drum, bool ghosted) {
  static constexpr std::array<Sound, kDrumCount - 1> kByDrum{
      Sound::Kick, Sound::Snare,   Sound::Stick, Sound::Tom,  Sound::Tom,  Sound::Tom,
      Sound::Hat,  Sound::OpenHat, Sound::Pedal, Sound::Ride, Sound::Crash};
  if (drum == Drum::Other) {
    return std::nullopt;
  }
  return drum == Drum::Snare && ghosted ? Sound::Ghost : kByDrum[indexOf(drum)];
}

bool GhostGate::ghosted(const Hit& hit) {
  if (hit.drum != Drum::Snare) {
    return false;
  }
  loud_ = std::max({loud_ * kLoudDecay, static_cast<double>(hit.velocity), kSoftestLoud});
  return hit.velocity < kGhostShare * loud_;
}

float strayOdds(Sound sound, int place) {
  return kStrayOnSixteenth[static_cast<std::size_t>(sound)] * kStrayByPlace[place % kPlacesPerBeat];
}

StrokeOdds oddsOf(const Pattern& pattern) {
  StrokeOdds odds = strayOnly(pattern.bars * pattern.metre.beatsPerBar());
  const int places = static_cast<int>(odds.gain.size());
  const int reach = static_cast<int>(kOddsByDistance.size()) - 1;
  for (const Stroke& stroke : pattern.strokes) {
    const auto sound = soundOf(stroke.drum, stroke.velocity < (kGhostVelocity + kPlainVelocity) / 2);
    if (!sound) {
      continue;
    }
    const auto row = static_cast<std::size_t>(*sound);
    const float chance = std::min(kPlayedChance[row], stroke.optional ? kOptionalChance : 1.0F);
    const int place = static_cast<int>(std::lround(stroke.at.value * kPlacesPerBeat)) % places;
    const int beat = (place + 1) % places / kPlacesPerBeat;
    odds.cost[beat] -= std::log(1 - chance);
    odds.required[beat] += stroke.optional ? 0 : 1;
    odds.written[place][row] = stroke.optional ? kOptionalChance : 1;
    for (int distance = -reach; distance <= reach; ++distance) {
      PerSound& gains = odds.gain[(place + distance + places) % places];
      for (std::size_t heard = 0; heard < kSoundCount; ++heard) {
        gains[heard] += chance / (1 - chance) * kOddsByDistance[std::abs(distance)] * kPlayedAs[row][heard];
      }
    }
  }
  takeLogarithms(odds);
  return odds;
}

StrokeOdds oddsOfAnyFill() {
  constexpr int kSixteenths = 4;
  StrokeOdds odds = strayOnly(1);
  for (std::size_t sound = 0; sound < kSoundCount; ++sound) {
    const float chance = kFillChance[sound];
    odds.cost[0] -= kSixteenths * std::log(1 - chance);
    for (int place = 0; place < kPlacesPerBeat; ++place) {
      odds.gain[place][sound] = chance / (1 - chance) * (place % 3 == 0 ? 1.0F : 0.6F);
    }
  }
  takeLogarithms(odds);
  return odds;
}

} // namespace sideman::naming
