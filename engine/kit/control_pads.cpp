#include "kit/control_pads.hpp"

#include <algorithm>
#include <utility>

namespace sideman {
namespace {

constexpr int kProgramChangeKind = 0xC0;
constexpr int kSwitchDownFrom = 64;
constexpr int kFaintestPress = 20; ///< A nudge or another pad's shaking must not stop the band.
constexpr Seconds kSwitchBounce = 120_ms; ///< Under half a beat at the fastest tempo that can be tapped.

/// Bank select, the foot pedal, the stick's position on the head, and the fine part of a velocity.
constexpr std::array<int, 8> kStrokeControllers{0, 32, 4, 16, 17, 18, 19, 88};

} // namespace

bool Trigger::matches(const MidiMessage& message) const {
  const int number = message.bytes[1];
  if (channel != kUnset && channel != message.channel() + 1) {
    return false;
  }
  if (message.isNoteOn() || message.isNoteOff()) {
    return number == note;
  }
  return message.isController() ? number == controller
                                : message.kind() == kProgramChangeKind && number == program;
}

std::string Trigger::text() const {
  if (note != kUnset) {
    return "note " + std::to_string(note);
  }
  if (controller != kUnset) {
    return "controller " + std::to_string(controller);
  }
  return program != kUnset ? "program " + std::to_string(program) : "";
}

std::optional<Trigger> triggerOf(const MidiMessage& message, int pedalController) {
  const int number = message.bytes[1] & 0x7F;
  const int value = message.bytes[2];
  const int channel = message.channel() + 1;
  if (message.isNoteOn() && value >= kFaintestPress) {
    return Trigger{.note = number, .channel = channel};
  }
  if (message.isController() && (value >= kSwitchDownFrom || value == 0) && number != pedalController &&
      std::ranges::find(kStrokeControllers, number) == kStrokeControllers.end()) {
    return Trigger{.controller = number, .channel = channel, .inverted = value == 0};
  }
  if (message.kind() == kProgramChangeKind) {
    return Trigger{.program = number, .channel = channel};
  }
  return std::nullopt;
}

void ControlSettings::assign(Control control, const Trigger& trigger) {
  const Trigger wanted = trigger; // It may be one of those that are about to be cleared.
  std::ranges::replace(triggers, wanted, Trigger{});
  triggers[static_cast<std::size_t>(control)] = wanted;
}

bool ControlSettings::claims(const MidiMessage& message) const {
  return std::ranges::any_of(triggers, [&](const Trigger& trigger) { return trigger.matches(message); });
}

void ControlSettings::visit(Fields& fields) {
  for (std::size_t i = 0; i < triggers.size(); ++i) {
    fields.section(kControlNames[i], [&trigger = triggers[i]](Fields& section) {
      section.integer("note", trigger.note, Trigger::kUnset, 127);
      section.integer("controller", trigger.controller, Trigger::kUnset, 127);
      section.integer("program", trigger.program, Trigger::kUnset, 127);
      section.integer("channel", trigger.channel, Trigger::kUnset, 16);
      section.flag("inverted", trigger.inverted);
    });
  }
}

std::optional<Control> ControlPads::receive(const MidiMessage& message,
                                            const ControlSettings& settings) noexcept {
  for (std::size_t i = 0; i < settings.triggers.size(); ++i) {
    if (!settings.triggers[i].matches(message)) {
      continue;
    }
    bool press =
        message.kind() == kProgramChangeKind || (message.isNoteOn() && message.bytes[2] >= kFaintestPress);
    if (message.isController()) {
      const int value = settings.triggers[i].inverted ? 127 - message.bytes[2] : message.bytes[2];
      const int before = std::exchange(positions_[i], value);
      // Some switches never send a release, and repeat the full value for each press.
      press = value >= kSwitchDownFrom && (before < kSwitchDownFrom || (before == 127 && value == 127));
    }
    const std::optional<Seconds> last = pressed_[i];
    if (press && (!last || abs(message.time - *last) >= kSwitchBounce)) {
      pressed_[i] = message.time;
      return static_cast<Control>(i);
    }
  }
  return std::nullopt;
}

} // namespace sideman
