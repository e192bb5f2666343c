#include "follow/scout.hpp"

#include "follow/starts.hpp"
#include "follow/weighing.hpp"

namespace sideman::follow {
namespace {

constexpr std::size_t kMostReplayedHits = 10;
constexpr int kLeastScoutHits = 12;
constexpr int kMostScoutHits = 70;
constexpr int kScoutHandicap = 10; ///< It gets as few paths as a start would after this many more hits.

} // namespace

void Scout::dismiss() {
  trellis_.clear();
  sinceWell_.clear();
  trouble_ = 0;
  afterPause_ = false;
}

void Scout::alert(bool withTheBand) {
  if (!afterPause_ || lead_ < 0 || trellis_.empty()) {
    dismiss();
    afterPause_ = true;
    trouble_ = HUGE_VAL;
    handicap_ = withTheBand ? model_.tuning().withTheBandCost : 0;
  }
}

void Scout::follow(const Heard& heard) {
  extendAndWeigh(trellis_, model_, heard.onset, Vouched::No);
  const double logLikelihood = trellis_.settle(pathsAllowed(hits_ + kScoutHandicap, model_.tuning()));
  lead_ += hits_++ == 0 ? 0 : logLikelihood - heard.logLikelihood;
}

bool Scout::hear(const Onset& onset, double logLikelihood, double surprise, const FollowSettings& settings) {
  const Tuning& tuning = model_.tuning();
  if (!trellis_.empty()) {
    follow({onset, logLikelihood});
    if (hits_ >= kLeastScoutHits && (lead_ < 0 || hits_ > kMostScoutHits)) {
      dismiss();
    }
    return !trellis_.empty() &&
           lead_ > (afterPause_ ? tuning.pausedStartCost + handicap_ : tuning.freshStartCost);
  }

  trouble_ += surprise - tuning.troubleSlack;
  if (trouble_ <= 0) {
    dismiss();
    return false;
  }
  if (sinceWell_.size() == kMostReplayedHits) {
    sinceWell_.erase(sinceWell_.begin());
  }
  sinceWell_.push_back({onset, logLikelihood});
  if (trouble_ > tuning.troubleLevel) {
    hits_ = 0;
    lead_ = 0;
    sinceWell_.front().onset.sinceLast = 0;
    addColdStarts(trellis_, model_, settings, sinceWell_.front().onset.time,
                  afterPause_ ? Opening::awaited() : Opening{});
    for (const Heard& heard : sinceWell_) {
      follow(heard);
    }
  }
  return false;
}

} // namespace sideman::follow
