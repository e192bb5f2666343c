#pragma once

#include "session/session.hpp"

#include <mutex>
#include <utility>

namespace sideman {

/// Carries each hit, with what the follower made of it, from the event loop to the panel's thread.
class HitInbox {
public:
  using Entry = std::pair<Hit, Estimate>;

  explicit HitInbox(Session& session)
      : observing_(session.observe({.hit = [this](const Hit& hit, const Estimate& estimate) {
          const std::scoped_lock lock(mutex_);
          entries_.emplace_back(hit, estimate);
        }})) {}

  /// [panel thread] The hits since the last call.
  std::vector<Entry> take() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(entries_, {});
  }

private:
  std::mutex mutex_;
  std::vector<Entry> entries_;
  SessionHandle observing_; ///< Last, so that it goes first.
};

} // namespace sideman
