#pragma once

#include "follow/hearing/heard_beat.hpp"

namespace sideman::follow {

/// The drummer's own groove as one more pattern: the mean of what they have played at each place in the bar.
/// It changes slowly, so a bar or two that were misplaced do not outvote those before them.
class OwnGroove {
public:
  /// For each place, the logarithm of how much nearer the beat is to that place's mean than to the mean of
  /// all. A rest, or a beat that is like nothing before it, says next to nothing.
  ByBarBeat likelihoods(const BeatTrace::Sketch& beat) const;

  /// `chances` are those of the beat's place.
  void learn(const BeatTrace::Sketch& beat, const ByBarBeat& chances);

private:
  static constexpr int kSize = BeatTrace::Sketch::SizeAtCompileTime;
  using Strokes = Eigen::Array<float, kSize, 1>;

  Eigen::Array<float, kSize, BarBeat::kCount> sums_ = decltype(sums_)::Zero();
  ByBarBeat counts_ = ByBarBeat::Zero();
  Strokes sum_ = Strokes::Zero(); ///< Over all places, like the next two.
  Strokes squares_ = Strokes::Zero();
  float count_ = 0;
};

} // namespace sideman::follow
