#include "coach/tracked_take.hpp"

#include "coach/hindsight.hpp"

namespace sideman {

Performance onTrackedBeat(std::span<const Hit> hits, const FollowerSetup& setup, const Progress& progress) {
  constexpr std::size_t kHitsBetweenReports = 256;
  requireEnoughHits(hits);
  Follower follower(setup.model, setup.library, setup.settings);
  std::vector<Hit> known;
  std::vector<Estimate> estimates;
  for (const Hit& hit : hits) {
    if (progress && known.size() % kHitsBetweenReports == 0) {
      progress(static_cast<double>(known.size()) / static_cast<double>(hits.size()));
    }
    if (hit.drum != Drum::Other) {
      follower.hear(hit);
      known.push_back(hit);
      estimates.push_back(follower.estimate());
    }
  }
  Performance performance = barsWithPulse(known, estimates);
  if (performance.bars.empty()) {
    throw Error("the take has no steady pulse");
  }
  return performance;
}

} // namespace sideman
