#pragma once

#include "devices/device_status.hpp"
#include "panel/ui/box.hpp"

#include <deque>

namespace sideman {

/// The newest notices, floating over a corner until they grow old or are clicked.
class Toasts {
public:
  /// A notice that is already showing is renewed, not repeated.
  void add(Notice notice);

  /// Stacks them down from the top right of `area`.
  void draw(const ui::Box& area, Seconds now);

private:
  std::deque<Notice> showing_;
};

} // namespace sideman
