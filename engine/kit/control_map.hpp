#pragma once

#include "music/control.hpp"
#include "music/fields.hpp"
#include "music/midi_message.hpp"

#include <optional>
#include <string>

namespace sideman {

/// A pad or a footswitch, by what it sends.
struct Trigger {
  enum class Kind : std::uint8_t {
    None,
    Note,
    Switch, ///< A controller that goes high when it is pressed.
    InvertedSwitch, ///< One that goes low.
    Program,
  };

  Kind kind = Kind::None;
  int channel = 10; ///< From 1.
  int number = 0; ///< Of the note, the controller or the program.

  bool operator==(const Trigger&) const = default;

  /// Such as "note 38, channel 10", or "not set".
  std::string text() const;
};

struct ControlSettings {
  std::array<Trigger, kControlNames.size()> triggers{};

  bool operator==(const ControlSettings&) const = default;
  Trigger& operator[](Control control) { return triggers[static_cast<std::size_t>(control)]; }
  const Trigger& operator[](Control control) const { return triggers[static_cast<std::size_t>(control)]; }

  void visit(Fields& fields);
};

/// Turns the messages of chosen pads and footswitches into Controls, and learns which those are.
class ControlMap {
public:
  struct Outcome {
    bool taken = false; ///< The message belongs to a control, and is no drum stroke.
    bool learned = false; ///< `settings()` has changed.
    std::optional<Control> control; ///< To be carried out.
  };

  void configure(const ControlSettings& settings) { settings_ = settings; }
  const ControlSettings& settings() const { return settings_; }

  /// The next pad or footswitch pressed will be this control's, and no other's. With no control, it stops
  /// learning.
  void learn(std::optional<Control> control) { learning_ = control; }
  std::optional<Control> learning() const { return learning_; }

  Outcome receive(const MidiMessage& message) noexcept;

private:
  /// The last message of a control's trigger.
  struct Last {
    std::optional<Seconds> pressedAt;
    int value = -1;
  };

  static bool presses(const Trigger& trigger, const MidiMessage& message, Last& last) noexcept;

  ControlSettings settings_;
  std::optional<Control> learning_;
  std::array<Last, kControlNames.size()> last_{};
};

} // namespace sideman
