#include "music/drum.hpp"

namespace sideman {

std::string_view nameOf(Drum drum) {
  constexpr std::array<std::string_view, kDrumCount> kNames{"kick",      "snare",   "side-stick", "tom-high",
                                                            "tom-mid",   "tom-low", "hat-closed", "hat-open",
                                                            "hat-pedal", "ride",    "crash",      "other"};
  return kNames[indexOf(drum)];
}

std::optional<Drum> drumNamed(std::string_view name) {
  for (const Drum drum : kDrums) {
    if (nameOf(drum) == name) {
      return drum;
    }
  }
  return std::nullopt;
}

int generalMidiNote(Drum drum) {
  constexpr std::array<int, kDrumCount> kNotes{36, 38, 37, 48, 45, 43, 42, 46, 44, 51, 49, 56};
  return kNotes[indexOf(drum)];
}

} // namespace sideman
