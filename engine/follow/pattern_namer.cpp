#include "follow/pattern_namer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sideman {
namespace {

using naming::Sound;

constexpr double kChangeOnDownbeat = 0.01; ///< The chance of a new groove at a bar line.
constexpr double kChangeElsewhere = 0.001;
constexpr double kOtherDownbeat =
    0.03; ///< The prior of a groove that the follower counts from another beat...
constexpr double kOtherDownbeatCost = 0.2; ///< ...and its cost for each beat.
constexpr double kShareToRename = 0.85;
constexpr double kLooseEvidence = 0.35; ///< The weight of a beat when no groove is played as written...
constexpr double kExactEvidence = 6; ///< ...and when the named one is.
constexpr double kExactnessPower = 30;
constexpr double kExactnessGain = 0.08; ///< For each beat.
constexpr double kFirstExactness = 0.9;
constexpr double kOddBeatLogChance = -4; ///< Of a beat that is no part of the groove.
constexpr double kMostTempoCost = 0.25; ///< For each beat: it only parts grooves that are written alike.
constexpr double kUsualTempoWidth = 0.2; ///< In the logarithm of tempo.
constexpr double kFillMargin = 1.5;
constexpr float kHabitGain = 0.3F; ///< For each bar.
constexpr double kNamerJump = 0.3; ///< Beats between where a hit was expected and where it was placed.
constexpr double kNewsEvidence =
    0.7; ///< More for fitting a beat better than the last bars do: the playing has changed.
constexpr double kNewsMargin = 2;
constexpr std::size_t kHitsHeardAgain = 40;
constexpr std::size_t kMostHitsInABeat = 64;

long wrapped(long value, long period) {
  return (value % period + period) % period;
}

/// The last place of a beat belongs to the next one: a hit there is an early one.
long beatOfPlace(long place) {
  return (place + 1 - wrapped(place + 1, kPlacesPerBeat)) / kPlacesPerBeat;
}

long nearestPlace(Beats position) {
  return std::lround(position.value * kPlacesPerBeat);
}

double logOfSum(double first, double second) {
  return std::max(first, second) + std::log1p(std::exp(-std::abs(first - second)));
}

} // namespace

PatternNamer::PatternNamer(const PatternLibrary& library) {
  for (const Pattern& pattern : library) {
    templates_.push_back(
        {pattern.metre, pattern.bars, pattern.fill, pattern.usualTempo, naming::oddsOf(pattern)});
  }
}

void PatternNamer::reset() {
  recent_.clear();
  ghosts_ = {};
  named_ = kNoPattern;
  inFill_ = false;
  ranking_ = {};
}

void PatternNamer::hear(const Hit& hit, Estimate& estimate) {
  if (const auto sound = naming::soundOf(hit.drum, ghosts_.ghosted(hit))) {
    const Heard heard{hit.time, *sound, nearestPlace(estimate.lastHitPlace)};
    tempo_ = estimate.timeline.tempo;
    const auto continues = [&] {
      const double moved = static_cast<double>(heard.place - recent_.back().place) / kPlacesPerBeat;
      const double expected = tempo_.beatsIn(hit.time - recent_.back().time).value;
      return estimate.metre == metre_ && std::abs(moved - expected) < kNamerJump;
    };
    if (recent_.empty() || !continues()) {
      startOver(estimate);
    }
    advance(heard);
    recent_.push_back(heard);
    if (recent_.size() > kHitsHeardAgain) {
      recent_.pop_front();
    }
    if (*sound == Sound::Crash && lastFillBeat_ && beat_ - *lastFillBeat_ <= 1 &&
        (beat_ > *lastFillBeat_ || wrapped(beat_ + 1, metre_.beatsPerBar()) == 0)) {
      ++fillsLanded_;
      lastFillBeat_.reset();
      inFill_ = false;
    }
  }
  report(estimate);
}

void PatternNamer::startOver(const Estimate& estimate) {
  metre_ = estimate.metre;
  candidates_.clear();
  double total = 0;
  for (int pattern = 0; pattern < std::ssize(templates_); ++pattern) {
    const Template& groove = templates_[pattern];
    const int beats = !groove.fill && groove.metre == metre_ ? groove.bars * metre_.beatsPerBar() : 0;
    for (int shift = 0; shift < beats; ++shift) {
      const double prior = (shift % metre_.beatsPerBar() == 0 ? 1 : kOtherDownbeat) / groove.bars;
      candidates_.push_back({pattern, shift, prior, prior});
      total += prior;
    }
  }
  for (Candidate& candidate : candidates_) {
    candidate.weight = candidate.prior /= total;
  }
  if (named_ != kNoPattern && templates_[named_].metre != metre_) {
    named_ = kNoPattern;
    ranking_ = {};
  }
  habit_.assign(metre_.placesPerBar(), {});
  beatHits_.clear();
  beatsClosed_ = 0;
  exactness_ = kFirstExactness;
  inFill_ = false;
  lastFillBeat_.reset();
  std::erase_if(recent_, [&](const Heard& heard) {
    return estimate.lastHitPlace - estimate.timeline.beatAt(heard.time) > metre_.bar() * 2;
  });
  for (Heard& heard : recent_) {
    heard.place = nearestPlace(estimate.timeline.beatAt(heard.time));
    advance(heard);
  }
}

void PatternNamer::advance(const Heard& heard) {
  const long beat = beatOfPlace(heard.place);
  if (beatHits_.empty()) {
    beat_ = beat;
  }
  if (beat > beat_) {
    closeBeat();
    // One silent beat is part of a groove. More are a rest, which says nothing about it.
    if (beat == beat_ + 2) {
      ++beat_;
      closeBeat();
    }
    beat_ = beat;
  }
  const bool repeats = std::ranges::any_of(beatHits_, [&](const Heard& earlier) {
    return earlier.sound == heard.sound && std::abs(earlier.place - heard.place) <= 1;
  });
  if (!repeats && beatHits_.size() < kMostHitsInABeat) {
    beatHits_.push_back(heard);
  }
  if (!inFill_ && beatsClosed_ >= metre_.beatsPerBar() && strokesOfAFill() >= 3) {
    inFill_ = true;
    lastFillBeat_ = beat_;
  }
}

double PatternNamer::scoreBeat(const naming::StrokeOdds& odds, long shift) const {
  double score = -odds.cost[wrapped(beat_ + shift, std::ssize(odds.cost))];
  for (const Heard& heard : beatHits_) {
    const long place = wrapped(heard.place + shift * kPlacesPerBeat, std::ssize(odds.gain));
    score += odds.gain[place][static_cast<std::size_t>(heard.sound)];
  }
  return score;
}

double PatternNamer::scoreBeatAsFill() const {
  double best = scoreBeat(anyFill_, 0);
  for (const Template& fill : templates_) {
    const int bars = fill.fill && fill.metre == metre_ && strokesOfAFill() >= 2 ? fill.bars : 0;
    for (int offset = 0; offset < bars; ++offset) {
      best = std::max(best, scoreBeat(fill.odds, static_cast<long>(offset) * metre_.beatsPerBar()));
    }
  }
  return best;
}

double PatternNamer::scoreBeatAsHabit() const {
  constexpr float kSurest = 0.85F;
  double score = 0;
  for (long place = beat_ * kPlacesPerBeat - 1; beatOfPlace(place) == beat_; ++place) {
    for (const float often : habit_[wrapped(place, std::ssize(habit_))]) {
      score += often > 0 ? std::log(1 - kSurest * often) : 0;
    }
  }
  for (const Heard& heard : beatHits_) {
    const auto place = static_cast<int>(wrapped(heard.place, std::ssize(habit_)));
    const float chance = kSurest * habit_[place][static_cast<std::size_t>(heard.sound)];
    score += std::log(chance / (1 - chance) + naming::strayOdds(heard.sound, place));
  }
  return score;
}

/// The toms and loud snares of this beat that neither the named groove nor the last bars have.
int PatternNamer::strokesOfAFill() const {
  return static_cast<int>(std::ranges::count_if(beatHits_, [&](const Heard& heard) {
    const auto sound = static_cast<std::size_t>(heard.sound);
    bool expected = habit_[wrapped(heard.place, std::ssize(habit_))][sound] > 0.45F;
    if (named_ != kNoPattern) {
      const auto& written = templates_[named_].odds.written;
      const long place = heard.place + shift_ * kPlacesPerBeat;
      expected = expected || written[wrapped(place, std::ssize(written))][sound] > 0;
    }
    return !expected && (heard.sound == Sound::Tom || heard.sound == Sound::Snare);
  }));
}

void PatternNamer::closeBeat() {
  double asGroove = scoreBeatAsHabit();
  for (Candidate& candidate : candidates_) {
    candidate.beatScore = scoreBeat(templates_[candidate.pattern].odds, candidate.shift);
    if (candidate.pattern == named_ && candidate.shift == shift_) {
      asGroove = std::max(asGroove, candidate.beatScore);
    }
  }
  const double asFill = scoreBeatAsFill();
  const bool settled = beatsClosed_ >= metre_.beatsPerBar();
  inFill_ =
      settled && strokesOfAFill() >= (inFill_ ? 1 : 2) && asFill > asGroove + (inFill_ ? 0 : kFillMargin);
  if (inFill_) {
    lastFillBeat_ = beat_;
  }
  ++beatsClosed_;
  if (!candidates_.empty()) {
    weighCandidates(asFill, settled ? std::max(asGroove, asFill) : HUGE_VAL);
    chooseName();
    updateExactness();
  }
  updateHabit();
  beatHits_.clear();
}

void PatternNamer::weighCandidates(double fillScore, double unchangedScore) {
  const double evidence =
      std::lerp(kLooseEvidence, kExactEvidence, inFill_ ? 0 : std::pow(exactness_, kExactnessPower));
  const double change = wrapped(beat_, metre_.beatsPerBar()) == 0 ? kChangeOnDownbeat : kChangeElsewhere;
  double best = -HUGE_VAL;
  for (Candidate& candidate : candidates_) {
    candidate.beatScore = evidence * logOfSum(candidate.beatScore, fillScore + kOddBeatLogChance) +
                          kNewsEvidence * std::max(0.0, candidate.beatScore - unchangedScore - kNewsMargin);
    const auto usual = templates_[candidate.pattern].usualTempo;
    const double away = usual ? std::log(tempo_.bpm / usual->bpm) / kUsualTempoWidth : 0;
    candidate.beatScore -= kMostTempoCost * std::min(1.0, away * away);
    candidate.beatScore -= candidate.shift % metre_.beatsPerBar() == 0 ? 0 : kOtherDownbeatCost;
    best = std::max(best, candidate.beatScore);
  }
  double total = 0;
  for (Candidate& candidate : candidates_) {
    const double before = std::lerp(candidate.weight, candidate.prior, change);
    candidate.weight = before * std::exp(candidate.beatScore - best);
    total += candidate.weight;
  }
  for (Candidate& candidate : candidates_) {
    candidate.weight /= total;
  }
}

std::vector<double> PatternNamer::sharesByPattern() const {
  std::vector<double> shares(templates_.size());
  for (const Candidate& candidate : candidates_) {
    shares[candidate.pattern] += candidate.weight;
  }
  return shares;
}

void PatternNamer::chooseName() {
  const std::vector<double> shares = sharesByPattern();
  std::vector<int> order(shares.size());
  std::iota(order.begin(), order.end(), 0);
  const auto ranked = std::min(order.size(), ranking_.size());
  std::ranges::partial_sort(order, order.begin() + static_cast<long>(ranked), [&](int first, int second) {
    return std::pair{-shares[first], first} < std::pair{-shares[second], second};
  });
  ranking_ = {};
  for (std::size_t rank = 0; rank < ranked && shares[order[rank]] > 0; ++rank) {
    ranking_[rank] = {order[rank], static_cast<float>(shares[order[rank]])};
  }
  const int leader = order.front();
  const bool firstBar = beatsClosed_ <= metre_.beatsPerBar();
  if (named_ == kNoPattern ||
      shares[leader] * (1 - kShareToRename) > shares[named_] * (firstBar ? 0.3 : kShareToRename)) {
    named_ = leader;
  }
  double heaviest = -1;
  for (const Candidate& candidate : candidates_) {
    if (candidate.pattern == named_ && candidate.weight > heaviest) {
      heaviest = candidate.weight;
      shift_ = candidate.shift;
    }
  }
}

void PatternNamer::updateExactness() {
  const naming::StrokeOdds& odds = templates_[named_].odds;
  double matched = 0;
  double possible = odds.required[wrapped(beat_ + shift_, std::ssize(odds.required))];
  for (const Heard& heard : beatHits_) {
    const long place = wrapped(heard.place + shift_ * kPlacesPerBeat, std::ssize(odds.written));
    const float written = odds.written[place][static_cast<std::size_t>(heard.sound)];
    matched += written == 1 ? 1 : 0;
    possible += written == 0 ? 1 : 0;
  }
  if (possible > 0 && !inFill_) {
    const double gain = std::max(kExactnessGain, 1.0 / (beatsClosed_ + 2));
    exactness_ = std::lerp(exactness_, std::min(1.0, matched / possible), gain);
  }
}

void PatternNamer::updateHabit() {
  const int barsHeard = (beatsClosed_ - 1) / metre_.beatsPerBar();
  const float gain = std::max(kHabitGain, 1.0F / static_cast<float>(barsHeard + 1));
  for (long place = beat_ * kPlacesPerBeat - 1; beatOfPlace(place) == beat_; ++place) {
    for (float& often : habit_[wrapped(place, std::ssize(habit_))]) {
      often = often < 0.01F ? 0 : often * (1 - gain);
    }
  }
  for (const Heard& heard : beatHits_) {
    float& often = habit_[wrapped(heard.place, std::ssize(habit_))][static_cast<std::size_t>(heard.sound)];
    often = std::min(1.0F, often + gain);
  }
}

void PatternNamer::report(Estimate& estimate) const {
  estimate.ranking = ranking_;
  estimate.patternBarOffset = static_cast<int>(shift_) / metre_.beatsPerBar();
  estimate.feel.pattern = named_;
  estimate.feel.inFill = inFill_;
  estimate.feel.fillsLanded = fillsLanded_;
}

} // namespace sideman
