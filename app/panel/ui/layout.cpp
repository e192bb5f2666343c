#include "panel/ui/layout.hpp"

#include "panel/ui/draw.hpp"

#include <cmath>
#include <functional>
#include <string>

namespace sideman::ui {
namespace {

/// ImGui gives "##" in a label a meaning, so it is only ever handed this number.
int numberFor(std::string_view text) {
  return static_cast<int>(std::hash<std::string_view>{}(text));
}

Box paintCard(std::string_view title, const Box& box) {
  fill(box, kCard, 10);
  Box inside = box.inset(14, 12);
  if (!title.empty()) {
    drawText(inside.cutTop(20, 8), title, Font::Strong, kDim);
  }
  return inside;
}

std::string cardName(std::string_view title, const Box& box) {
  return title.empty() ? std::to_string(std::lround(box.x)) + "," + std::to_string(std::lround(box.y))
                       : std::string(title);
}

} // namespace

Region::Region(std::string_view name, const Box& box) {
  ImGui::SetCursorScreenPos(box.topLeft());
  ImGui::PushID(numberFor(name));
  ImGui::BeginChild("region", {std::max(1.0F, box.width), std::max(1.0F, box.height)});
  sharpenEdges();
}

Region::~Region() {
  ImGui::EndChild();
  ImGui::PopID();
}

Card::Card(std::string_view title, const Box& box) : region_(cardName(title, box), paintCard(title, box)) {}

Id::Id(std::string_view anyText) {
  ImGui::PushID(numberFor(anyText));
}

Box remaining() {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const ImVec2 size = ImGui::GetContentRegionAvail();
  return {start.x, start.y, std::max(1.0F, size.x), std::max(0.0F, size.y)};
}

Box take(float height, float width) {
  const Box rest = remaining();
  const Box box{rest.x, rest.y, width > 0 ? width : rest.width, height};
  ImGui::Dummy({box.width, box.height});
  return box;
}

float place(const Box& box) {
  ImGui::SetCursorScreenPos(box.topLeft());
  return box.width;
}

void sameLine() {
  ImGui::SameLine();
}

float share(int count) {
  return std::floor(remaining().column(0, count, ImGui::GetStyle().ItemSpacing.x).width);
}

void sharpenEdges() {
  ImGui::GetWindowDrawList()->_FringeScale = 1 / ImGui::GetIO().DisplayFramebufferScale.x;
}

} // namespace sideman::ui
