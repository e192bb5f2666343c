#pragma once

#include "band/ears/groove_memory.hpp"
#include "band/ears/style_model.hpp"

namespace sideman {

/// Chooses a style from the drumming itself: a family first, and then a style in it. It makes up its mind in
/// the first two bars, and after that changes it only for a clear reason.
class StyleEar {
public:
  /// `named` is the pattern that the follower finds nearest, or null. It counts for more, the more exactly it
  /// is played. A stroke that is not locked starts a new song.
  void hear(const PlacedHit& placed, const Pattern* named, const StyleModel& model);

  /// Empty until it has heard most of a bar, and unless the bar has four beats.
  std::string_view style() const { return chosen_ != nullptr ? chosen_->name : std::string_view{}; }

private:
  void choose(const StyleScores& scores, const Pattern* named);

  GrooveMemory memory_;
  int beatsHeard_ = 0;
  const HeardStyle* chosen_ = nullptr;
  const HeardStyle* rival_ = nullptr;
  int rivalBeats_ = 0; ///< For which it has been clearly better.
};

} // namespace sideman
