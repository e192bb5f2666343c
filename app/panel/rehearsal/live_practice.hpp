#pragma once

#include "coach/practice.hpp"
#include "session/session.hpp"

#include <mutex>

namespace sideman {

/// A Practice that runs on the session's event loop, where it hears the hits and conducts the band.
/// When it ends or is destroyed, the band follows the drummer again.
class LivePractice {
public:
  LivePractice(Session& session, Practice practice);
  ~LivePractice();
  LivePractice(const LivePractice&) = delete;
  LivePractice& operator=(const LivePractice&) = delete;

  /// [any thread]
  Practice copy() const;
  void stop();

private:
  void conduct(Seconds now, Jam& jam);

  Session& session_;
  mutable std::mutex mutex_;
  Practice practice_;
  Practice::Orders given_; ///< [event loop]
  SessionHandle observing_;
};

} // namespace sideman
