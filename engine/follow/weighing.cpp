#include "follow/weighing.hpp"

#include <limits>

namespace sideman::follow {
namespace {

constexpr double kLongestChargedGap = 1; ///< Seconds. Running costs stop in a rest.
constexpr double kEarlyHitCost = 8; ///< For a hit between the last click of a count and its downbeat,
constexpr int kEarliestPickup = -4; ///< unless it is at this place or later.

/// The critic knows only 4/4. Its opinion is counted from that of the best such path, so that it has no say
/// between metres.
void addCriticsOpinion(Trellis& trellis, const PathModel& model, double say, double span) {
  const Tuning& tuning = model.tuning();
  double heaviest = -std::numeric_limits<double>::infinity();
  double heaviestGain = 0;
  for (const std::unique_ptr<Path>& path : trellis.paths()) {
    if (path->inCommonTime()) {
      const float score = model.standing(path->impression, path->opening, path->pulse.period);
      const double gain =
          say * (tuning.criticWeight * (score - path->standing) + tuning.criticPerSecond * span * score);
      path->standing = score;
      path->logWeight += gain;
      if (path->logWeight > heaviest) {
        heaviest = path->logWeight;
        heaviestGain = gain;
      }
    }
  }
  for (const std::unique_ptr<Path>& path : trellis.paths()) {
    path->logWeight -= path->inCommonTime() ? heaviestGain : say * tuning.oddMetrePerSecond * span;
  }
}

} // namespace

void extendAndWeigh(Trellis& trellis, const PathModel& model, const Onset& onset, Vouched vouched) {
  const Tuning& tuning = model.tuning();
  const double span = std::min(onset.sinceLast, kLongestChargedGap);
  const float fading = Critic::fading(onset.sinceLast);
  trellis.paths().front()->slipped = false;
  const bool onTheCount = vouched == Vouched::ByCount && trellis.paths().front()->offCount == 0;
  const double say = onTheCount ? tuning.countedCritic : 1;
  for (const std::unique_ptr<Path>& path : trellis.paths()) {
    Critic::fade(path->impression, fading);
  }
  trellis.extend(onset);

  addCriticsOpinion(trellis, model, vouched == Vouched::Outright ? 0 : say, span);
  for (const std::unique_ptr<Path>& path : trellis.paths()) {
    path->logWeight -= path->slipped ? tuning.slipPerSecond * span : 0;
    path->logWeight -= path->pulse.anchor < kEarliestPickup ? kEarlyHitCost : 0;
  }
}

std::size_t pathsAllowed(int hitsSinceStart, const Tuning& tuning) {
  return static_cast<std::size_t>(tuning.mostPaths +
                                  tuning.mostStartPaths * std::exp(-hitsSinceStart / tuning.startHits));
}

} // namespace sideman::follow
