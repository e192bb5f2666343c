#pragma once

#include "basics/dice.hpp"

#include <span>
#include <vector>

/// What rooms, microphones and mixing desks do to sound.
namespace sideman::fit {

inline constexpr int kRate = 40000;
using Sound = std::vector<float>;

inline int samplesIn(double seconds) {
  return static_cast<int>(std::lround(seconds * kRate));
}

/// A factor on amplitude, between two levels in decibels.
inline float gainBetween(Dice& dice, double lowDb, double highDb) {
  return static_cast<float>(std::pow(10, dice.between(lowDb, highDb) / 20));
}

/// In either polarity.
inline float signedGainBetween(Dice& dice, double lowDb, double highDb) {
  const float gain = gainBetween(dice, lowDb, highDb);
  return gain * dice.oneOf({-1.0F, 1.0F});
}

/// One second-order section, from the usual bilinear designs.
struct Filter {
  float b0 = 1, b1 = 0, b2 = 0, a1 = 0, a2 = 0;

  static Filter bell(double hertz, double q, double gainDb);
  static Filter lowPass(double hertz, double q = 0.7);
  static Filter highPass(double hertz, double q = 0.7);
};

void filter(Sound& sound, const Filter& first, const Filter& second = {}, const Filter& third = {});

/// Three random bells, of up to `reachDb`, between the two frequencies.
void equalise(Sound& sound, double lowHertz, double highHertz, double reachDb, Dice& dice);

void addRoom(Sound& sound, double wetDb, Dice& dice);
void compress(Sound& sound, Dice& dice);
void distort(Sound& sound, double drive);
void decay(Sound& sound, double holdSeconds, double timeConstant);
void scale(Sound& sound, float gain);
void add(Sound& sound, std::span<const float> other, float gain, int start = 0);
Sound noise(int samples, Dice& dice);

/// Mean square over the first `seconds`, or over all of it.
float powerOf(std::span<const float> sound, double seconds = 0);

/// How one sample is played.
struct Playing {
  int start = 0; ///< May be before the sound begins.
  float speed = 1;
  float gain = 1;
  int hold = 1 << 28; ///< Samples until the release.
  int release = 400;
};

void play(Sound& into, std::span<const float> sample, const Playing& how);

} // namespace sideman::fit
