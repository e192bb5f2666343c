#include "panel/ui/draw.hpp"

#include "panel/ui/probe.hpp"

#include <cfloat>
#include <cmath>
#include <string>

namespace sideman::ui {

float widthOf(std::string_view text, Font font) {
  if (text.empty()) {
    return 0;
  }
  return faceFor(font, text)
      ->CalcTextSizeA(heightOf(font), FLT_MAX, 0, text.data(), text.data() + text.size())
      .x;
}

void drawText(const Box& box, std::string_view text, Font font, Colour colour, Align align) {
  if (text.empty()) {
    return;
  }
  probe::note("text", box, text);
  std::string line(text);
  std::ranges::replace_if(
      line, [](unsigned char letter) { return letter < ' '; }, ' ');
  ImFont* face = faceFor(font, line);
  const float height = heightOf(font);
  float width = widthOf(line, font);
  if (width > box.width + 1) {
    const char* end = nullptr;
    face->CalcTextSizeA(height, std::max(0.0F, box.width - widthOf("…", font)), 0, line.data(),
                        line.data() + line.size(), &end);
    line.resize(end - line.data());
    line += "…";
    width = widthOf(line, font);
  }
  const float slack = align == Align::Left ? 0 : (box.width - width) / (align == Align::Centre ? 2.0F : 1.0F);
  ImGui::GetWindowDrawList()->AddText(face, height,
                                      {std::round(box.x + slack), std::round(box.centre().y - height / 2)},
                                      colour, line.data(), line.data() + line.size());
}

void drawParagraph(const Box& box, std::string_view text, Font font, Colour colour) {
  if (text.empty()) {
    return;
  }
  probe::note("text", box, text);
  ImGui::GetWindowDrawList()->AddText(faceFor(font, text), heightOf(font), box.topLeft(), colour, text.data(),
                                      text.data() + text.size(), box.width);
}

float heightOf(std::string_view text, float width, Font font) {
  if (text.empty()) {
    return 0;
  }
  return faceFor(font, text)
      ->CalcTextSizeA(heightOf(font), FLT_MAX, width, text.data(), text.data() + text.size())
      .y;
}

void fill(const Box& box, Colour colour, float rounding) {
  if (box.width > 0 && box.height > 0) {
    ImGui::GetWindowDrawList()->AddRectFilled(box.topLeft(), box.bottomRight(), colour, rounding);
  }
}

void outline(const Box& box, Colour colour, float thickness, float rounding) {
  ImGui::GetWindowDrawList()->AddRect(box.topLeft(), box.bottomRight(), colour, rounding, 0, thickness);
}

void drawLine(ImVec2 from, ImVec2 to, Colour colour, float thickness) {
  ImGui::GetWindowDrawList()->AddLine(from, to, colour, thickness);
}

void drawDot(ImVec2 centre, float radius, Colour colour) {
  ImGui::GetWindowDrawList()->AddCircleFilled(centre, radius, colour);
}

void drawMeter(const Box& box, double share, Colour colour) {
  const float rounding = std::min(kRounding, box.height / 2);
  fill(box, kRaised, rounding);
  if (share > 0) {
    fill({box.x, box.y, std::round(box.width * static_cast<float>(std::min(share, 1.0))), box.height}, colour,
         rounding);
  }
}

void drawBadge(Box& row, std::string_view word, Colour colour, Font font) {
  const float height = heightOf(font) + 8;
  const Box place = row.cutLeft(std::min(row.width, widthOf(word, font) + height * 0.75F), 6);
  const Box badge = place.inset(0, (place.height - height) / 2);
  fill(badge, withAlpha(colour, 0.18F));
  drawText(badge, word, font, colour, Align::Centre);
}

void drawEmpty(const Box& box, std::string_view headline, std::string_view advice) {
  Box lines = box.inset(0, (box.height - 60) / 2);
  drawText(lines.cutTop(32, 4), headline, Font::Heading, kDim, Align::Centre);
  drawText(lines, advice, Font::Body, kDim, Align::Centre);
}

} // namespace sideman::ui
