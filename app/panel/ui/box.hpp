#pragma once

#include <imgui.h>

#include <algorithm>

namespace sideman::ui {

/// The space between cards.
inline constexpr float kGap = 10;

/// A rectangle in design units. The window is always at least 1280 by 720 of them, whatever its pixels.
/// Layouts are made by cutting pieces off a box: each cut returns the piece and keeps the rest.
struct Box {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;

  float right() const { return x + width; }
  float bottom() const { return y + height; }
  ImVec2 topLeft() const { return {x, y}; }
  ImVec2 bottomRight() const { return {right(), bottom()}; }
  ImVec2 centre() const { return {x + width / 2, y + height / 2}; }
  bool contains(ImVec2 point) const {
    return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
  }

  Box inset(float sides, float ends) const {
    return {x + sides, y + ends, std::max(0.0F, width - 2 * sides), std::max(0.0F, height - 2 * ends)};
  }

  Box cutLeft(float amount, float gap = kGap) {
    const Box piece{x, y, amount, height};
    x += amount + gap;
    width = std::max(0.0F, width - amount - gap);
    return piece;
  }

  Box cutRight(float amount, float gap = kGap) {
    const Box piece{right() - amount, y, amount, height};
    width = std::max(0.0F, width - amount - gap);
    return piece;
  }

  Box cutTop(float amount, float gap = kGap) {
    const Box piece{x, y, width, amount};
    y += amount + gap;
    height = std::max(0.0F, height - amount - gap);
    return piece;
  }

  Box cutBottom(float amount, float gap = kGap) {
    const Box piece{x, bottom() - amount, width, amount};
    height = std::max(0.0F, height - amount - gap);
    return piece;
  }

  /// One of `count` equal columns.
  Box column(int index, int count, float gap = kGap) const {
    const float each = (width - gap * (count - 1)) / count;
    return {x + index * (each + gap), y, each, height};
  }

  /// One of `count` equal rows.
  Box row(int index, int count, float gap = kGap) const {
    const float each = (height - gap * (count - 1)) / count;
    return {x, y + index * (each + gap), width, each};
  }
};

} // namespace sideman::ui
