#include "support/bare_jam.hpp"

#include <algorithm>

namespace sideman::test {

void BareJam::runTo(Seconds time) {
  constexpr Seconds kFrame{1.0 / 48000};
  constexpr long kLongestStep = 960;
  const auto end = static_cast<long>(std::ceil((time + latency_) / kFrame));
  while (frame_ < end) {
    const Seconds now = kFrame * static_cast<double>(frame_);
    follower_.tick(now - latency_);
    const Transport::Step step =
        transport_.advance(follower_.estimate(), now, kFrame, std::min(end - frame_, kLongestStep));
    passage_ = step.passage;
    forEachBeat(passage_, follower_.estimate().feel.pattern,
                [this](const BeatMark& beat) { beats_.push_back(beat); });
    frame_ += static_cast<long>(step.frames);
  }
}

PlacedHit BareJam::hear(const Hit& hit) {
  runTo(hit.time);
  follower_.hearBand(timelineOf(passage_));
  return follower_.hear(hit);
}

const std::vector<BeatMark>& BareJam::play(std::span<const Hit> hits, Seconds tail) {
  for (const Hit& hit : hits) {
    hear(hit);
  }
  if (!hits.empty()) {
    runTo(hits.back().time + tail);
  }
  return beats_;
}

} // namespace sideman::test
