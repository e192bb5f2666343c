#pragma once

#include <mutex>
#include <utility>
#include <vector>

namespace sideman {

/// Carries what an observer hears on the event loop to the panel's thread.
template <typename T>
class Inbox {
public:
  /// If the panel stalls, what comes after this many is lost.
  static constexpr std::size_t kCapacity = 8192;

  void put(T item) {
    const std::scoped_lock lock(mutex_);
    if (items_.size() < kCapacity) {
      items_.push_back(std::move(item));
    }
  }

  std::vector<T> takeAll() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(items_, {});
  }

private:
  std::mutex mutex_;
  std::vector<T> items_;
};

} // namespace sideman
