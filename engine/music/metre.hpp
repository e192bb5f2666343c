#pragma once

#include "music/units.hpp"

#include <string>

namespace sideman {

/// The grid that patterns and the follower share. It holds both sixteenths and triplets.
inline constexpr int kPlacesPerBeat = 12;
inline constexpr int kMostBeatsPerBar = 7;
inline constexpr int kMostPlacesPerBar = kPlacesPerBeat * kMostBeatsPerBar;

/// A time signature. The beat is the dotted quarter in 6/8, 9/8 and 12/8, and otherwise the note that the
/// lower number names: 6/8 has two beats and 7/8 has seven.
struct Metre {
  int upper = 4;
  int lower = 4;

  constexpr bool operator==(const Metre&) const = default;
  constexpr bool compound() const { return lower == 8 && upper > 3 && upper % 3 == 0; }
  constexpr int beatsPerBar() const { return compound() ? upper / 3 : upper; }
  constexpr int placesPerBar() const { return beatsPerBar() * kPlacesPerBeat; }
  constexpr Beats bar() const { return Beats{static_cast<double>(beatsPerBar())}; }
  constexpr double quartersPerBeat() const { return (compound() ? 12.0 : 4.0) / lower; }
  std::string text() const { return std::to_string(upper) + "/" + std::to_string(lower); }
};

} // namespace sideman
