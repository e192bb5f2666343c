#include "coach/tracked_take.hpp"

#include "coach/hindsight.hpp"
#include "coach/periodicity.hpp"

#include <algorithm>
#include <array>
#include <cmath>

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

/// The start that foresees the opening best. A follower that set off at a wrong tempo may never leave it.
FollowSettings withBestStart(std::span<const Hit> hits, const FollowerSetup& setup) {
  constexpr std::array<double, 5> kStartingBpms{0, 65, 90, 125, 170}; // The first is no hint.
  constexpr std::size_t kOpeningHits = 250;
  constexpr double kEvidenceToOverrule = 50; // Nats. A finer grid always gains some.
  FollowSettings best = setup.settings;
  double most = -HUGE_VAL;
  for (const double bpm : kStartingBpms) {
    FollowSettings settings = setup.settings;
    settings.bpmHint = bpm;
    Follower follower(setup.model, setup.library, settings);
    for (const Hit& hit : hits.first(std::min(hits.size(), kOpeningHits))) {
      follower.hear(hit);
    }
    if (const double evidence = follower.logEvidence() + (bpm == 0 ? kEvidenceToOverrule : 0);
        evidence > most) {
      most = evidence;
      best = settings;
    }
  }
  return best;
}

} // namespace

Performance onTrackedBeat(std::span<const Hit> hits, const FollowerSetup& setup, const Progress& progress) {
  requireEnoughHits(hits);
  std::vector<Hit> known;
  std::ranges::copy_if(hits, std::back_inserter(known),
                       [](const Hit& hit) { return hit.drum != Drum::Other; });
  const FollowSettings settings = setup.settings.bpmHint > 0 ? setup.settings : withBestStart(known, setup);
  Performance performance = trackOnce(known, {setup.model, setup.library, settings}, progress);
  if (static_cast<double>(performance.hitCount()) < kWellCoveredShare * static_cast<double>(known.size()) &&
      periodicity(known) > 1) {
    FollowSettings forgiving = settings;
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
