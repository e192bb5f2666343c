#include "devices/midi_inbox.hpp"

#include "kit/midi_parser.hpp"

#include <algorithm>

namespace sideman {

void MidiInbox::deliver(int input, Seconds time, std::span<const std::uint8_t> bytes) noexcept {
  MidiParser parser; // Drivers never split a message, though a raw bridge may pack several together.
  for (const std::uint8_t byte : bytes) {
    std::optional<MidiMessage> message = parser.feed(byte, time);
    if (!message) {
      continue;
    }
    message->input = static_cast<std::uint8_t>(input);
    if (!queues_[input].push(*message)) {
      ++lost_;
    } else if (message->isNoteOn()) {
      wakeup_.post();
    }
  }
}

void MidiInbox::collect(std::vector<MidiMessage>& messages) {
  messages.clear();
  for (auto& queue : queues_) {
    while (const std::optional<MidiMessage> message = queue.pop()) {
      messages.push_back(*message);
    }
  }
  std::ranges::stable_sort(messages, {}, &MidiMessage::time);
}

} // namespace sideman
