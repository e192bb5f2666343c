#pragma once

#include "music/units.hpp"

#include <array>
#include <cstdint>

namespace sideman {

/// One short MIDI message with its moment. It owns no memory, so it can cross real-time threads.
struct MidiMessage {
  Seconds time;
  std::array<std::uint8_t, 3> bytes{};
  std::uint8_t size = 3;
  std::uint8_t input = 0; ///< Which of the open inputs it came from.

  bool operator==(const MidiMessage&) const = default;
  int kind() const { return bytes[0] & 0xF0; }
  int channel() const { return bytes[0] & 0x0F; } ///< From 0.
  bool isNoteOn() const { return kind() == 0x90 && bytes[2] > 0; }
  bool isNoteOff() const { return kind() == 0x80 || (kind() == 0x90 && bytes[2] == 0); }
  bool isController() const { return kind() == 0xB0; }
};

inline constexpr int kDrumChannel = 9;

constexpr MidiMessage channelMessage(Seconds time, int kind, int channel, int first, int second) {
  return {time,
          {static_cast<std::uint8_t>(kind | channel), static_cast<std::uint8_t>(first),
           static_cast<std::uint8_t>(second)}};
}

constexpr MidiMessage noteOn(Seconds time, int note, int velocity, int channel = kDrumChannel) {
  return channelMessage(time, 0x90, channel, note, velocity);
}

constexpr MidiMessage noteOff(Seconds time, int note, int channel = kDrumChannel) {
  return channelMessage(time, 0x80, channel, note, 0);
}

} // namespace sideman
