#pragma once

#include "follow/follow_settings.hpp"
#include "follow/place/pattern_odds.hpp"
#include "follow/place/trellis.hpp"
#include "music/estimate.hpp"

namespace sideman::follow {

/// Where the drummer is in the bar, and in which pattern.
struct Whereabouts {
  BarBeat place;
  Metre metre;
  float sureness = 0; ///< The chance that the place is right, if the pulse is.
  int pattern = kNoPattern; ///< In the library.
  int patternBar = 0;
  std::array<PatternShare, 4> ranking{};
};

/// The one owner of the place: a hidden Markov model whose states are the beats of the library's patterns,
/// decoded by online Viterbi, a beat at a time. Its likelihoods are the network's, the drums' and the band's.
class PlaceModel {
public:
  PlaceModel(const PatternLibrary& library, const FollowSettings& settings, const FollowerParts& parts);

  /// Decodes the beats up to `last`, and then the first `steps` of the `open` one.
  Whereabouts find(const HeardBeat& last, const PlayedBeat& open, int steps);

private:
  struct Groove {
    int index = kNoPattern; ///< In the library. A metre that has no pattern gets an empty one.
    Metre metre;
  };

  const Decoded& decode(const HeardBeat& beat) const;
  Decoded startAfter(const HeardBeat& beat) const;
  Trellis::Column spread(const ByBarBeat& byPlace) const;
  Trellis::Column weighDrums(const Trellis::Column& column, const PlayedBeat& beat, int steps,
                             float exactness) const;
  void rank(const Trellis::Column& column, Whereabouts& found);

  std::vector<Groove> grooves_;
  Trellis trellis_;
  PatternOdds odds_{std::vector<const Pattern*>{}};
  Trellis::Column logPeriods_; ///< Of each state's usual tempo,
  Trellis::Column hasTempo_; ///< if this is 1.
  FollowerParts parts_;
  std::shared_ptr<const int> identity_ =
      std::make_shared<int>(); ///< Marks the columns that fit these states.
  int named_ = kNoPattern; ///< Among `grooves_`.
};

} // namespace sideman::follow
