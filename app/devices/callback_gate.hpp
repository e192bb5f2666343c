#pragma once

#include <atomic>
#include <chrono>
#include <thread>

namespace sideman {

/// Lets one thread at a time into a piece of real-time work, without ever making that thread wait.
///
/// Closing a JACK client cancels its thread wherever it is, so a callback's gate is shut first.
class CallbackGate {
public:
  /// Runs `work` and returns true, unless the gate is shut or another thread is inside.
  template <typename Work>
  bool pass(const Work& work) {
    if (taken_.exchange(true, std::memory_order_acquire)) {
      return false;
    }
    work();
    taken_.store(false, std::memory_order_release);
    return true;
  }

  /// Waits for the work in progress, and lets no more through.
  void shut() {
    while (taken_.exchange(true, std::memory_order_acquire)) {
      std::this_thread::sleep_for(std::chrono::microseconds{200});
    }
  }

private:
  std::atomic<bool> taken_ = false;
};

} // namespace sideman
