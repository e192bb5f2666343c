#pragma once

#include "panel/ui/draw.hpp"

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace sideman::ui {

struct Axis {
  double lowest = 0;
  double highest = 1;
  std::string title; ///< May be empty.
  std::function<std::string(double)> label; ///< Words for a tick. Left empty, it is the number.
  bool logarithmic = false;
};

struct Point {
  double x = 0;
  double y = 0;
};

/// Round numbers from `lowest` to `highest`, no more than `most` of them.
std::vector<double> roundTicks(double lowest, double highest, int most);

/// Draws axes in a box, and then data on them. Drawing is clipped to the axes while it lives.
class Plot {
public:
  Plot(const Box& box, Axis x, Axis y);
  ~Plot();
  Plot(const Plot&) = delete;
  Plot& operator=(const Plot&) = delete;

  const Box& area() const { return area_; }
  ImVec2 at(Point point) const;

  void line(std::span<const Point> points, Colour colour, float thickness = 2) const;
  void dot(Point point, Colour colour, float radius = 4) const;

  /// A rectangle between two corners: a bar, a band or a cell of a map.
  void block(Point from, Point to, Colour colour) const;
  void horizontal(double y, Colour colour) const;
  void vertical(double x, Colour colour) const;

private:
  Axis x_;
  Axis y_;
  Box area_;
};

} // namespace sideman::ui
