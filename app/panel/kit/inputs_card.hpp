#pragma once

#include "panel/view.hpp"

namespace sideman {

/// Which MIDI inputs are open, and the kit profile of each.
void drawInputsCard(Panel& panel, const ui::Box& box);

} // namespace sideman
