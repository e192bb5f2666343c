#include "follow/grid_tracker.hpp"

#include "follow/consensus.hpp"
#include "follow/fit_gauge.hpp"
#include "follow/jumps.hpp"
#include "follow/rereading.hpp"
#include "follow/scout.hpp"
#include "follow/starts.hpp"
#include "follow/takeover.hpp"
#include "follow/weighing.hpp"

namespace sideman::follow {
namespace {

constexpr int kClicksThatProveACount = 4;
constexpr int kSettledHits =
    100; ///< A counted start needs no more paths than a cold one after this many hits.
constexpr int kLeastHitsToComeIn = 4;
constexpr double kCountLead = 5; ///< Nats by which even clicks favour a count that ends with them.
constexpr Tempo kSlowestCountOfEighths = 115_bpm;

constexpr double kImposedTempoSpread = 0.015;

class GridTracker final : public Tracker {
public:
  GridTracker(const DrummerModel& drummers, const PatternLibrary& library, const FollowSettings& settings)
      : model_(drummers, library, settings), settings_(settings) {}

  Belief hear(const Hit& hit, const std::optional<Timeline>& band) override {
    const Onset onset = onsetOf(hit);
    if (paths_.empty()) {
      startedAt_ = onset.time;
      addColdStarts(paths_, model_, settings_, onset.time, Opening::awaited());
    }
    const bool rejoining = locked_ && endsARest(*paths_.paths().front(), onset);
    if (rejoining) {
      tempoBeforeCount_ = incumbent_->timeline.tempo;
      count_.expect();
    }
    if (locked_ && onset.sinceLast > std::max(tuning().pauseBeats * paths_.paths().front()->pulse.period,
                                              tuning().pauseSeconds)) {
      scout_.alert(band && landsWith(*band, onset));
    }
    if (locked_) {
      offerAlternatives(onset);
    }
    extendAndWeigh(paths_, model_, onset, vouched_);
    if (rejoining && band) {
      weighAgainstBand(paths_, *band, onset, tuning());
    }
    const double logLikelihood = paths_.settle(pathsAllowed(hits_++, tuning()));
    const double usual = gauge_.recent();
    const double surprise = usual - gauge_.hear(onset, logLikelihood);
    if (vouched_ == Vouched::ByCount && count_.clicks() == kClicksThatProveACount && count_.takesBack(hit)) {
      // Either a pick-up on the fourth click, or a waltz that starts on the pad that counted it.
      addCountedStarts(paths_, model_, settings_, count_, -tuning().shortCountCost);
      paths_.settle(pathsAllowed(hits_, tuning()));
    }
    if (count_.hear(hit)) {
      takeCount();
    }
    if (scout_.idle()) {
      takeover_.noteUntroubled(paths_.paths().front()->pulse.period);
    }
    if (locked_ && scout_.hear(onset, logLikelihood, surprise, settings_)) {
      judgeScout();
    }
    return conclude(hit, logLikelihood);
  }

  void impose(const Timeline& timeline, const Metre& metre, Seconds now) override {
    reset();
    const auto place = static_cast<int>(std::floor(timeline.beatAt(now).value * kPlacesPerBeat));
    const double period = timeline.tempo.period().value;
    const Pulse pulse{place,  timeline.timeAt(Beats{static_cast<double>(place) / kPlacesPerBeat}).value,
                      period, 2 * model_.jitterVariance(),
                      0,      std::pow(kImposedTempoSpread * period, 2)};
    paths_.add(metre.beatsPerBar(), pulse, 0);
    incumbent_ = {timeline, metre.beatsPerBar()};
    vouched_ = Vouched::Outright;
    locked_ = true;
    lastTime_ = now.value;
    count_.abandon();
  }

  void reset() override {
    paths_.clear();
    scout_.dismiss();
    count_.expect();
    incumbent_.reset();
    tempoBeforeCount_.reset();
    takeover_ = {};
    gauge_ = {};
    vouched_ = Vouched::No;
    locked_ = false;
    hits_ = 0;
  }

  void configure(const FollowSettings& settings) override {
    const std::optional<Metre> told = metreOf(settings.metre);
    settings_ = settings;
    model_.configure(settings);
    if (told && incumbent_ && told->beatsPerBar() != incumbent_->beats) {
      reset();
    }
  }

  void setLibrary(const PatternLibrary& library) override {
    model_.setLibrary(library);
    scout_.dismiss();
    for (const std::unique_ptr<Path>& path : paths_.paths()) {
      model_.forgetPatterns(*path);
    }
  }

private:
  const Tuning& tuning() const { return model_.tuning(); }

  Onset onsetOf(const Hit& hit) {
    const Voice voice = voices_.sort(hit);
    const double jitter = model_.drummers().jitter[indexOf(voice)];
    double& lastOnDrum = lastOnDrum_[indexOf(hit.drum)];
    const bool rolling = !paths_.empty() && hit.time.value - lastOnDrum < tuning().rollSeconds;
    const Onset onset{hit.time.value, voice, model_.jitterVariance() * jitter * jitter,
                      rolling ? tuning().rollRate : tuning().strayRate,
                      paths_.empty() ? 0 : std::max(hit.time.value - lastTime_, 0.0)};
    lastOnDrum = lastTime_ = hit.time.value;
    return onset;
  }

  /// Whether a hit is on one of the band's beats.
  bool landsWith(const Timeline& band, const Onset& onset) const {
    const Beats away{std::remainder(band.beatAt(Seconds{onset.time}).value, 1)};
    return abs(band.tempo.duration(away)).value < tuning().syncSpread;
  }

  void offerAlternatives(const Onset& onset) {
    addJumps(paths_, model_, onset, vouched_, settings_.metre != MetreHint::Any);
    const bool toldOdd = metreOf(settings_.metre).value_or(Metre{}).bar() != Metre{}.bar();
    if (vouched_ != Vouched::Outright && !toldOdd && onset.time > rereadAt_ + tuning().rereadSeconds) {
      rereadAt_ = onset.time;
      addRereadings(paths_, model_,
                    {vouched_ == Vouched::ByCount, vouched_ == Vouched::No && settings_.bpmHint <= 0,
                     takeover_.countedPeriod()});
    }
  }

  void judgeScout() {
    if (takeover_.allows(scout_, paths_.paths().front()->pulse, vouched_ != Vouched::No, lastTime_)) {
      adoptScouts(Vouched::No, scout_.hits());
    } else {
      scout_.dismiss();
    }
  }

  void adoptScouts(Vouched vouched, int hits) {
    paths_.swap(scout_.trellis());
    scout_.dismiss();
    incumbent_.reset();
    gauge_ = {};
    vouched_ = vouched;
    hits_ = hits;
  }

  /// Adds the meanings of the clicks so far.
  void takeCount() {
    const std::optional<Metre> told = metreOf(settings_.metre);
    const int proof = told ? told->upper : kClicksThatProveACount;
    const bool proved = count_.clicks() == proof ||
                        (told && count_.clicks() == told->beatsPerBar() && slowEnoughForBeats(*told));
    if (proved && tempoBeforeCount_ && agrees(*tempoBeforeCount_)) {
      count_.abandon(); // The drummer is rejoining on one pad.
    } else if (proved || (count_.clicks() > proof && vouched_ != Vouched::ByCount)) {
      // Accounts in which these clicks were a groove could only ever win by overruling the drummer.
      scout_.dismiss();
      addCountedStarts(scout_.trellis(), model_, settings_, count_, 0);
      if (!scout_.trellis().empty()) {
        adoptScouts(Vouched::ByCount, kSettledHits);
        paths_.settle(pathsAllowed(hits_, tuning()));
      }
    } else if (vouched_ == Vouched::ByCount ? !tempoBeforeCount_ || count_.clicks() > proof : !locked_) {
      addCountedStarts(paths_, model_, settings_, count_, kCountLead);
      paths_.settle(pathsAllowed(hits_, tuning()));
    }
  }

  /// 6/8 and 12/8 are counted either in eighths or in beats.
  bool slowEnoughForBeats(const Metre& metre) const {
    return metre.compound() && count_.pulse({}, model_.jitterVariance()).tempo() < kSlowestCountOfEighths;
  }

  /// Whether the clicks are at this tempo, or at half or twice it.
  bool agrees(Tempo tempo) const {
    const Tempo counted = count_.pulse({}, model_.jitterVariance()).tempo();
    return std::abs(std::remainder(std::log2(counted.bpm / tempo.bpm), 1)) < kSameTempoOctaves;
  }

  bool readyToComeIn(const Consensus& consensus, Seconds now) const {
    const bool counted = consensus.leader->pulse.anchor < 0 && count_.clicks() > 0;
    if (counted) {
      return vouched_ == Vouched::ByCount;
    }
    return count_.clicks() < 2 && hits_ >= kLeastHitsToComeIn &&
           now.value - startedAt_ > tuning().entrySeconds &&
           consensus.beatChance * gauge_.onGrid() > tuning().entryConfidence;
  }

  Belief conclude(const Hit& hit, double logLikelihood) {
    const Consensus consensus =
        findConsensus(paths_, hit.time.value, locked_ ? incumbent_ : std::nullopt, tuning());
    const Path& leader = *consensus.leader;

    locked_ = locked_ || readyToComeIn(consensus, hit.time);
    incumbent_ = {consensus.timeline, leader.beats};
    return {.lock = locked_ ? Lock::Locked : (count_.clicks() >= 2 ? Lock::CountingIn : Lock::Listening),
            .timeline = consensus.timeline,
            .metre = model_.bank(leader.beats).metre(),
            .place = Beats{static_cast<double>(leader.pulse.anchor) / kPlacesPerBeat},
            .confidence = static_cast<float>(std::min(consensus.barChance * gauge_.onGrid(), 1.0)),
            .beatConfidence = static_cast<float>(std::min(consensus.beatChance * gauge_.onGrid(), 1.0)),
            .vouched = vouched_ != Vouched::No,
            .opening = leader.opening,
            .logLikelihood = logLikelihood};
  }

  PathModel model_;
  FollowSettings settings_;
  VoiceSorter voices_;
  CountIn count_;
  FitGauge gauge_;
  Trellis paths_{model_};
  Scout scout_{model_};
  Takeover takeover_;
  std::optional<Incumbent> incumbent_; ///< Always set while `locked_`.
  std::optional<Tempo> tempoBeforeCount_; ///< The band's, if it was playing.
  std::array<double, kDrumCount> lastOnDrum_{}; ///< Seconds, like the next three.
  double lastTime_ = 0;
  double startedAt_ = 0;
  double rereadAt_ = 0;
  Vouched vouched_ = Vouched::No;
  bool locked_ = false;
  int hits_ = 0;
};

} // namespace

std::unique_ptr<Tracker> makeGridTracker(const DrummerModel& model, const PatternLibrary& library,
                                         const FollowSettings& settings) {
  return std::make_unique<GridTracker>(model, library, settings);
}

} // namespace sideman::follow
