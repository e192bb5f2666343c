#pragma once

#include "follow/heard_beat.hpp"

namespace sideman::follow {

/// The drummer's last sixteen bars, and how much the newest beat resembles each earlier one.
class BeatMemory {
public:
  static constexpr int kLength = 64; ///< Beats.
  using ByAge = Eigen::Array<float, kLength, 1>; ///< Row 0 is for the beat before the newest.

  /// The columns of `likeness()`: one for each part of the kit, and then for the whole kit over this beat,
  /// over about a bar and over about two.
  enum View : std::uint8_t { Feet, Skins, Cymbals, Beat, Bar, TwoBars };
  static constexpr int kViews = 6;
  using Likeness = Eigen::Array<float, kLength, kViews>;

  void hear(const HeardBeat& beat);

  /// From 0 to 1.
  const Likeness& likeness() const { return likeness_; }

  /// 1 for the earlier beats that can be compared with, and 0 for a rest or before the start.
  const ByAge& present() const { return present_; }

  /// The newest beat at age 0, and so on up to kLength.
  const HeardBeat& ago(int beats) const { return beats_[(count_ - 1 - beats) % beats_.size()]; }
  int count() const { return count_; }

private:
  std::array<HeardBeat, kLength + 1> beats_;
  int count_ = 0;
  ByAge present_ = ByAge::Zero();
  Likeness likeness_ = Likeness::Zero();
};

} // namespace sideman::follow
