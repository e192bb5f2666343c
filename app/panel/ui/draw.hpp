#pragma once

#include "panel/ui/box.hpp"
#include "panel/ui/fonts.hpp"
#include "panel/ui/theme.hpp"

#include <cstdint>
#include <string_view>

/// Painting at a given place, in the current card. Nothing here moves the flow of widgets.
namespace sideman::ui {

enum class Align : std::uint8_t { Left, Centre, Right };

float widthOf(std::string_view text, Font font = Font::Body);

/// One line, centred in the box's height and cut short with "…" if it is too long. Any text is safe.
void drawText(const Box& box, std::string_view text, Font font = Font::Body, Colour colour = kText,
              Align align = Align::Left);

/// Wraps at the box's width, from its top.
void drawParagraph(const Box& box, std::string_view text, Font font = Font::Body, Colour colour = kText);

/// Of a paragraph that wraps at `width`.
float heightOf(std::string_view text, float width, Font font = Font::Body);

void fill(const Box& box, Colour colour, float rounding = kRounding);
void outline(const Box& box, Colour colour, float thickness = 1, float rounding = kRounding);
void drawLine(ImVec2 from, ImVec2 to, Colour colour, float thickness = 1);
void drawDot(ImVec2 centre, float radius, Colour colour);

/// A track that is filled from the left to `share`, 0 to 1.
void drawMeter(const Box& box, double share, Colour colour);

/// A word on a tinted ground, cut off the left of `row`.
void drawBadge(Box& row, std::string_view word, Colour colour, Font font = Font::Strong);

/// Centred words in place of content that is not there yet, with what to do about it.
void drawEmpty(const Box& box, std::string_view headline, std::string_view advice);

} // namespace sideman::ui
