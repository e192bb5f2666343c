#include "kit/control_map.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sideman {
namespace {

constexpr std::array<std::string_view, 5> kTriggerKindNames{"none", "note", "switch", "inverted-switch",
                                                            "program"};

/// A softer note is the rack shaking the pad, and must not stop the band.
constexpr int kLeastControlVelocity = 24;
/// A stick or a contact that bounces presses once. Taps at 240 BPM are further apart.
constexpr Seconds kControlBounce = 150_ms;
constexpr int kSwitchThreshold = 64;
/// What kits send along with strokes and kit changes: bank, hi-hat pedal, stick position and fine velocity.
constexpr std::array<int, 8> kKitControllers{0, 32, 4, 16, 17, 18, 19, 88};

bool isProgramChange(const MidiMessage& message) {
  return message.kind() == 0xC0;
}

std::optional<Trigger> triggerThatSent(const MidiMessage& message) {
  const int number = message.bytes[1];
  const int value = message.bytes[2];
  Trigger trigger{Trigger::Kind::None, message.channel() + 1, number};
  if (message.isNoteOn() && value >= kLeastControlVelocity) {
    trigger.kind = Trigger::Kind::Note;
  } else if (isProgramChange(message)) {
    trigger.kind = Trigger::Kind::Program;
  } else if (message.isController() && std::ranges::count(kKitControllers, number) == 0) {
    trigger.kind = value >= kSwitchThreshold ? Trigger::Kind::Switch
                   : value == 0              ? Trigger::Kind::InvertedSwitch
                                             : Trigger::Kind::None;
  }
  return trigger.kind != Trigger::Kind::None && number < 128 ? std::optional(trigger) : std::nullopt;
}

bool comesFrom(const MidiMessage& message, const Trigger& trigger) {
  if (message.channel() + 1 != trigger.channel || message.bytes[1] != trigger.number) {
    return false;
  }
  switch (trigger.kind) {
  case Trigger::Kind::Note:
    return message.isNoteOn() || message.isNoteOff();
  case Trigger::Kind::Switch:
  case Trigger::Kind::InvertedSwitch:
    return message.isController();
  case Trigger::Kind::Program:
    return isProgramChange(message);
  case Trigger::Kind::None:
    break;
  }
  return false;
}

} // namespace

std::string Trigger::text() const {
  if (kind == Kind::None) {
    return "not set";
  }
  const std::string_view what = kind == Kind::Note      ? "note"
                                : kind == Kind::Program ? "program"
                                                        : "controller";
  return fmt::format("{} {}, channel {}", what, number, channel);
}

void ControlSettings::visit(Fields& fields) {
  for (std::size_t control = 0; control < triggers.size(); ++control) {
    fields.section(kControlNames[control], [&trigger = triggers[control]](Fields& section) {
      section.choice("kind", trigger.kind, kTriggerKindNames);
      section.integer("channel", trigger.channel, 1, 16);
      section.integer("number", trigger.number, 0, 127);
    });
  }
}

ControlMap::Outcome ControlMap::receive(const MidiMessage& message) noexcept {
  if (const std::optional<Trigger> trigger = learning_ ? triggerThatSent(message) : std::nullopt) {
    for (Trigger& other : settings_.triggers) {
      other = comesFrom(message, other) ? Trigger{} : other;
    }
    settings_[*learning_] = *trigger;
    last_[static_cast<std::size_t>(*learning_)] = {message.time, message.bytes[2]};
    learning_.reset();
    return {.taken = true, .learned = true};
  }
  for (std::size_t control = 0; control < last_.size(); ++control) {
    if (comesFrom(message, settings_.triggers[control])) {
      const bool pressed = presses(settings_.triggers[control], message, last_[control]);
      return {.taken = true,
              .control = pressed ? std::optional(static_cast<Control>(control)) : std::nullopt};
    }
  }
  return {};
}

bool ControlMap::presses(const Trigger& trigger, const MidiMessage& message, Last& last) noexcept {
  const int value = message.bytes[2];
  bool pressed =
      trigger.kind == Trigger::Kind::Program || (message.isNoteOn() && value >= kLeastControlVelocity);
  if (message.isController()) {
    const auto down = [&](int level) {
      return (level >= kSwitchThreshold) == (trigger.kind == Trigger::Kind::Switch);
    };
    // Some switches send the same value at every press, and nothing on release. A pedal's sweep presses once.
    pressed = down(value) && (last.value < 0 || !down(last.value) || value == last.value);
  }
  last.value = value;
  if (!pressed || (last.pressedAt && abs(message.time - *last.pressedAt) < kControlBounce)) {
    return false;
  }
  last.pressedAt = message.time;
  return true;
}

} // namespace sideman
