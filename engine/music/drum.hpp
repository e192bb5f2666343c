#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace sideman {

enum class Drum : std::uint8_t {
  Kick,
  Snare,
  SideStick,
  TomHigh,
  TomMid,
  TomLow,
  HatClosed,
  HatOpen,
  HatPedal,
  Ride,
  Crash,
  Other,
};

inline constexpr std::size_t kDrumCount = 12;

constexpr std::size_t indexOf(Drum drum) {
  return static_cast<std::size_t>(drum);
}
constexpr bool isTom(Drum drum) {
  return drum == Drum::TomHigh || drum == Drum::TomMid || drum == Drum::TomLow;
}
constexpr bool isHat(Drum drum) {
  return drum == Drum::HatClosed || drum == Drum::HatOpen || drum == Drum::HatPedal;
}

inline constexpr std::array<Drum, kDrumCount> kDrums{
    Drum::Kick,      Drum::Snare,   Drum::SideStick, Drum::TomHigh, Drum::TomMid, Drum::TomLow,
    Drum::HatClosed, Drum::HatOpen, Drum::HatPedal,  Drum::Ride,    Drum::Crash,  Drum::Other};

/// The name used in files and tables, such as "hat-closed".
std::string_view nameOf(Drum drum);
std::optional<Drum> drumNamed(std::string_view name);

/// The General MIDI note that sounds this drum.
int generalMidiNote(Drum drum);

} // namespace sideman
