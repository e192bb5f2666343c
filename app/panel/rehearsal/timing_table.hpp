#pragma once

#include "music/units.hpp"
#include "panel/ui/draw.hpp"

#include <string>

namespace sideman::ui {

/// Blue for early, green for on time and amber for late.
Colour colourOfLateness(Seconds late);

/// Such as "12 ms late".
std::string lateInWords(Seconds late);

/// One drum's timing in a row: its name, then its mean and spread on a scale from early to late, then in
/// words.
void drawTimingRow(Box row, Drum drum, Seconds late, Seconds spread);

} // namespace sideman::ui
