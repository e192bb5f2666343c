#include "panel/library/step_grid.hpp"

#include "panel/ui/pattern_grid.hpp"
#include "panel/ui/widgets.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sideman {
namespace {

constexpr int kMostStepsOnPage = 64;

Pattern barsOf(const Pattern& pattern, int first, int count) {
  Pattern part = pattern;
  part.bars = std::min(count, pattern.bars - first);
  for (Stroke& stroke : part.strokes) {
    stroke.at -= pattern.metre.bar() * first;
  }
  std::erase_if(part.strokes,
                [&](const Stroke& stroke) { return stroke.at < Beats{} || stroke.at >= part.length(); });
  return part;
}

} // namespace

void StepGrid::drawTools(ui::Box row, PatternEditor& editor, int pages) {
  ui::segments("~Note", brush_, {"Normal", "Accent", "Ghost", "Optional"}, ui::place(row.cutLeft(340)));
  {
    const ui::Disabled nothing(!editor.canRedo());
    if (ui::button("Redo", ui::Look::Plain, ui::place(row.cutRight(70, 6)))) {
      editor.redo();
    }
    ui::tooltip("Ctrl+Y");
  }
  {
    const ui::Disabled nothing(!editor.canUndo());
    if (ui::button("Undo", ui::Look::Plain, ui::place(row.cutRight(70)))) {
      editor.undo();
    }
    ui::tooltip("Ctrl+Z");
  }
  if (pages > 1) {
    ui::stepper("~Page", page_, 1, pages, ui::place(row.cutRight(110)));
    ui::drawText(row.cutRight(44), "Page", ui::Font::Body, ui::kDim, ui::Align::Right);
  }
  ui::drawText(row, "Click a step to place a note, and again to clear it.", ui::Font::Small, ui::kDim);
}

void StepGrid::draw(ui::Box box, PatternEditor& editor, std::optional<Beats> playhead) {
  const Pattern whole = editor.pattern();
  const int stepsPerBar = whole.metre.beatsPerBar() * whole.stepsPerBeat;
  const int barsOnPage = std::max(1, kMostStepsOnPage / stepsPerBar);
  const int pages = (whole.bars + barsOnPage - 1) / barsOnPage;
  drawTools(box.cutTop(ui::kControlHeight, 6), editor, pages);
  page_ = std::clamp(page_, 1, pages);
  const int firstBar = (page_ - 1) * barsOnPage;
  const Pattern page = barsOf(whole, firstBar, barsOnPage);

  std::vector<Drum> rows = ui::rowsFor(whole, std::span(ui::kDrumsTopDown).first(kDrumCount - 1));
  const ui::PatternGrid grid(box, page, rows);
  for (const Drum drum : rows) {
    for (int column = 0; column < grid.steps(); ++column) {
      const int step = firstBar * stepsPerBar + column;
      const ui::Box cell = grid.cell(editor.positionOf(column), drum).value_or(ui::Box{});
      const ui::Touch touch = ui::touch(fmt::format("{} {}", ui::labelOf(drum), step + 1), cell,
                                        editor.strokeAt(drum, step) != nullptr ? "note" : "");
      if (touch.hovered) {
        ui::outline(cell, ui::kText, 1.5F, 3);
      }
      if (touch.pressed) {
        editor.toggle(drum, step, static_cast<Brush>(brush_));
      } else if (touch.hovered && ImGui::IsMouseDown(ImGuiMouseButton_Right)) {
        editor.erase(drum, step);
      }
    }
  }
  if (playhead) {
    const Beats onPage =
        Beats{std::fmod(playhead->value, whole.length().value)} - whole.metre.bar() * firstBar;
    if (onPage >= Beats{} && onPage < page.length()) {
      grid.playhead(onPage);
    }
  }
}

} // namespace sideman
