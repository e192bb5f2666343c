#pragma once

#include "music/midi_message.hpp"

#include <cstddef>
#include <span>

namespace sideman {

inline constexpr int kMidiChannels = 16;
inline constexpr int kMidiPitches = 128;

inline constexpr int kVolumeController = 7;
inline constexpr int kPanController = 10;
inline constexpr int kReverbController = 91;

inline constexpr std::uint8_t kSongPositionStatus = 0xF2;
inline constexpr std::uint8_t kClockStatus = 0xF8;
inline constexpr std::uint8_t kStartStatus = 0xFA;
inline constexpr std::uint8_t kContinueStatus = 0xFB;
inline constexpr std::uint8_t kStopStatus = 0xFC;

constexpr MidiMessage programChange(Seconds time, int channel, int program) {
  MidiMessage message = channelMessage(time, 0xC0, channel, program, 0);
  message.size = 2;
  return message;
}

constexpr MidiMessage controlChange(Seconds time, int channel, int controller, int value) {
  return channelMessage(time, 0xB0, channel, controller, value);
}

/// Clock, start, continue, stop or song position, as against a message on a channel.
inline bool isSystemMessage(const MidiMessage& message) {
  return message.kind() == 0xF0;
}

/// The messages of one passage, in order of time. Those of one moment stay in the order they were added.
class MessageList {
public:
  static constexpr std::size_t kCapacity = 4096;

  void clear() noexcept { size_ = 0; }
  std::span<const MidiMessage> all() const noexcept { return {messages_.data(), size_}; }

  void add(const MidiMessage& message) noexcept {
    if (size_ == kCapacity) {
      return;
    }
    std::size_t place = size_++;
    for (; place > 0 && messages_[place - 1].time > message.time; --place) {
      messages_[place] = messages_[place - 1];
    }
    messages_[place] = message;
  }

private:
  std::array<MidiMessage, kCapacity> messages_{};
  std::size_t size_ = 0;
};

} // namespace sideman
