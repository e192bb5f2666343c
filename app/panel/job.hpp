#pragma once

#include "music/error.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <optional>
#include <utility>

namespace sideman {

/// Long work on a thread of its own, watched from the panel's thread. Destroying it cancels and waits.
/// The work must own what it reads: capture by value.
template <typename Result>
class Job {
public:
  Job() = default;
  ~Job() { abandon(); }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Runs `work(const Progress&)`, after cancelling any work before it.
  template <typename Work>
  void start(Work work) {
    abandon();
    cancelled_ = false;
    progress_ = 0;
    result_ = std::async(std::launch::async, [this, work = std::move(work)]() mutable -> Result {
      return work(Progress([this](double share) {
        progress_ = share;
        if (cancelled_) {
          throw Cancelled();
        }
      }));
    });
  }

  /// True from `start` until `take` has seen the end.
  bool running() const { return result_.valid(); }
  double progress() const { return progress_; }

  /// The work stops when it next reports progress, and yields nothing.
  void cancel() { cancelled_ = true; }

  /// The result, once, when it is ready. Throws what the work threw, which the panel shows as a notice.
  std::optional<Result> take() {
    if (!running() || result_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
      return std::nullopt;
    }
    std::future<Result> finished = std::move(result_);
    if (cancelled_) {
      return std::nullopt;
    }
    return finished.get();
  }

private:
  void abandon() {
    cancel();
    result_ = {}; // Waits for the thread.
  }

  std::atomic<bool> cancelled_ = false;
  std::atomic<double> progress_ = 0;
  std::future<Result> result_;
};

} // namespace sideman
