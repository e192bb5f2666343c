#include "follow/beat_memory.hpp"

namespace sideman::follow {
namespace {

constexpr float kFaintSound = 0.25F; ///< Squared. Differences between sounds below this count for little.
constexpr float kBarGain = 0.35F; ///< The newest beat's share in a likeness over about a bar,
constexpr float kTwoBarGain = 0.17F; ///< and over about two.

template <int kFirst, int kCount>
float likenessIn(const HeardBeat::Sound& one, const HeardBeat::Sound& other) {
  const auto mine = one.middleCols<kCount>(kFirst);
  const auto theirs = other.middleCols<kCount>(kFirst);
  return 1 - (mine - theirs).square().sum() / ((mine.square() + theirs.square()).sum() + kFaintSound);
}

} // namespace

void BeatMemory::hear(const HeardBeat& beat) {
  std::shift_right(present_.begin(), present_.end(), 1);
  // One silent beat is part of a groove. More are a rest.
  present_[0] = count_ == 0 || (ago(0).silent() && (count_ == 1 || ago(1).silent())) ? 0 : 1;
  beats_[count_++ % beats_.size()] = beat;
  if (beat.silent() && present_[0] == 0) {
    return;
  }
  for (int age = 0; age < std::min(count_ - 1, kLength); ++age) {
    const HeardBeat::Sound& earlier = ago(age + 1).sound;
    auto row = likeness_.row(age);
    row[Feet] = likenessIn<HeardBeat::Kick, 1>(beat.sound, earlier);
    row[Skins] = likenessIn<HeardBeat::Snare, 2>(beat.sound, earlier);
    row[Cymbals] = likenessIn<HeardBeat::Cymbal, 4>(beat.sound, earlier);
    row[Beat] = row.head<3>().mean();
    const bool first = age == count_ - 2;
    row[Bar] = first ? row[Beat] : std::lerp(row[Bar], row[Beat], kBarGain);
    row[TwoBars] = first ? row[Beat] : std::lerp(row[TwoBars], row[Beat], kTwoBarGain);
  }
}

} // namespace sideman::follow
