#include "coach/player_fit.hpp"

#include "basics/parallel.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

namespace sideman {
namespace {

constexpr std::size_t kExcerptHits = 500;
constexpr std::size_t kMostHitsFitted = 1500;
constexpr std::size_t kHitsToFindTheBeat = 24; ///< At the start of an excerpt. They are not scored.
constexpr double kLeastEvidenceToChange = 4; ///< Nats, over all the hits.
constexpr int kFitStepsBelow = 4; ///< Each step doubles the value.
constexpr int kFitStepsAbove = 5;

std::vector<double> doublingsAround(double centre, double lowest, double highest) {
  std::vector<double> values;
  for (int step = -kFitStepsBelow; step <= kFitStepsAbove; ++step) {
    if (const double value = std::ldexp(centre, step); value >= lowest && value <= highest) {
      values.push_back(value);
    }
  }
  return values;
}

std::vector<std::span<const Hit>> excerptsOf(std::span<const std::vector<Hit>> takes) {
  std::size_t total = 0;
  for (const std::vector<Hit>& take : takes) {
    total += take.size();
  }
  if (total <= kMostHitsFitted) {
    return {takes.begin(), takes.end()};
  }
  std::vector<std::span<const Hit>> all;
  for (const std::span<const Hit> take : takes) {
    const std::size_t parts = std::max<std::size_t>(take.size() / kExcerptHits, 1);
    for (std::size_t part = 0; part < parts; ++part) {
      all.push_back(take.subspan(part * take.size() / parts, std::min(kExcerptHits, take.size())));
    }
  }
  const std::size_t wanted = std::max<std::size_t>(all.size() * kMostHitsFitted / total, 1);
  std::vector<std::span<const Hit>> spread(wanted);
  for (std::size_t index = 0; index < wanted; ++index) {
    spread[index] = all[index * all.size() / wanted];
  }
  return spread;
}

std::size_t unscoredHits(std::span<const Hit> excerpt) {
  return std::min(kHitsToFindTheBeat, excerpt.size() / 2);
}

double evidenceOf(const std::vector<std::span<const Hit>>& excerpts, const FollowerSetup& setup,
                  double sigma2, double alpha) {
  FollowSettings settings = setup.settings;
  settings.sigma2 = sigma2;
  settings.alpha = alpha;
  double evidence = 0;
  for (const std::span<const Hit> excerpt : excerpts) {
    Follower follower(setup.model, setup.library, settings);
    for (std::size_t index = 0; index < excerpt.size(); ++index) {
      evidence -= index == unscoredHits(excerpt) ? follower.logEvidence() : 0;
      follower.hear(excerpt[index]);
    }
    evidence += follower.logEvidence();
  }
  return evidence;
}

/// The cell that does best together with its four neighbours. One wrong turn in a take can favour a lone
/// cell.
std::size_t bestCell(const std::vector<double>& evidence, std::size_t columns) {
  const auto around = [&](std::size_t cell) {
    return evidence[cell] + evidence[cell % columns == 0 ? cell : cell - 1] +
           evidence[(cell + 1) % columns == 0 ? cell : cell + 1] +
           evidence[cell < columns ? cell : cell - columns] +
           evidence[cell + columns < evidence.size() ? cell + columns : cell];
  };
  std::size_t best = 0;
  for (std::size_t cell = 1; cell < evidence.size(); ++cell) {
    best = around(cell) > around(best) ? cell : best;
  }
  return best;
}

} // namespace

PlayerFit fitPlayer(std::span<const std::vector<Hit>> takes, const FollowerSetup& setup,
                    const Progress& progress) {
  using Limits = FollowSettings;
  PlayerFit fit{doublingsAround(Limits::kDefaultSigma2, Limits::kLeastSigma2, Limits::kMostSigma2),
                doublingsAround(Limits::kDefaultAlpha, Limits::kLeastAlpha, Limits::kMostAlpha)};
  const std::vector<std::span<const Hit>> excerpts = excerptsOf(takes);
  for (const std::span<const Hit> excerpt : excerpts) {
    fit.hits += excerpt.size() - unscoredHits(excerpt);
  }
  if (fit.hits == 0) {
    throw Error("there is no take to tune to");
  }
  const std::size_t columns = fit.sigma2s.size();
  std::vector<double> evidence(columns * fit.alphas.size());
  const auto measure = [&](std::size_t cell, int /*end*/) {
    evidence[cell] = evidenceOf(excerpts, setup, fit.sigma2s[cell % columns], fit.alphas[cell / columns]);
  };
  forEachRun(static_cast<int>(evidence.size()), 1, measure, progress,
             static_cast<int>(std::thread::hardware_concurrency()));

  const double ofDefaults =
      evidence[(std::ranges::find(fit.alphas, fit.alpha) - fit.alphas.begin()) * columns +
               (std::ranges::find(fit.sigma2s, fit.sigma2) - fit.sigma2s.begin())];
  for (const double one : evidence) {
    fit.gains.push_back((one - ofDefaults) / static_cast<double>(fit.hits));
  }
  const std::size_t best = bestCell(evidence, columns);
  if (evidence[best] > ofDefaults + kLeastEvidenceToChange) {
    fit.sigma2 = fit.sigma2s[best % columns];
    fit.alpha = fit.alphas[best / columns];
    fit.gain = fit.gains[best];
  }
  return fit;
}

} // namespace sideman
