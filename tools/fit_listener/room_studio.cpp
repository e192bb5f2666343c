#include "studio.hpp"

#include <algorithm>
#include <numbers>

namespace sideman::fit {
namespace {

/// A metronome's beep, as it comes back from a loudspeaker.
void addMetronome(Sound& sound, Dice& dice) {
  Sound beep(samplesIn(0.2));
  const double turn = 2 * std::numbers::pi * dice.scaleBetween(600, 2200) / kRate;
  for (std::size_t at = 0; at < beep.size(); ++at) {
    beep[at] = static_cast<float>(std::sin(turn * static_cast<double>(at)));
  }
  decay(beep, 0, dice.scaleBetween(0.006, 0.04));
  const float gain = gainBetween(dice, 0, 20) * std::sqrt(powerOf(sound));
  const int apart = samplesIn(dice.scaleBetween(0.3, 1));
  for (int start = dice.below(apart); start < std::ssize(sound); start += apart) {
    play(sound, beep, {start, dice.chance(0.25) ? 1.5F : 1, gain});
  }
}

} // namespace

void mixInStudio(Sound& drums, Dice& dice) {
  if (dice.chance(0.75)) {
    addRoom(drums, dice.between(-22, -3), dice);
  }
  if (dice.chance(0.4)) {
    compress(drums, dice);
  }
  if (dice.chance(0.2)) {
    distort(drums, dice.scaleBetween(0.05, 0.5));
  }
}

void hearFromAfar(Sound& drums, Dice& dice) {
  addRoom(drums, dice.between(-15, 2), dice);
  if (dice.chance(0.6)) {
    const double bassQ = dice.between(0.5, 1);
    const Filter bass = Filter::highPass(dice.scaleBetween(40, 200), bassQ);
    const double shellDb = dice.within(9);
    const double shellQ = dice.between(1, 4);
    const Filter shell = Filter::bell(dice.scaleBetween(1500, 9000), shellQ, shellDb);
    filter(drums, bass, shell);
  }
  if (dice.chance(0.4)) {
    const float limit = std::ranges::max(drums) * dice.scaleBetween(0.1, 0.9);
    for (float& sample : drums) {
      sample = std::clamp(sample, -limit, limit);
    }
  } else if (dice.chance(0.25)) {
    distort(drums, dice.scaleBetween(0.1, 0.8));
  }
}

Sound recordTalk(Seconds length, const SampleBank& bank, Dice& dice) {
  Sound sound(samplesIn(length.value));
  const double longestPause = dice.scaleBetween(0.1, 1.5);
  for (int start = samplesIn(dice.between(0, 1)); start < std::ssize(sound);) {
    const Sound& word = dice.pick(bank.words);
    const auto speed = static_cast<float>(dice.scaleBetween(0.8, 1.35));
    play(sound, word, {start, speed, gainBetween(dice, -8, 0)});
    start += static_cast<int>(static_cast<double>(word.size()) / speed * dice.between(0.3, 0.8));
    start += samplesIn(dice.between(0, longestPause));
  }
  if (dice.chance(0.25)) {
    addMetronome(sound, dice);
  }
  if (dice.chance(0.7)) {
    addRoom(sound, dice.between(-18, 0), dice);
  }
  return sound;
}

} // namespace sideman::fit
