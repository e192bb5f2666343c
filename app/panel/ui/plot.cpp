#include "panel/ui/plot.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sideman::ui {
namespace {

constexpr float kAxisLine = 18;

float shareOfAxis(const Axis& axis, double value) {
  const double share = axis.logarithmic ? std::log(value / axis.lowest) / std::log(axis.highest / axis.lowest)
                                        : (value - axis.lowest) / (axis.highest - axis.lowest);
  constexpr double kFarOutside = 100;
  return std::isnan(share) ? 0.5F : static_cast<float>(std::clamp(share, -kFarOutside, kFarOutside));
}

std::vector<double> ticksOf(const Axis& axis, int most) {
  if (!axis.logarithmic) {
    return roundTicks(axis.lowest, axis.highest, most);
  }
  std::vector<double> ticks;
  for (const double power : roundTicks(std::log10(axis.lowest), std::log10(axis.highest), most)) {
    if (std::abs(power - std::round(power)) < 1e-9) {
      ticks.push_back(std::pow(10, power));
    }
  }
  return ticks;
}

std::string tickLabel(const Axis& axis, double value) {
  return axis.label ? axis.label(value) : fmt::format("{:g}", value);
}

} // namespace

std::vector<double> roundTicks(double lowest, double highest, int most) {
  const double least = (highest - lowest) / std::max(1, most - 1);
  if (!std::isfinite(least) || least <= 0) {
    return {};
  }
  const double decade = std::pow(10, std::floor(std::log10(least)));
  double step = 10 * decade;
  for (const double factor : {5, 2, 1}) {
    step = factor * decade >= least ? factor * decade : step;
  }
  std::vector<double> ticks;
  const double first = std::ceil(lowest / step - 1e-9);
  for (int i = 0; i < most && (first + i) * step <= highest + step * 1e-9; ++i) {
    ticks.push_back((first + i) * step);
  }
  return ticks;
}

Plot::Plot(const Box& box, Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)), area_(box) {
  if (!y_.title.empty()) {
    drawText(area_.cutTop(kAxisLine, 4), y_.title, Font::Small, kDim);
  }
  if (!x_.title.empty()) {
    drawText(area_.cutBottom(kAxisLine, 0), x_.title, Font::Small, kDim, Align::Centre);
  }
  const Box below = area_.cutBottom(kAxisLine, 2);
  const std::vector<double> levels = ticksOf(y_, std::max(4, static_cast<int>(area_.height / 24)));
  float widest = 0;
  for (const double level : levels) {
    widest = std::max(widest, widthOf(tickLabel(y_, level), Font::Small));
  }
  const Box beside = area_.cutLeft(std::max(widest, 26.0F), 6);

  fill(area_, kWell);
  const Colour rule = mix(kWell, kLine, 0.5F);
  for (const double level : levels) {
    horizontal(level, rule);
    const float top = std::max(box.y, at({x_.lowest, level}).y - kAxisLine / 2);
    drawText({beside.x, top, beside.width, kAxisLine}, tickLabel(y_, level), Font::Small, kDim, Align::Right);
  }
  for (const double tick : ticksOf(x_, std::max(3, static_cast<int>(area_.width / 60)))) {
    vertical(tick, rule);
    const std::string label = tickLabel(x_, tick);
    const float width = widthOf(label, Font::Small);
    const float left = std::min(at({tick, y_.lowest}).x - width / 2, box.right() - width);
    drawText({left, below.y, width, kAxisLine}, label, Font::Small, kDim);
  }
  ImGui::GetWindowDrawList()->PushClipRect(area_.topLeft(), area_.bottomRight(), true);
}

Plot::~Plot() {
  ImGui::GetWindowDrawList()->PopClipRect();
}

ImVec2 Plot::at(Point point) const {
  return {area_.x + area_.width * shareOfAxis(x_, point.x),
          area_.bottom() - area_.height * shareOfAxis(y_, point.y)};
}

void Plot::line(std::span<const Point> points, Colour colour, float thickness) const {
  // One path must fit ImGui's 16-bit vertex indices.
  constexpr std::size_t kLongestPath = 4000;
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  for (std::size_t first = 0; first + 1 < points.size(); first += kLongestPath - 1) {
    for (const Point& point : points.subspan(first, std::min(kLongestPath, points.size() - first))) {
      canvas.PathLineTo(at(point));
    }
    canvas.PathStroke(colour, 0, thickness);
  }
}

void Plot::dot(Point point, Colour colour, float radius) const {
  drawDot(at(point), radius, colour);
}

void Plot::block(Point from, Point to, Colour colour) const {
  const ImVec2 a = at(from);
  const ImVec2 b = at(to);
  fill({std::min(a.x, b.x), std::min(a.y, b.y), std::abs(b.x - a.x), std::abs(b.y - a.y)}, colour, 0);
}

void Plot::horizontal(double y, Colour colour) const {
  fill({area_.x, std::floor(at({x_.lowest, y}).y), area_.width, 1}, colour, 0);
}

void Plot::vertical(double x, Colour colour) const {
  fill({std::floor(at({x, y_.lowest}).x), area_.y, 1, area_.height}, colour, 0);
}

} // namespace sideman::ui
