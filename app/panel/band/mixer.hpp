#pragma once

#include "panel/view.hpp"

namespace sideman {

/// The master volume, with the output's level under it.
void drawVolume(Panel& panel, ui::Box box);

/// Volume and reverb, and level, pan and mute for each part.
void drawMixer(Panel& panel, const ui::Box& box);

} // namespace sideman
