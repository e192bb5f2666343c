#include "follow/extended_tracker.hpp"

#include "follow/place/place_model.hpp"
#include "follow/pulse/beam.hpp"

#include <utility>

namespace sideman::follow {
namespace {

// The leader's backing is its weight against no pulse at all, with twice the network's log-odds for it.
constexpr double kEntryBacking = 2 * kChanceWeight; ///< The band comes in on this much,
constexpr double kEntryChance = 0.4; ///< if it has the beat and the bar with this chance.

class ExtendedTracker final : public Tracker {
public:
  ExtendedTracker(const DrummerModel& model, PatternLibrary library, const FollowSettings& settings)
      : library_(std::move(library)), settings_(settings), parts_(model.parts), beam_(model, settings),
        places_(library_, settings, parts_) {}

  Belief hear(const Hit& hit, const std::optional<Timeline>& band) override {
    locked_ = locked_ || (belief_.locksAt && hit.time > *belief_.locksAt);
    const std::optional<CountOff> count = count_.hear(hit, metreOf(settings_.metre));
    if (count_.clicks() == 1 && !count_.tookBack()) {
      beforeCount_ = locked_ ? std::optional{belief_.timeline} : std::nullopt;
    }
    if (count_.tookBack() && std::exchange(justCounted_, false)) {
      beam_.takeBackCount();
      locked_ = lockedBeforeCount_;
    }
    if (!locked_ || doubted_ || (count_.clicks() > 1 && !beforeCount_)) {
      beam_.unsettle(hit.time);
    }
    const double logLikelihood =
        beam_.hear(hit, count_.clicks() > 1,
                   band ? std::optional{BandPosition{*band, belief_.metre.beatsPerBar()}} : std::nullopt);
    justCounted_ = count && parts_.counts && (!beforeCount_ || (count->wholeBar() && !keepsTime(*count)));
    if (justCounted_) {
      beam_.takeCount(*count, beforeCount_.has_value());
      lockedBeforeCount_ = std::exchange(locked_, count->wholeBar());
      doubted_ = !count->wholeBar();
    }
    conclude(hit.time);
    belief_.logLikelihood = logLikelihood;
    if (justCounted_ && !locked_ && count->convincing() && beam_.leader().open.origin == count->origin) {
      belief_.locksAt = count->pulse.timeAt(kPlacesPerBeat / 3.0);
    }
    return belief_;
  }

  void impose(const Timeline& timeline, const Metre& metre, Seconds now) override {
    reset();
    beam_.impose(timeline, std::clamp(metre.beatsPerBar(), BarBeat::kShortestBar, kMostBeatsPerBar), now);
    belief_ = {Lock::Locked, timeline, metre};
    locked_ = true;
  }

  void doubt(bool bandStopped) override {
    if (!bandStopped || !belief_.unbacked) { // Hits that have stopped the band still count against it.
      beam_.doubt();
    }
    doubted_ = true;
    locked_ = locked_ && !bandStopped;
  }

  void reset() override {
    beam_.clear();
    count_ = {};
    belief_ = {};
    locked_ = doubted_ = justCounted_ = false;
  }

  void configure(const FollowSettings& settings) override {
    const bool otherMetre = settings.metre != settings_.metre;
    settings_ = settings;
    beam_.configure(settings);
    if (otherMetre) {
      places_ = {library_, settings_, parts_};
    }
    if (const auto told = metreOf(settings.metre); otherMetre && told && told->bar() != belief_.metre.bar()) {
      reset();
    }
  }

  void setLibrary(const PatternLibrary& library) override {
    library_ = library;
    places_ = {library_, settings_, parts_};
  }

private:
  /// Whether even clicks are the drummer rejoining the band on one pad.
  bool keepsTime(const CountOff& count) const {
    const Seconds interval = count.pulse.period * -beatsOfPlaces(count.pulse.place).value;
    const Seconds beat = beforeCount_->tempo.period();
    const Seconds grid = beat / std::max(std::round(beat / interval), 1.0);
    const auto onTheGrid = [&](int clicksAgo) {
      const Seconds since = count.pulse.time - interval * clicksAgo - beforeCount_->timeAt(0_beats);
      return std::abs(std::remainder(since.value, grid.value)) < kAtOnce.value;
    };
    return onTheGrid(0) && onTheGrid(1) && onTheGrid(count.clicks - 1);
  }

  /// The number of the leader's open beat. It moves only ahead, and only as far as the place demands.
  int numberOf(const Path& leader, BarBeat place, Seconds time) const {
    if (leader.open.origin >= Origin::Drummed && (leader.last->told || leader.beat <= 0)) {
      return leader.beat + wrapped(place.beat - leader.beat, place.beats);
    }
    const bool inAShortCount = leader.open.origin >= Origin::TwoClicks &&
                               leader.open.origin < Origin::Drummed && place.beat > leader.beat;
    if (inAShortCount) {
      return place.beat - place.beats;
    }
    const auto least =
        belief_.lock == Lock::Locked ? static_cast<int>(std::lround(belief_.timeline.beatAt(time).value)) : 0;
    return std::max(least, 0) + wrapped(place.beat - std::max(least, 0), place.beats);
  }

  void conclude(Seconds now) {
    const Path& leader = beam_.leader();
    const Beam::Consensus pulse = beam_.consensus(now);
    const int steps = std::clamp(leader.pulse.place - 1 - firstPlaceOf(leader.beat), 0, kPlacesPerBeat);
    const Whereabouts found = places_.find(*leader.last, leader.open, steps);
    const double pulseChance = pulse.share / (1 + std::exp(-leader.last->pulseOdds));
    const double anyPulse = 1 / (1 + std::exp((kChanceWeight - leader.weight) / kPulseOddsSay));
    const double backing = leader.weight + 2 * leader.last->pulseOdds;
    locked_ = locked_ || (count_.clicks() == 0 && backing > kEntryBacking &&
                          pulseChance * found.sureness > kEntryChance);
    doubted_ = doubted_ && leader.weight < kEntryBacking;

    const int number = numberOf(leader, found.place, leader.pulse.timeAt(leader.beat * kPlacesPerBeat));
    const Beats shift{static_cast<double>(number - leader.beat)};
    belief_ = {.lock = locked_ ? Lock::Locked : (count_.clicks() > 1 ? Lock::CountingIn : Lock::Listening),
               .timeline = {pulse.timeline.tempo, pulse.timeline.beatOrigin + shift, now},
               .metre = found.metre,
               .place = beatsOfPlaces(leader.pulse.place) + shift,
               .confidence = static_cast<float>(anyPulse * pulseChance * found.sureness),
               .pattern = found.pattern,
               .patternBarOffset = found.patternBar - (number - found.place.beat) / found.place.beats,
               .ranking = found.ranking};
    // After a stop only the hits can keep the band in, since the network still thinks of the song.
    belief_.unbacked = doubted_ && leader.weight <= 0;
  }

  PatternLibrary library_;
  FollowSettings settings_;
  FollowerParts parts_;
  Count count_;
  Beam beam_;
  PlaceModel places_;
  Belief belief_;
  std::optional<Timeline> beforeCount_; ///< What the band was playing to when the clicks began.
  bool locked_ = false;
  bool doubted_ = false; ///< Since a stop, the hits have not yet shown that the song goes on.
  bool justCounted_ = false;
  bool lockedBeforeCount_ = false;
};

} // namespace

std::unique_ptr<Tracker> makeExtendedTracker(const DrummerModel& model, const PatternLibrary& library,
                                             const FollowSettings& settings) {
  return std::make_unique<ExtendedTracker>(model, library, settings);
}

} // namespace sideman::follow
