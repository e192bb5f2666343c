#pragma once

#include "panel/ui/draw.hpp"
#include "transfer/form.hpp"

#include <optional>

namespace sideman {

/// Grooves are cool, and fills warm.
ui::Colour clusterColour(const transfer::Form& form, int cluster);

/// Draws a block for each run of bars, named and coloured as `form` has its cluster. Fills stand taller.
/// Returns the bar that was clicked.
std::optional<int> drawFormStrip(std::string_view label, const ui::Box& box, const transfer::Form& form,
                                 const std::vector<int>& clusterOfBar);

/// Marks a position, in bars, on a strip of `bars`.
void drawStripCursor(const ui::Box& box, double position, std::size_t bars, ui::Colour colour);

} // namespace sideman
