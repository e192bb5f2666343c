#pragma once

#include "music/control.hpp"
#include "music/fields.hpp"
#include "music/midi_message.hpp"

#include <optional>
#include <string>

namespace sideman {

/// A pad or a footswitch, by what it sends.
struct Trigger {
  static constexpr int kUnset = -1;

  int note = kUnset;
  int controller = kUnset;
  int program = kUnset;
  int channel = kUnset; ///< From 1. Left unset, any channel.
  bool inverted = false; ///< The controller falls when the switch is pressed.

  bool operator==(const Trigger&) const = default;
  bool matches(const MidiMessage& message) const;

  /// Such as "note 37", or empty if it is unset.
  std::string text() const;
};

/// The trigger that a message stands for while one is being learned. Faint notes, the hi-hat pedal
/// and the controllers that kits send with each stroke stand for none.
std::optional<Trigger> triggerOf(const MidiMessage& message, int pedalController);

/// The pad or footswitch that works each Control.
struct ControlSettings {
  std::array<Trigger, kControlNames.size()> triggers{};

  bool operator==(const ControlSettings&) const = default;
  const Trigger& of(Control control) const { return triggers[static_cast<std::size_t>(control)]; }

  /// A trigger works one control, so any other control loses it.
  void assign(Control control, const Trigger& trigger);

  /// Whether the message comes from a trigger, and so is no stroke.
  bool claims(const MidiMessage& message) const;

  void visit(Fields& fields);
};

/// Turns the messages of triggers into controls, one for each press.
class ControlPads {
public:
  std::optional<Control> receive(const MidiMessage& message, const ControlSettings& settings) noexcept;

private:
  std::array<int, kControlNames.size()> positions_{}; ///< How far down each switch is.
  std::array<std::optional<Seconds>, kControlNames.size()> pressed_{};
};

} // namespace sideman
