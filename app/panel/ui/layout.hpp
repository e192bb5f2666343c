#pragma once

#include "panel/ui/box.hpp"

#include <string_view>

/// Widgets flow down the Region or Card that is open, each as wide as it is unless told otherwise.
namespace sideman::ui {

/// A box in which widgets flow, with a scroll bar if they overflow it. It is open while it lives.
/// Regions that are open side by side need different names.
class Region {
public:
  Region(std::string_view name, const Box& box);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
};

/// A titled surface with a Region on it. A card with no title needs no other name.
class Card {
public:
  Card(std::string_view title, const Box& box);

private:
  Region region_;
};

/// Tells apart widgets that have the same label, as in a loop.
class Id {
public:
  explicit Id(int number) { ImGui::PushID(number); }
  explicit Id(std::string_view anyText);
  ~Id() { ImGui::PopID(); }
  Id(const Id&) = delete;
  Id& operator=(const Id&) = delete;
};

/// Widgets are dimmed and do nothing while it lives, if `when` is true.
class Disabled {
public:
  explicit Disabled(bool when = true) { ImGui::BeginDisabled(when); }
  ~Disabled() { ImGui::EndDisabled(); }
  Disabled(const Disabled&) = delete;
  Disabled& operator=(const Disabled&) = delete;
};

/// The part of the region that the flow has not reached.
Box remaining();

/// Takes the next box out of the flow, to draw in or to cut up. A width of 0 is all that is left.
Box take(float height, float width = 0);

/// Puts the next widget at the top left of `box`, and returns the box's width for it.
float place(const Box& box);

/// Puts the next widget to the right of the last one.
void sameLine();

/// The width of each of `count` widgets that share what is left of a line.
float share(int count);

/// Keeps the edges of shapes in the current ImGui window one pixel soft, at any scale.
void sharpenEdges();

} // namespace sideman::ui
