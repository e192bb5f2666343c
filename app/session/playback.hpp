#pragma once

#include "music/hit.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sideman {

enum class Drummer : std::uint8_t { Kit, Demo, Take };

struct PlaybackStatus {
  Drummer drummer = Drummer::Kit;
  std::string name; ///< Of the take.
  Seconds start;
  Seconds duration;
};

/// A list of hits standing in for the drummer. The follower gets each one when it is due, like a real one,
/// and the band gets it earlier, so that it sounds on time.
class Playback {
public:
  /// The hits' times count from `status.start`, and are in order.
  Playback(PlaybackStatus status, std::vector<Hit> hits, bool audible);

  const PlaybackStatus& status() const { return status_; }
  bool finished() const { return played_ == hits_.size(); }

  /// The next hit that is due by `time`.
  std::optional<Hit> nextToFollow(Seconds time) { return next(played_, time); }
  std::optional<Hit> nextToSound(Seconds time) { return next(sounded_, time); }

private:
  std::optional<Hit> next(std::size_t& index, Seconds time) const;

  PlaybackStatus status_;
  std::vector<Hit> hits_;
  std::size_t played_ = 0;
  std::size_t sounded_;
};

} // namespace sideman
