#pragma once

#include "panel/library/pattern_editor.hpp"
#include "panel/view.hpp"

namespace sideman {

inline constexpr float kPatternFormHeight = 116;

/// The fields for all of a pattern but its notes. The editor is shared because a loop is chosen later.
void drawPatternForm(Panel& panel, ui::Box box, const std::shared_ptr<PatternEditor>& editor);

} // namespace sideman
