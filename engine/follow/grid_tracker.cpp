#include "follow/grid_tracker.hpp"

#include "follow/consensus.hpp"
#include "follow/jumps.hpp"
#include "follow/starts.hpp"

#include <numbers>

namespace sideman::follow {
namespace {

constexpr int kClicksThatProveACount = 4;
constexpr double kCountLead = 5; ///< Nats by which even clicks favour a count that ends with them.
constexpr double kEarlyHitCost = 8; ///< For a hit between the last click and the downbeat.
constexpr int kEarliestPickup = -4; ///< Places.
constexpr double kImposedTempoSpread = 0.015;
constexpr double kUsualFitGain = 0.04; ///< Per hit.
constexpr double kGridFitGain = 0.08;
constexpr int kLeastScoutHits = 8;
constexpr int kMostScoutHits = 60;
constexpr double kNewCountTempo = 0.06; ///< A count over a playing band is a new start if it differs by this.

class GridTracker final : public Tracker {
public:
  GridTracker(const DrummerModel& drummers, const PatternLibrary& library, const FollowSettings& settings)
      : model_(drummers, library, settings), settings_(settings) {}

  Belief hear(const Hit& hit, const std::optional<Timeline>& band) override {
    const Onset onset = onsetOf(hit);
    if (paths_.empty()) {
      startedAt_ = onset.time;
      addColdStarts(paths_, model_, settings_, onset.time);
    }
    const bool rejoining = locked_ && endsARest(*paths_.paths().front(), onset);
    if (rejoining) {
      count_.expect();
    }
    if (locked_) {
      addJumps(paths_, model_, onset, settings_.metre != MetreHint::Any);
    }
    step(paths_, onset);
    if (rejoining && band) {
      weighAgainstBand(paths_, *band, onset, tuning());
    }
    const double logLikelihood = paths_.settle(pathsAllowed(hits_++));
    const bool counting = count_.hear(hit) && takeCount();
    if (locked_ && !counting) {
      scout(onset, logLikelihood, rejoining);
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
    locked_ = true;
    lastTime_ = now.value;
    count_.abandon();
  }

  void reset() override {
    paths_.clear();
    scouts_.clear();
    count_.expect();
    incumbent_.reset();
    locked_ = false;
    hits_ = 0;
    trouble_ = 0;
    gridFit_ = 1;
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
    scouts_.clear();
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
    const Onset onset{hit.time.value - model_.drummers().lateness[indexOf(voice)], voice,
                      model_.jitterVariance() * jitter * jitter,
                      rolling ? tuning().rollRate : tuning().strayRate,
                      paths_.empty() ? 0 : hit.time.value - lastTime_};
    lastOnDrum = lastTime_ = hit.time.value;
    return onset;
  }

  std::size_t pathsAllowed(int hitsSinceStart) const {
    return static_cast<std::size_t>(tuning().mostPaths +
                                    tuning().mostStartPaths * std::exp(-hitsSinceStart / tuning().startHits));
  }

  void step(Trellis& trellis, const Onset& onset) const {
    trellis.extend(onset);
    for (const std::unique_ptr<Path>& path : trellis.paths()) {
      const double octaves = std::log2(path->pulse.tempo().bpm / tuning().usualBpm);
      path->logWeight +=
          onset.sinceLast * (tuning().tempoPull * logTempoPrior(path->pulse.tempo(),
                                                                model_.bank(path->beats).metre(), tuning()) +
                             tuning().fastBias * octaves);
      path->logWeight -= path->pulse.anchor < kEarliestPickup ? kEarlyHitCost : 0;
    }
  }

  /// Adds the meanings of the clicks so far. Returns whether they count.
  bool takeCount() {
    if (count_.readings().empty()) {
      return false;
    }
    if (count_.clicks() == kClicksThatProveACount) {
      const Tempo counted = count_.pulse({}, model_.jitterVariance()).tempo();
      if (rejoinedInTime(counted)) {
        count_.abandon();
        return false;
      }
      // Accounts in which these clicks were a groove would only ever win by overruling the drummer.
      Trellis& fresh = scouts_;
      fresh.clear();
      addCountedStarts(fresh, model_, settings_, count_, 0);
      if (!fresh.empty()) {
        paths_.swap(fresh);
        fresh.clear();
        hits_ = kMostScoutHits;
        incumbent_.reset();
      }
    } else if (count_.clicks() > kClicksThatProveACount || !locked_) {
      addCountedStarts(paths_, model_, settings_, count_, kCountLead);
    }
    paths_.settle(pathsAllowed(hits_));
    return true;
  }

  bool rejoinedInTime(Tempo counted) const {
    if (!locked_ || !incumbent_ || hits_ <= 2 * kClicksThatProveACount) {
      return false;
    }
    const double octaves = std::log2(counted.bpm / incumbent_->timeline.tempo.bpm);
    return std::abs(std::remainder(octaves, 1)) < kNewCountTempo / std::numbers::ln2;
  }

  /// When hits keep surprising the paths, listens afresh beside them, and takes over what does far better.
  void scout(const Onset& onset, double logLikelihood, bool rejoining) {
    const double surprise = usualFit_ - logLikelihood;
    trouble_ = rejoining ? 0 : std::max(0.0, trouble_ + std::min(surprise, 4.0) - tuning().troubleSlack);
    usualFit_ -= kUsualFitGain * std::clamp(surprise, -3.0, 3.0);
    if (scouts_.empty() && (rejoining || trouble_ > tuning().troubleLevel)) {
      addColdStarts(scouts_, model_, settings_, onset.time);
      scoutHits_ = 0;
      scoutLead_ = 0;
    }
    if (scouts_.empty()) {
      return;
    }
    step(scouts_, onset);
    const double scoutLikelihood = scouts_.settle(pathsAllowed(2 * scoutHits_ + kLeastScoutHits));
    scoutLead_ += scoutHits_++ == 0 ? 0 : scoutLikelihood - logLikelihood;
    if (scoutLead_ > tuning().freshStartCost) {
      paths_.swap(scouts_);
      hits_ = scoutHits_;
    } else if (scoutHits_ < kLeastScoutHits || (scoutLead_ > 0 && scoutHits_ < kMostScoutHits)) {
      return;
    }
    scouts_.clear();
    trouble_ = 0;
  }

  Belief conclude(const Hit& hit, double logLikelihood) {
    const Consensus consensus =
        findConsensus(paths_, hit.time.value, locked_ ? incumbent_ : std::nullopt, tuning());
    const Path& leader = *consensus.leader;
    const bool counted = leader.pulse.anchor < 0 && count_.clicks() > 0;
    const bool inCount = count_.clicks() >= 2 && !locked_;
    if (counted) {
      locked_ = locked_ || count_.clicks() >= kClicksThatProveACount || settings_.metre != MetreHint::Any;
    } else if (!inCount || count_.clicks() > 2 * kClicksThatProveACount) {
      locked_ = locked_ || (consensus.beatChance > tuning().entryConfidence &&
                            hit.time.value - startedAt_ > tuning().entrySeconds);
    }
    incumbent_ = {consensus.timeline, leader.beats};
    gridFit_ += kGridFitGain * (1 / (1 + std::exp(-2 * (logLikelihood + 2))) - gridFit_);
    return {.lock = locked_ ? Lock::Locked : (inCount ? Lock::CountingIn : Lock::Listening),
            .timeline = consensus.timeline,
            .metre = model_.bank(leader.beats).metre(),
            .place = Beats{static_cast<double>(leader.pulse.anchor) / kPlacesPerBeat},
            .confidence = static_cast<float>(consensus.barChance * std::min(1.0, gridFit_ / 0.7)),
            .logLikelihood = logLikelihood};
  }

  PathModel model_;
  FollowSettings settings_;
  VoiceSorter voices_;
  CountIn count_;
  Trellis paths_{model_};
  Trellis scouts_{model_};
  std::optional<Incumbent> incumbent_;
  std::array<double, kDrumCount> lastOnDrum_{}; ///< Seconds, like the next two.
  double lastTime_ = 0;
  double startedAt_ = 0;
  bool locked_ = false;
  int hits_ = 0;
  double usualFit_ = 0;
  double trouble_ = 0;
  double gridFit_ = 1;
  int scoutHits_ = 0;
  double scoutLead_ = 0;
};

} // namespace

std::unique_ptr<Tracker> makeGridTracker(const DrummerModel& model, const PatternLibrary& library,
                                         const FollowSettings& settings) {
  return std::make_unique<GridTracker>(model, library, settings);
}

} // namespace sideman::follow
