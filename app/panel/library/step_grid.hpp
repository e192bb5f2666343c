#pragma once

#include "panel/library/pattern_editor.hpp"
#include "panel/ui/box.hpp"

#include <optional>

namespace sideman {

/// The grid on which a pattern is edited, with a row for every drum. A long pattern is shown a page at a
/// time.
class StepGrid {
public:
  /// Draws the tools and the grid, and applies clicks to `editor`.
  void draw(ui::Box box, PatternEditor& editor, std::optional<Beats> playhead);

private:
  void drawTools(ui::Box row, PatternEditor& editor, int pages);

  int brush_ = 0; ///< A Brush.
  int page_ = 1;
};

} // namespace sideman
