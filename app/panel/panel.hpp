#pragma once

#include <functional>
#include <optional>
#include <string>

namespace sideman {

class Session;

/// [main thread] Why no window can open, or nothing if one can.
std::optional<std::string> displayProblem();

/// [main thread] Shows the panel until its window is closed or `shouldClose`, which is asked at least ten
/// times a second, returns true. Throws Error if the window cannot open.
void runPanel(Session& session, const std::function<bool()>& shouldClose);

} // namespace sideman
