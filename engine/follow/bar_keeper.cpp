#include "follow/bar_keeper.hpp"

#include "follow/bar_filter.hpp"
#include "follow/pulse.hpp"

namespace sideman::follow {
namespace {

constexpr int kBeatsThatProveAMetre = 24; ///< After so many in another metre, the old count means nothing.

constexpr double kLeastChance = 0.01; ///< No one network has a veto.

Timeline renumbered(Timeline timeline, int beats) {
  timeline.beatOrigin += Beats{static_cast<double>(beats)};
  return timeline;
}

class BarKeeper final : public Tracker {
public:
  BarKeeper(std::unique_ptr<Tracker> tracker, const DrummerModel& model)
      : tracker_(std::move(tracker)), tuning_(model.tuning), cutter_(model),
        filters_(model.keepers.begin(), model.keepers.end()) {}

  Belief hear(const Hit& hit, const std::optional<Timeline>& band) override {
    Belief belief = tracker_->hear(hit, band ? std::optional{renumbered(*band, -ahead_)} : std::nullopt);
    const bool commonTime = belief.metre.beatsPerBar() == kKeptBeats;
    if (countsIn(belief)) {
      restart(commonTime ? std::optional{belief.timeline} : std::nullopt);
      return belief;
    }
    if (commonTime && beatsInOtherMetre_ > kBeatsThatProveAMetre) {
      restart(std::nullopt);
    }
    for (const HeardBeat& beat : cutter_.hear(hit, belief)) {
      for (BarFilter& filter : filters_) {
        filter.hear(beat);
      }
      chooseNumber(beat);
      beatsInOtherMetre_ = commonTime ? 0 : beatsInOtherMetre_ + 1;
    }
    const bool keeps = commonTime && number_ != kNoNumber && belief.place >= 0_beats;
    ahead_ = keeps ? wrapped(number_ - cutter_.trackedNumber(), kKeptBeats) : 0;
    belief.confidence = keeps ? belief.beatConfidence * sureness_ : belief.confidence;
    belief.timeline = renumbered(belief.timeline, ahead_);
    belief.place += Beats{static_cast<double>(ahead_)};
    return belief;
  }

  void impose(const Timeline& timeline, const Metre& metre, Seconds now) override {
    tracker_->impose(timeline, metre, now);
    restart(metre.beatsPerBar() == kKeptBeats ? std::optional{timeline} : std::nullopt);
  }

  void reset() override {
    tracker_->reset();
    restart(std::nullopt);
  }

  void configure(const FollowSettings& settings) override { tracker_->configure(settings); }
  void setLibrary(const PatternLibrary& library) override { tracker_->setLibrary(library); }

private:
  void restart(const std::optional<Timeline>& count) {
    cutter_.restart(count);
    std::ranges::for_each(filters_, &BarFilter::restart);
    number_ = kNoNumber;
    ahead_ = beatsInOtherMetre_ = 0;
  }

  /// One network's mistakes are partly luck, so several vote, by the geometric mean of their chances.
  BarFilter::Chances chances() const {
    BarFilter::Chances logs = BarFilter::Chances::Zero();
    for (const BarFilter& filter : filters_) {
      logs += (filter.chances() + kLeastChance).log() / static_cast<double>(filters_.size());
    }
    return logs.exp() / logs.exp().sum();
  }

  void chooseNumber(const HeardBeat& last) {
    BarFilter::Chances merits = chances();
    if (last.tracked != kNoNumber) {
      merits[(last.tracked + 1) % kKeptBeats] *= tuning_.keeperDeference;
    }
    if (number_ != kNoNumber) {
      merits[(number_ + 1) % kKeptBeats] *= tuning_.keeperLoyalty;
    }
    sureness_ = static_cast<float>(merits.maxCoeff(&number_) / merits.sum());
  }

  std::unique_ptr<Tracker> tracker_;
  const Tuning& tuning_;
  BeatCutter cutter_;
  std::vector<BarFilter> filters_;
  int number_ = kNoNumber; ///< Of the beat that is being heard.
  float sureness_ = 0; ///< The chance that it is right.
  int ahead_ = 0; ///< Beats, by which that exceeds the tracker's.
  int beatsInOtherMetre_ = 0;
};

} // namespace

std::unique_ptr<Tracker> withBarKeeper(std::unique_ptr<Tracker> tracker, const DrummerModel& model) {
  return std::make_unique<BarKeeper>(std::move(tracker), model);
}

} // namespace sideman::follow
