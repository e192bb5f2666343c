#pragma once

#include "follow/tuning.hpp"
#include "follow/voice.hpp"
#include "music/metre.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace sideman::follow {

/// How strongly the playing of some places ago is expected to come again.
struct Lag {
  int places = 0;
  float share = 0;
};
using Lags = std::array<Lag, 6>;

/// The drummer's last few bars as one path placed them. They serve as a further pattern: their own.
class Echo {
public:
  static Lags lagsFor(int placesPerBar, const Tuning& tuning);

  /// The most places that are remembered.
  static constexpr int kLongest = 240;

  /// Forgets everything, and counts the places from `first` to `newest` as passed in silence.
  void restart(int first, int newest);

  /// The last place that has been passed.
  int newest() const { return newest_; }
  int oldest() const { return std::max(first_, newest_ - kLongest); }

  /// As bits by index.
  unsigned voicesAt(int place) const { return at(place) & ((1U << kCountShift) - 1); }

  /// Passes the places up to `place`, and returns the number of hits that the lags expect there.
  float pass(int place, const Lags& lags);

  /// Jumps ahead, as though the places on the way had repeated the bar before.
  void skip(int places, int placesPerBar);

  /// Adds `places` to the number of every place.
  void renumber(int places);

  void note(int place, Voice voice);

  /// The hits that the lags expect from a voice at a place.
  float rate(int place, Voice voice, const Lags& lags, const Tuning& tuning) const;

  /// The share of all expected hits that the lags supply at a place. The patterns supply the rest.
  float share(int place, const Lags& lags) const;

private:
  static constexpr unsigned kLength = 256; ///< Places.
  static constexpr unsigned kCountShift =
      kVoiceCount; ///< Above a bit for each voice is the number of voices.

  std::uint16_t& at(int place) { return places_[static_cast<unsigned>(place) % kLength]; }
  unsigned at(int place) const { return places_[static_cast<unsigned>(place) % kLength]; }

  std::array<std::uint16_t, kLength> places_{};
  int first_ = 0;
  int newest_ = -1;
};

} // namespace sideman::follow
