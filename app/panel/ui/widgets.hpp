#pragma once

#include "panel/ui/draw.hpp"
#include "panel/ui/layout.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The panel's controls. Use these, not ImGui's: they take any text as plain text, load the characters that
/// it needs, and can be found by label through the probe. Each returns true when the user changed or pressed
/// it. A width of 0 is the rest of the line, except for buttons, which then fit their label.
namespace sideman::ui {

/// The height of a slider, and of a picker, stepper, text field or set of segments with its label above it.
/// A label that starts with kUnseen is not drawn, and the control is then kControlHeight high.
inline constexpr float kFieldHeight = 54;
inline constexpr char kUnseen = '~';

/// Wraps at the edge of the region.
void text(std::string_view words, Font font = Font::Body, Colour colour = kText);
void heading(std::string_view words);
void hint(std::string_view words);

/// A name on the left and its value on the right.
void fact(std::string_view name, std::string_view value, Colour colour = kText);

/// A large figure with a caption above it, 64 units high.
void figure(std::string_view caption, std::string_view value, Colour colour = kText, float width = 0);

/// Gives the probe a name for a value that is drawn in `box` without one.
void report(std::string_view name, std::string_view value, const Box& box);

/// Explains the widget before it while the pointer rests there.
void tooltip(std::string_view words);

enum class Look : std::uint8_t { Plain, Primary, Danger };
bool button(std::string_view label, Look look = Look::Plain, float width = 0, float height = kControlHeight);

bool toggle(std::string_view label, bool& on);

struct Range {
  double lowest = 0;
  double highest = 1;
  bool logarithmic = false;
  std::optional<double> usual; ///< Marked on the track. A right click returns to it.
};

/// `shown` is the value in words, with its unit.
bool slider(std::string_view label, double& value, const Range& range, std::string_view shown,
            float width = 0);

/// A whole number between − and + buttons, which are known as "<label> -" and "<label> +".
bool stepper(std::string_view label, int& value, int lowest, int highest, float width = 0);

/// A drop-down list. If `none` is given it comes first, and stands for the empty value.
bool picker(std::string_view label, std::string& value, const std::vector<std::string>& options,
            std::string_view none = {}, float width = 0);

/// A few choices side by side.
bool segments(std::string_view label, int& index, const std::vector<std::string>& options, float width = 0);

/// Returns true on every edit.
bool textField(std::string_view label, std::string& value, std::string_view placeholder = {},
               float width = 0);

/// A line of a list, with a dim `detail` on the right.
bool listRow(std::string_view label, bool selected, std::string_view detail = {}, Colour colour = kText);

void progressBar(std::string_view label, double share);

/// Whether an editing key, such as ImGuiKey_Enter, went down in this frame.
bool keyPressed(ImGuiKey key);

/// What the pointer is doing to a control that draws itself.
struct Touch {
  Box box;
  bool hovered = false;
  bool held = false;
  bool pressed = false; ///< The button went down on it in this frame.
  bool clicked = false; ///< The button came up on it in this frame.
};

/// Makes `box` a control, and moves the flow to below it.
Touch touch(std::string_view label, const Box& box, std::string_view value = {},
            std::string_view kind = "button");

/// `colour`, lightened under the pointer and dimmed in a Disabled scope.
Colour shade(Colour colour, const Touch& state = {});

} // namespace sideman::ui
