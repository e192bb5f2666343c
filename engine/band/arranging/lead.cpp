#include "band/arranging/lead.hpp"

#include "band/arranging/motif.hpp"
#include "band/arranging/rhythm.hpp"
#include "band/harmony/harmony.hpp"
#include "basics/dice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sideman {
namespace {

constexpr double kSemitonesPerHeight = 12.0 / 7;
/// Where the tune lies, as a share of the range, and what raises it.
constexpr double kLowestCentre = 0.45;
constexpr double kCentrePerLevel = 0.06;
constexpr double kSoloReach = 1.25; ///< A solo ranges this much wider than a tune.
constexpr double kCostOfWrongWay = 2.5; ///< In semitones away from the contour.
constexpr double kCostOfLooseEnd = 5; ///< The same, for closing on another note than the root.
constexpr int kAccentHeight = 2;

constexpr Seconds kQuickestLeadNote = 105_ms;
constexpr Seconds kLongEnoughToShape = 330_ms;
constexpr Seconds kTonguing = 18_ms;
constexpr double kScoopShare = 0.4;
constexpr double kLeadVelocity = 82;
constexpr double kVelocityPerLevel = 4;
constexpr double kVelocityPerHeight = 2;
constexpr double kLeadWander = 8;
constexpr double kOrnamentDrop = 10;

struct LeadNote {
  Beats at;
  Beats end;
  MotifNote written;
  bool caught = false; ///< An accent of the whole band's.
};
using LeadBar = FixedList<LeadNote, std::size_t{2} * kMostBeatsPerBar * kMotifStepsPerBeat>;

/// Whether these four bars close the tune, and do not open it. The last four do, and every second four before
/// them, so a twelve-bar blues says its line twice and then closes.
bool closesTune(const BarPlan& plan) {
  const int fours = plan.bar / kBarsPerPhrase;
  const int foursLeft = (plan.bar + plan.arc.barsLeft) / kBarsPerPhrase - fours;
  return foursLeft == 0 ? fours > 0 : fours % 2 == 1 && foursLeft > 1;
}

Motif syncopated(Motif motif) {
  for (std::size_t index = 1; index < motif.notes.size(); ++index) {
    int& step = motif.notes[index].step;
    step -= step % (2 * kMotifStepsPerBeat) == kMotifStepsPerBeat && motif.notes[index - 1].step < step - 1
                ? 1
                : 0;
  }
  return motif;
}

/// The motif's notes that are played, placed from the start of this bar. Some lie outside it.
LeadBar placedNotes(const Motif& motif, int level, const BarPlan& plan) {
  const int firstStep = plan.bar % 2 * plan.metre.beatsPerBar() * kMotifStepsPerBeat;
  const auto positionOf = [&](int step) {
    return swungPosition(Beats{static_cast<double>(step - firstStep) / kMotifStepsPerBeat}, plan);
  };
  const Beats quickest = plan.tempo.beatsIn(kQuickestLeadNote);
  const bool sixteenths = plan.eighthSwing == 0.5 && !plan.metre.compound() && quickest <= 0.25_beats;
  const Motif phrased = sixteenths && plan.backing.style->lead.syncopates ? syncopated(motif) : motif;
  LeadBar notes;
  for (const MotifNote& note : phrased.notes) {
    const Beats at = positionOf(note.step);
    if (note.need > level || (note.step % 2 == 1 && !sixteenths) ||
        (!notes.empty() && at - notes.back().at < quickest)) {
      continue;
    }
    if (!notes.empty()) {
      notes.back().end = at;
    }
    notes.add({at, positionOf(motif.end), note});
  }
  return notes;
}

/// The lead leaves its line for each accent that the band catches, and lets it stand clear.
void joinAccents(LeadBar& notes, const BarPlan& plan) {
  const Beats quickest = plan.tempo.beatsIn(kQuickestLeadNote);
  for (const Slot& accent : rhythmOf({}, plan.backing.style->lead, plan)) {
    for (LeadNote* note = notes.begin(); note != notes.end();) {
      if (note->at > accent.at - quickest && note->at < accent.end) {
        notes.remove(note);
      } else {
        note->end = note->at < accent.at ? std::min(note->end, accent.at) : note->end;
        ++note;
      }
    }
    notes.insert({accent.at, accent.end, {.height = kAccentHeight}, true}, &LeadNote::at);
  }
}

/// The allowed pitch nearest to `aim` that moves from `last` the way that the contour does.
int nearestPitch(double aim, int last, int way, bool stressed, bool closes, const Chord& chord,
                 const BarPlan& plan) {
  const StylePart& part = plan.backing.style->lead;
  int best = Lead::restingPitch(part, chord);
  double lowestCost = std::numeric_limits<double>::max();
  for (int pitch = part.lowest; pitch <= part.highest; ++pitch) {
    if (!chord.contains(pitch) &&
        (stressed || !plan.key.contains(pitch) || !inScale(pitch, chord, plan.key))) {
      continue;
    }
    const bool wrongWay = last != 0 && std::clamp(pitch - last, -1, 1) != std::clamp(way, -1, 1);
    const double cost = std::abs(pitch - aim) + (wrongWay ? kCostOfWrongWay : 0) +
                        (closes && pitchClass(pitch) != chord.root ? kCostOfLooseEnd : 0);
    if (cost < lowestCost) {
      lowestCost = cost;
      best = pitch;
    }
  }
  return best;
}

/// A note rings on into the next chord only if it belongs to that too.
Beats endOver(const LeadNote& note, std::size_t own, int pitch, const BarPlan& plan) {
  for (std::size_t next = own + 1; next < plan.chords.size(); ++next) {
    if (plan.chords[next].chord.silent || !plan.chords[next].chord.contains(pitch)) {
      return std::min(note.end, plan.chords[next].at);
    }
  }
  return note.end;
}

} // namespace

int Lead::restingPitch(const StylePart& part, const Chord& chord) noexcept {
  return pitchFrom((part.lowest + part.highest - kOctave) / 2, chord.root);
}

void Lead::write(const BarPlan& plan, Score& score) noexcept {
  const StylePart& part = plan.backing.style->lead;
  const int level = plan.intensity + (plan.leadSolos ? 1 : 0);
  // A tune's second eight bars keep its motif. A solo finds a new one.
  const int intoEight = plan.bar % kBarsPerPhrase + (closesTune(plan) ? kBarsPerPhrase : 0);
  const auto eights =
      static_cast<std::uint32_t>(plan.leadSolos ? (plan.bar - intoEight) / (2 * kBarsPerPhrase) : 0);
  const Motif motif =
      motifOf(plan.tuneSeed + eights, intoEight / 2, plan.metre.beatsPerBar(), plan.leadSolos);
  const double centre =
      std::lerp(part.lowest, part.highest, kLowestCentre + kCentrePerLevel * (level + (plan.chorus ? 1 : 0)));
  lastPitch_ = plan.bar % 2 == 0 ? 0 : lastPitch_;
  Dice dice(plan.barSeed, kLeadChannel);
  LeadBar notes = placedNotes(motif, level, plan);
  joinAccents(notes, plan);
  for (const LeadNote& note : notes) {
    if (note.at < 0_beats || note.at >= plan.metre.bar() || (note.at == 0_beats && plan.pushedInto)) {
      continue;
    }
    // A note that is held across the next beat is a push, and takes that beat's chord.
    const Beats nextBeat{std::ceil(note.at.value)};
    const bool crosses = note.end > nextBeat + 0.3_beats && (!note.caught || nextBeat - note.at <= 0.5_beats);
    const std::size_t own = plan.chordIndexAt(crosses ? nextBeat : note.at);
    const Chord& chord = plan.chords[own].chord;
    if (chord.silent) {
      continue;
    }
    const bool strong = std::fmod(note.at.value, plan.metre.beatsPerBar() == 2 ? 1 : 2) == 0;
    const bool stressed = strong || crosses || note.caught || note.end - note.at >= 1_beats;
    const int height = note.written.height;
    lastPitch_ = nearestPitch(centre + height * kSemitonesPerHeight * (plan.leadSolos ? kSoloReach : 1),
                              lastPitch_, height - lastHeight_, stressed, note.written.closes, chord, plan);
    lastHeight_ = height;

    const Beats at = laidBack(note.at, part, plan, dice);
    const Beats length = endOver(note, own, lastPitch_, plan) - at;
    const bool shaped = plan.tempo.duration(length) > kLongEnoughToShape && part.bends();
    const int below = inScale(lastPitch_ - 1, chord, plan.key) || dice.chance(0.5) ? 1 : 2;
    const double velocity = kLeadVelocity + kVelocityPerLevel * level + kVelocityPerHeight * height +
                            dice.within(kLeadWander) - (note.written.need > 0 ? kOrnamentDrop : 0);
    if (length > 0_beats) {
      score.insert({at, at + length - std::min(length * 0.2, plan.tempo.beatsIn(kTonguing)), Part::Lead,
                    kLeadChannel, lastPitch_, static_cast<int>(velocity), false,
                    Ornament{shaped && dice.chance(kScoopShare) ? below : 0, shaped}},
                   &ScoredNote::at);
    }
  }
}

} // namespace sideman
