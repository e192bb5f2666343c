#include "follow/follower.hpp"

#include "basics/denormals.hpp"
#include "follow/extended_tracker.hpp"
#include "follow/feel/feel_meter.hpp"
#include "follow/feel/fill_watch.hpp"
#include "follow/feel/pocket.hpp"
#include "follow/feel/tempo_leash.hpp"
#include "follow/paper/paper_tracker.hpp"
#include "follow/pauses.hpp"
#include "follow/pulse/pulse.hpp"
#include "follow/tap_tempo.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kLongestBreak = 30_s; ///< A drummer who is back by then may still be in the same song.
constexpr Seconds kPauseAfterStop = 1.5_s; ///< The silence that ends the playing which Stop interrupted.
constexpr double kMostCoastingChange = 0.05; ///< A larger difference means that the tempo really has changed.
constexpr double kNearTheBeat = 0.25; ///< Beats.

/// The sixteenth or triplet nearest to a position.
Beats nearestStep(Beats position) {
  const double sixteenth = std::round(position.value * 4) / 4;
  const double triplet = std::round(position.value * 3) / 3;
  return Beats{std::abs(triplet - position.value) < std::abs(sixteenth - position.value) ? triplet
                                                                                         : sixteenth};
}

} // namespace

struct Follower::State {
  std::shared_ptr<const DrummerModel> model;
  PatternLibrary library;
  FollowSettings settings;
  std::unique_ptr<follow::Tracker> tracker;
  follow::FeelMeter feelMeter;
  follow::TapTempo taps;
  follow::FillWatch fills;
  follow::Pauses pauses;
  follow::TempoLeash leash;
  follow::Pocket pocket;
  Estimate estimate;
  std::optional<Timeline> band;
  std::optional<Seconds> locksAt;
  bool unbacked = false; ///< As in Belief, until the last chord has been judged.
  bool dictated = false;
  bool inSong = false; ///< Whether the tracker has anything to forget.
  bool bandCameIn = false;
  bool stopAsked = false;
  double logEvidence = 0;

  void makeTracker() {
    tracker = settings.model == FollowModel::Paper ? follow::makePaperTracker(library, settings)
                                                   : follow::makeExtendedTracker(*model, library, settings);
  }

  void forgetSong() {
    tracker->reset();
    fills = {};
    pauses = {};
    feelMeter = {};
    leash = {};
    pocket = {};
    estimate.pocket = {};
    estimate.feel = {.fillsLanded = estimate.feel.fillsLanded};
    estimate.ranking = {};
    inSong = bandCameIn = stopAsked = unbacked = false;
  }

  Seconds silenceUntilForgotten() const {
    return stopAsked ? kPauseAfterStop : (bandCameIn ? kLongestBreak : follow::kQuietStage);
  }

  bool fixed() const { return dictated || estimate.tempoHeld; }

  void adopt(const follow::Belief& belief) {
    const bool playing = belief.lock == Lock::Locked && belief.place >= 0_beats;
    if (!playing) {
      pauses = {};
      leash = {};
    }
    estimate.lock = belief.lock;
    locksAt = belief.locksAt;
    unbacked = belief.unbacked;
    estimate.timeline = playing ? leash.lean(belief.timeline, estimate.lastHit) : belief.timeline;
    estimate.metre = belief.metre;
    estimate.lastHitPlace = belief.place;
    estimate.feel.confidence = belief.confidence;
    if (belief.lock == Lock::Locked && settings.model != FollowModel::Paper) {
      pocket.hear(estimate.lastHit, belief);
      estimate.pocket = pocket.lateness();
    }
  }

  /// In a rest, the band settles to the recent tempo.
  void coast() {
    const std::optional<Tempo> recent = leash.recent();
    if (!fixed() && recent && std::abs(recent->bpm / estimate.timeline.tempo.bpm - 1) < kMostCoastingChange) {
      estimate.timeline = {*recent, estimate.timeline.beatAt(estimate.lastHit), estimate.lastHit};
    }
  }

  /// Returns whether the estimate changed.
  bool noteSilence(Seconds silence) {
    const Tempo tempo = estimate.timeline.tempo;
    const Pause before = std::exchange(estimate.pause, pauses.meaning(silence, tempo, estimate.metre));
    // Hits that fit no pulse end the song. An accent does not: nobody tries the pads that way.
    const bool suspect = silence > follow::Pauses::kOneAccent && std::exchange(unbacked, false);
    const bool over = (suspect && !pauses.endedOnAnAccent()) || estimate.pause == Pause::Ending ||
                      silence > follow::Pauses::longestRest(tempo, estimate.metre);
    if (before == Pause::None && estimate.pause != before) {
      coast();
    }
    if (over || suspect || (estimate.pause == Pause::Stop && before != Pause::Stop)) {
      tracker->doubt(over);
    }
    if (over) {
      estimate.lock = Lock::Idle;
      estimate.tempoHeld = false;
    }
    return over || estimate.pause != before;
  }

  void impose(const Timeline& timeline, Seconds now) {
    if (dictated || timeline.tempo < follow::kSlowestAsked || timeline.tempo > follow::kFastestAsked) {
      return;
    }
    tracker->impose(timeline, estimate.metre, now);
    estimate.lock = Lock::Locked;
    estimate.timeline = timeline;
    estimate.lastHit = now;
    estimate.pause = Pause::None;
    estimate.feel.confidence = 1;
    pauses = {};
    inSong = bandCameIn = true;
    stopAsked = unbacked = false;
    leash = {};
    pocket = {};
    estimate.pocket = {};
  }

  /// The bar that the drummer is in keeps its downbeat.
  void scaleTempo(double factor, Seconds now) {
    const Beats bar = estimate.metre.bar();
    const Beats downbeat = bar * std::floor(estimate.timeline.beatAt(now) / bar);
    impose({Tempo{estimate.timeline.tempo.bpm * factor}, downbeat, estimate.timeline.timeAt(downbeat)}, now);
  }

  void markDownbeat(Seconds now) {
    const Beats position = estimate.timeline.beatAt(now);
    const Beats beat{std::round(position.value)};
    const Beats bar = estimate.metre.bar();
    const Seconds meant = abs(position - beat).value < kNearTheBeat ? estimate.timeline.timeAt(beat) : now;
    impose({estimate.timeline.tempo, bar * std::max(1.0, std::ceil(beat / bar)), meant}, now);
  }

  /// Over a playing band, taps set the tempo. Otherwise a bar of them counts the band in.
  void tap(Seconds now) {
    const std::optional<Tempo> tempo = taps.tap(now);
    if (tempo && estimate.lock == Lock::Locked) {
      impose({*tempo, Beats{std::round(estimate.timeline.beatAt(now).value)}, now}, now);
    } else if (tempo) {
      const Metre metre = follow::metreOf(settings.metre).value_or(Metre{});
      if (taps.taps() >= metre.beatsPerBar()) {
        forgetSong();
        estimate.metre = metre;
        impose({*tempo, -1_beats, now}, now);
      }
    }
  }
};

Follower::Follower(std::shared_ptr<const DrummerModel> model, const PatternLibrary& library,
                   const FollowSettings& settings)
    : state_(new State{.model = std::move(model), .library = library, .settings = settings}) {
  state_->makeTracker();
}

Follower::~Follower() = default;
Follower::Follower(Follower&&) noexcept = default;
Follower& Follower::operator=(Follower&&) noexcept = default;

PlacedHit Follower::hear(const Hit& hit) {
  const FlushDenormals flush;
  State& state = *state_;
  Estimate& estimate = state.estimate;
  Hit heard = hit; // Two inputs may deliver slightly out of order.
  heard.time = state.inSong ? std::max(hit.time, estimate.lastHit) : hit.time;
  heard.velocity = std::clamp(hit.velocity, 1, 127);
  tick(heard.time);
  estimate.lastHit = heard.time;
  estimate.pause = Pause::None;
  state.inSong = true;
  if (state.stopAsked) {
    return {.hit = hit, .metre = estimate.metre, .tempo = estimate.timeline.tempo};
  }

  const follow::Belief belief =
      state.tracker->hear(heard, state.settings.bandSync ? state.band : std::nullopt);
  state.logEvidence += belief.logLikelihood;
  if (state.fixed()) {
    estimate.lastHitPlace = nearestStep(estimate.timeline.beatAt(heard.time));
  } else {
    state.adopt(belief);
  }
  state.bandCameIn = state.bandCameIn || estimate.lock == Lock::Locked;

  const Timeline& aimedAt = state.fixed() ? estimate.timeline : belief.timeline;
  const PlacedHit placed{hit,
                         estimate.lastHitPlace,
                         hit.time - aimedAt.timeAt(estimate.lastHitPlace),
                         estimate.metre,
                         estimate.timeline.tempo,
                         estimate.lock == Lock::Locked && estimate.lastHitPlace >= 0_beats};
  const bool counting = estimate.lock == Lock::CountingIn || estimate.lastHitPlace < 0_beats;
  estimate.feel.pattern = counting ? kNoPattern : belief.pattern;
  estimate.ranking = counting ? decltype(belief.ranking){} : belief.ranking;
  estimate.patternBarOffset =
      belief.pattern == kNoPattern ? 0 : wrapped(belief.patternBarOffset, state.library[belief.pattern].bars);
  if (!counting) {
    const PlacedHit inOrder{heard, placed.place, placed.lateness, placed.metre, placed.tempo, placed.locked};
    state.pauses.hear(heard, placed.tempo);
    state.fills.hear(inOrder, state.library, estimate);
    state.feelMeter.hear(inOrder, estimate.feel);
  }
  return placed;
}

bool Follower::tick(Seconds now) {
  State& state = *state_;
  Estimate& estimate = state.estimate;
  if (!state.inSong || state.dictated) {
    return false;
  }
  const Seconds silence = now - estimate.lastHit;
  const bool comesIn = estimate.lock == Lock::CountingIn && state.locksAt && now > *state.locksAt;
  if (comesIn) {
    estimate.lock = Lock::Locked;
    state.bandCameIn = true;
  }
  const bool changed = (estimate.lock == Lock::Locked && state.noteSilence(silence)) || comesIn;
  if (silence <= state.silenceUntilForgotten()) {
    return changed;
  }
  state.forgetSong();
  estimate.lock = Lock::Idle;
  estimate.tempoHeld = false;
  return true;
}

void Follower::hearBand(const std::optional<Timeline>& band) {
  state_->band = band;
}

void Follower::control(Control request, Seconds now) {
  State& state = *state_;
  Estimate& estimate = state.estimate;
  if (request == Control::Tap) {
    state.tap(now);
  } else if (estimate.lock != Lock::Locked) {
    return;
  } else if (request == Control::Stop) {
    estimate.lock = Lock::Idle;
    estimate.lastHit = now;
    estimate.tempoHeld = state.dictated = false;
    state.inSong = state.stopAsked = true;
  } else if (request == Control::HoldTempo) {
    estimate.tempoHeld = !estimate.tempoHeld;
    estimate.pocket = {};
  } else if (request == Control::HalfTime || request == Control::DoubleTime) {
    state.scaleTempo(request == Control::HalfTime ? 0.5 : 2, now);
  } else if (request == Control::BeatOne) {
    state.markDownbeat(now);
  }
}

void Follower::dictate(const std::optional<Timeline>& timeline, const Metre& metre) {
  State& state = *state_;
  if (timeline) {
    state.estimate.pause = Pause::None;
    state.estimate.lock = Lock::Locked;
    state.estimate.timeline = *timeline;
    state.estimate.metre = metre;
    state.estimate.pocket = {};
    state.estimate.feel.confidence = 1;
    state.inSong = state.bandCameIn = true;
    state.stopAsked = false;
  }
  state.dictated = timeline.has_value();
}

void Follower::resume(const Timeline& timeline, const Metre& metre, Seconds now) {
  state_->estimate.metre = metre;
  state_->impose(timeline, now);
}

void Follower::restart() {
  state_->forgetSong();
  state_->estimate.lock = Lock::Idle;
  state_->estimate.tempoHeld = state_->dictated = false;
}

void Follower::configure(const FollowSettings& settings) {
  const bool otherModel = settings.model != state_->settings.model;
  state_->settings = settings;
  if (otherModel) {
    state_->makeTracker();
  } else {
    state_->tracker->configure(settings);
  }
}

void Follower::setLibrary(const PatternLibrary& library) {
  State& state = *state_;
  int named = kNoPattern;
  if (state.estimate.feel.pattern != kNoPattern) {
    const auto same =
        std::ranges::find(library, state.library[state.estimate.feel.pattern].name, &Pattern::name);
    named = same == library.end() ? kNoPattern : static_cast<int>(same - library.begin());
  }
  state.library = library;
  state.tracker->setLibrary(library);
  state.estimate.feel.pattern = named;
  state.estimate.ranking = {};
}

const Estimate& Follower::estimate() const {
  return state_->estimate;
}

double Follower::logEvidence() const {
  return state_->logEvidence;
}

} // namespace sideman
