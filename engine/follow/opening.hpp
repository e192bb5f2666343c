#pragma once

#include "follow/drummer_model.hpp"
#include "follow/pulse.hpp"

#include <optional>

namespace sideman::follow {

/// Where playing that was not counted in began. Drummers mostly come in on the one, or lead into it with the
/// hands alone, and in a groove that repeats every half bar nothing later says where the one is.
class Opening {
public:
  enum Mark : std::uint8_t { FirstHit, FirstKick, FirstCymbal, FirstKickWithCymbal };
  using Places = std::array<std::optional<int>, OpeningOdds::kMarks>;

  /// An opening that is listening for its marks. One made by default has none, and never will.
  static Opening awaited() {
    Opening opening;
    opening.awaited_ = true;
    return opening;
  }

  /// `voices` are all that have sounded at the place, as bits by index.
  void note(int place, unsigned voices) {
    if (!awaited_) {
      return;
    }
    awaited_ = place - places_[FirstHit].value_or(place) < kLongestOpening;
    const bool kick = (voices & kinOf(Voice::Kick)) != 0;
    const bool cymbal = (voices & kinOf(Voice::Hat)) != 0;
    const std::array sounded{true, kick, cymbal, kick && cymbal};
    for (std::size_t mark = 0; mark < places_.size(); ++mark) {
      if (awaited_ && sounded[mark] && !places_[mark]) {
        places_[mark] = place;
      }
    }
  }

  const Places& places() const { return places_; }

  template <typename Renumber>
  Opening renumbered(const Renumber& renumber) const {
    Opening moved = *this;
    for (std::optional<int>& place : moved.places_) {
      place = place ? std::optional{renumber(*place)} : std::nullopt;
    }
    return moved;
  }

  Opening shifted(int places) const {
    return renumbered([&](int place) { return place + places; });
  }

  /// In nats, how much likelier than by chance a mark is at its place in a bar of 4/4.
  float score(const OpeningOdds& odds, int mark) const {
    return places_[mark] ? odds.logOdds[mark * OpeningOdds::kSixteenths + sixteenthOf(*places_[mark])] : 0;
  }

  float score(const OpeningOdds& odds) const {
    float sum = 0;
    for (int mark = 0; mark < OpeningOdds::kMarks; ++mark) {
      sum += score(odds, mark);
    }
    return sum;
  }

  static int sixteenthOf(int place) { return wrapped(place + 1, Metre{}.placesPerBar()) / 3; }

private:
  static constexpr int kLongestOpening = 2 * Metre{}.placesPerBar() + kPlacesPerBeat;

  Places places_;
  bool awaited_ = false;
};

} // namespace sideman::follow
