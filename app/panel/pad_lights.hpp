#pragma once

#include "music/hit.hpp"
#include "panel/inbox.hpp"
#include "panel/view.hpp"
#include "session/session.hpp"

namespace sideman {

/// A light for each pad, under every tab. Each names its key, and can be struck with the pointer.
class PadLights {
public:
  explicit PadLights(Session& session);
  void draw(Panel& panel, const ui::Box& row);

private:
  Inbox<Hit> heard_;
  std::array<Hit, kDrumCount> latest_{}; ///< By drum, timed by when the panel learned of it.
  SessionHandle observing_;
};

} // namespace sideman
