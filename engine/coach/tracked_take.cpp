#include "coach/tracked_take.hpp"

#include "coach/hindsight.hpp"
#include "coach/periodicity.hpp"

#include <algorithm>

namespace sideman {
namespace {

/// For a second try: a beginner's timing, under a tempo that is slow to move.
constexpr double kForgivingSigma2 = 0.16;
constexpr double kForgivingAlpha = 0.05;
constexpr double kWellCoveredShare = 0.8; ///< Of the hits.

Performance trackOnce(std::span<const Hit> hits, Follower follower, const Progress& progress) {
  constexpr std::size_t kHitsBetweenReports = 256;
  std::vector<Estimate> estimates;
  for (const Hit& hit : hits) {
    if (progress && estimates.size() % kHitsBetweenReports == 0) {
      progress(static_cast<double>(estimates.size()) / static_cast<double>(hits.size()));
    }
    follower.hear(hit);
    estimates.push_back(follower.estimate());
  }
  return barsWithPulse(hits, estimates);
}

} // namespace

Performance onTrackedBeat(std::span<const Hit> hits, const FollowerSetup& setup, const Progress& progress) {
  requireEnoughHits(hits);
  std::vector<Hit> known;
  std::ranges::copy_if(hits, std::back_inserter(known),
                       [](const Hit& hit) { return hit.drum != Drum::Other; });
  Performance performance = trackOnce(known, {setup.model, setup.library, setup.settings}, progress);
  if (static_cast<double>(performance.hitCount()) < kWellCoveredShare * static_cast<double>(known.size()) &&
      periodicity(known) > 1) {
    FollowSettings forgiving = setup.settings;
    forgiving.sigma2 = kForgivingSigma2;
    forgiving.alpha = kForgivingAlpha;
    Performance second = trackOnce(known, {setup.model, setup.library, forgiving}, progress);
    if (second.hitCount() > performance.hitCount()) {
      performance = std::move(second);
    }
  }
  if (performance.bars.empty()) {
    throw Error("the take has no steady pulse");
  }
  return performance;
}

} // namespace sideman
