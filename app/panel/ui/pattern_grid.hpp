#pragma once

#include "music/pattern.hpp"
#include "panel/ui/draw.hpp"

#include <optional>
#include <span>
#include <vector>

namespace sideman::ui {

/// The rows that a pattern needs, and those of `also`, in the order of drum tab. Kick and snare always have
/// one.
std::vector<Drum> rowsFor(const Pattern& pattern, std::span<const Drum> also = {});

/// Draws a pattern as a row for each drum, and then whatever happens on it.
/// Positions count from the start of the pattern, and wrap round it.
class PatternGrid {
public:
  PatternGrid(const Box& box, const Pattern& pattern, std::vector<Drum> rows);
  PatternGrid(const Box& box, const Pattern& pattern) : PatternGrid(box, pattern, rowsFor(pattern)) {}

  void playhead(Beats position) const;

  /// A stroke as it was played: left of its note's centre if early, and right of it if late.
  void hit(Beats position, Drum drum, int velocity, Colour colour) const;

  /// Crosses out a note that was not played.
  void cross(Beats position, Drum drum, Colour colour) const;

  /// The space of the step that is centred on `position`. Nothing if the drum has no row.
  std::optional<Box> cell(Beats position, Drum drum) const;

  int steps() const { return steps_; }

private:
  float across(Beats position) const;
  void drawRuling(const Pattern& pattern, const Box& counts) const;
  void drawStroke(const Stroke& stroke) const;

  std::vector<Drum> rows_;
  Beats length_;
  int steps_;
  Box area_;
};

/// A small picture of a pattern, with cymbals, hands and feet on three lines.
void drawThumbnail(const Box& box, const Pattern& pattern);

} // namespace sideman::ui
