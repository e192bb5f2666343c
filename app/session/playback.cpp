#include "session/playback.hpp"

namespace sideman {

Playback::Playback(PlaybackStatus status, std::vector<Hit> hits, bool audible)
    : status_(std::move(status)), hits_(std::move(hits)), sounded_(audible ? 0 : hits_.size()) {
  status_.duration = hits_.empty() ? 0_s : hits_.back().time;
  for (Hit& hit : hits_) {
    hit.time += status_.start;
  }
}

std::optional<Hit> Playback::next(std::size_t& index, Seconds time) const {
  if (index == hits_.size() || hits_[index].time > time) {
    return std::nullopt;
  }
  return hits_[index++];
}

} // namespace sideman
