#pragma once

#include "music/midi_message.hpp"

#include <optional>

namespace sideman {

/// The bytes in a message with this status, counting the status itself. Not for system-exclusive.
constexpr std::uint8_t midiMessageSize(std::uint8_t status) {
  if (status >= 0xF0) {
    return status == 0xF2 ? 3 : (status == 0xF1 || status == 0xF3 ? 2 : 1);
  }
  return status >= 0xC0 && status < 0xE0 ? 2 : 3;
}

/// Finds the channel messages in one input's bytes. It follows running status, and steps over
/// system-exclusive, clock and active sensing, even in the middle of a message. It never allocates.
class MidiParser {
public:
  /// Returns the message that `byte` completes, if any, stamped with `time`.
  std::optional<MidiMessage> feed(std::uint8_t byte, Seconds time) noexcept {
    if (byte >= 0xF8) {
      return std::nullopt;
    }
    if (byte >= 0x80) {
      bytes_ = {byte};
      filled_ = byte < 0xF0 ? 1 : 0;
      return std::nullopt;
    }
    if (filled_ == 0) {
      return std::nullopt;
    }
    bytes_[filled_++] = byte;
    const std::uint8_t size = midiMessageSize(bytes_[0]);
    if (filled_ < size) {
      return std::nullopt;
    }
    filled_ = 1;
    return MidiMessage{time, bytes_, size};
  }

private:
  std::array<std::uint8_t, 3> bytes_{};
  std::uint8_t filled_ = 0; ///< 0 while there is no running status.
};

} // namespace sideman
