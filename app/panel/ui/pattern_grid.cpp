#include "panel/ui/pattern_grid.hpp"

#include <cmath>
#include <string>

namespace sideman::ui {
namespace {

constexpr float kTallestRow = 64;
constexpr Colour kGridRule = IM_COL32(38, 43, 54, 255);

/// How drummers count a step inside the beat.
std::string_view syllable(int step, int stepsPerBeat, Metre metre) {
  const int place = step * kPlacesPerBeat / stepsPerBeat;
  if (metre.compound() || stepsPerBeat % 3 == 0) {
    return place == 4 ? "&" : place == 8 ? "a" : "";
  }
  return place == 3 ? "e" : place == 6 ? "&" : place == 9 ? "a" : "";
}

} // namespace

std::vector<Drum> rowsFor(const Pattern& pattern, std::span<const Drum> also) {
  std::vector<Drum> rows;
  for (const Drum drum : kDrumsTopDown) {
    if (drum == Drum::Kick || drum == Drum::Snare || std::ranges::find(also, drum) != also.end() ||
        std::ranges::find(pattern.strokes, drum, &Stroke::drum) != pattern.strokes.end()) {
      rows.push_back(drum);
    }
  }
  return rows;
}

PatternGrid::PatternGrid(const Box& box, const Pattern& pattern, std::vector<Drum> rows)
    : rows_(std::move(rows)), length_(pattern.length()),
      steps_(pattern.bars * pattern.metre.beatsPerBar() * pattern.stepsPerBeat), area_(box) {
  Box names = area_.cutLeft(82, 4);
  const Box counts = area_.cutTop(22, 2);
  const int count = static_cast<int>(rows_.size());
  area_.height = std::min(area_.height, kTallestRow * count);
  names.y = area_.y;
  names.height = area_.height;
  drawRuling(pattern, counts);
  for (int row = 0; row < count; ++row) {
    const Box name = names.row(row, count, 0);
    drawText(name, labelOf(rows_[row]), name.height < 22 ? Font::Small : Font::Body,
             mix(kDim, colourOf(rows_[row]), 0.6F));
    if (row > 0) {
      fill({area_.x, std::floor(name.y), area_.width, 1}, kGridRule, 0);
    }
  }
  for (const Stroke& stroke : pattern.strokes) {
    drawStroke(stroke);
  }
}

void PatternGrid::drawRuling(const Pattern& pattern, const Box& counts) const {
  const int perBeat = pattern.stepsPerBeat;
  const int beats = pattern.metre.beatsPerBar();
  for (int step = 0; step < steps_; ++step) {
    const Box column = area_.column(step, steps_, 0);
    const int beat = step / perBeat;
    const bool onBeat = step % perBeat == 0;
    fill(column, onBeat ? mix(kWell, kRaised, 0.5F) : kWell, 0);
    if (onBeat && beat % beats == 0 && beat > 0) {
      fill({std::floor(column.x) - 1, column.y, 2, column.height}, kFaint, 0);
    } else if (column.width >= 8 && step > 0) {
      fill({std::floor(column.x), column.y, 1, column.height}, kGridRule, 0);
    }
    const Box count{column.centre().x - 12, counts.y, 24, counts.height};
    if (onBeat && (column.width * perBeat >= 14 || beat % beats == 0)) {
      drawText(count, std::to_string(beat % beats + 1), Font::Strong, kText, Align::Centre);
    } else if (column.width >= 14) {
      drawText(count, syllable(step % perBeat, perBeat, pattern.metre), Font::Small, kFaint, Align::Centre);
    }
  }
}

void PatternGrid::drawStroke(const Stroke& stroke) const {
  const std::optional<Box> space = cell(stroke.at, stroke.drum);
  if (!space) {
    return;
  }
  const bool ghost = stroke.velocity < (kGhostVelocity + kPlainVelocity) / 2;
  const bool accent = stroke.velocity > (kPlainVelocity + kAccentVelocity) / 2;
  const float margin = ghost ? 0.3F : accent ? 0.06F : 0.16F;
  const Box note = space->inset(space->width * margin, space->height * margin);
  const Colour colour = mix(kWell, colourOf(stroke.drum), accent ? 1.0F : 0.78F);
  const float rounding = std::min(kRounding, std::min(note.width, note.height) / 4);
  if (stroke.optional) {
    outline(note, colour, 2, rounding);
  } else {
    fill(note, colour, rounding);
  }
}

float PatternGrid::across(Beats position) const {
  // A step is drawn centred on its moment, so the picture starts half a step before the downbeat.
  const double turns = position / length_ + 0.5 / steps_;
  return area_.x + area_.width * static_cast<float>(turns - std::floor(turns));
}

std::optional<Box> PatternGrid::cell(Beats position, Drum drum) const {
  const auto row = std::ranges::find(rows_, drum);
  if (row == rows_.end()) {
    return std::nullopt;
  }
  Box space = area_.row(static_cast<int>(row - rows_.begin()), static_cast<int>(rows_.size()), 0);
  space.width = area_.width / steps_;
  space.x = across(position) - space.width / 2;
  return space;
}

void PatternGrid::playhead(Beats position) const {
  const float x = across(position);
  const float trail = std::min(36.0F, x - area_.x);
  const Colour clear = withAlpha(kText, 0);
  const Colour glow = withAlpha(kText, 0.14F);
  ImGui::GetWindowDrawList()->AddRectFilledMultiColor({x - trail, area_.y}, {x, area_.bottom()}, clear, glow,
                                                      glow, clear);
  fill({x - 1.5F, area_.y, 3, area_.height}, kText, 1.5F);
}

void PatternGrid::hit(Beats position, Drum drum, int velocity, Colour colour) const {
  if (const std::optional<Box> space = cell(position, drum)) {
    const float radius = std::min(space->height * 0.3F, 11.0F) * (0.5F + 0.5F * velocity / 127);
    drawDot(space->centre(), radius + 2, (colour & IM_COL32_A_MASK) | (kWell & ~IM_COL32_A_MASK));
    drawDot(space->centre(), radius, colour);
  }
}

void PatternGrid::cross(Beats position, Drum drum, Colour colour) const {
  if (const std::optional<Box> space = cell(position, drum)) {
    const ImVec2 middle = space->centre();
    const float arm = std::min({space->width, space->height, 30.0F}) * 0.3F;
    for (const auto& [ink, thickness] : {std::pair{kWell, 6.0F}, std::pair{colour, 3.0F}}) {
      drawLine({middle.x - arm, middle.y - arm}, {middle.x + arm, middle.y + arm}, ink, thickness);
      drawLine({middle.x - arm, middle.y + arm}, {middle.x + arm, middle.y - arm}, ink, thickness);
    }
  }
}

void drawThumbnail(const Box& box, const Pattern& pattern) {
  fill(box, kWell, 4);
  const Box inside = box.inset(4, 3);
  const float width =
      std::clamp(inside.width / static_cast<float>(pattern.length().value * 4) - 1, 1.5F, 5.0F);
  for (const Stroke& stroke : pattern.strokes) {
    const bool foot = stroke.drum == Drum::Kick || stroke.drum == Drum::HatPedal;
    const bool cymbal = isHat(stroke.drum) || stroke.drum == Drum::Ride || stroke.drum == Drum::Crash;
    const Box line = inside.row(foot ? 2 : cymbal ? 0 : 1, 3, 2);
    const bool faint = stroke.optional || stroke.velocity < (kGhostVelocity + kPlainVelocity) / 2;
    fill({line.x + line.width * static_cast<float>(stroke.at / pattern.length()), line.y, width, line.height},
         withAlpha(colourOf(stroke.drum), faint ? 0.35F : 0.9F), 0);
  }
}

} // namespace sideman::ui
