#include "band/arranging/arranger.hpp"

#include "band/arranging/arc.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

constexpr std::array<double, kIntensityNames.size()> kVelocityByIntensity{80, 86, 92};
constexpr double kAccentLift = 14;
constexpr double kGhostShare = 0.62;
constexpr double kOffBeatDrop = 5;
constexpr double kInnerVoiceDrop = 9;
constexpr double kVelocityWander = 5;

constexpr Seconds kBreath = 28_ms; ///< Between two notes that are written to touch.
constexpr Seconds kStaccato = 115_ms;
constexpr Seconds kGhostLength = 55_ms;
constexpr Seconds kStabLength = 220_ms;
constexpr double kLengthWander = 0.15;
constexpr double kLoopEndingBars = 0.75;

constexpr Seconds kDeadNoteLength = 35_ms;
constexpr Seconds kLongEnoughToSlide = 130_ms;
constexpr Seconds kLongEnoughForVibrato = 600_ms;
constexpr int kSlideSemitones = 2;
constexpr double kUnwrittenSlideShare = 0.12; ///< Of a bass's long notes.

bool onBeat(Beats position) {
  return std::abs(position.value - std::round(position.value)) < 1e-6;
}

double velocityOf(const Slot& slot, const BarPlan& plan, Dice& dice) {
  double velocity = kVelocityByIntensity[static_cast<std::size_t>(plan.intensity)] + liftInArc(plan);
  velocity += slot.step.accent ? kAccentLift : onBeat(slot.at) ? 0 : -kOffBeatDrop;
  return (velocity + dice.within(kVelocityWander)) * (slot.step.ghost ? kGhostShare : 1);
}

Beats lengthOf(const Slot& slot, const StylePart& part, const BarPlan& plan, Dice& dice) {
  const Beats room = slot.end - slot.at;
  const double wander = 1 + dice.within(kLengthWander);
  if (slot.step.ghost || slot.step.staccato) {
    const Seconds ghost = part.part == Part::Bass ? kDeadNoteLength : kGhostLength;
    return std::min(room * 0.7, plan.tempo.beatsIn(slot.step.ghost ? ghost : kStaccato)) * wander;
  }
  return room - std::min(room * 0.2, plan.tempo.beatsIn(kBreath)) * wander;
}

Rhythm rhythmFor(const StylePart& part, const std::vector<Figure>* choices, const BarPlan& plan,
                 bool tiedIn) {
  if (plan.role == BarRole::Ending) {
    return part.ending.empty() ? Rhythm{} : rhythmOf({part.ending.data(), part.ending.data()}, part, plan);
  }
  if (choices == nullptr || plan.role == BarRole::Tacet) {
    return rhythmOf({}, part, plan);
  }
  if (plan.role == BarRole::Stab) {
    Rhythm rhythm;
    const Step step{part.part == Part::Bass ? Gesture::Degree : Gesture::Chord, 1, true};
    rhythm.add({0_beats, std::min(plan.tempo.beatsIn(kStabLength), plan.chords[1].at), step});
    return rhythm;
  }
  const auto stream = static_cast<std::uint32_t>(part.part);
  const Figure& figure = Dice(plan.phraseSeed, stream).pick(*choices);
  const auto bar = static_cast<std::size_t>(plan.bar);
  const bool fills = !part.fills.empty() && fillsInArc(part.part, plan);
  return rhythmOf({&figure[bar % figure.size()], &figure[(bar + 1) % figure.size()],
                   fills ? &Dice(plan.phraseSeed, ~stream).pick(part.fills) : nullptr, tiedIn},
                  part, plan);
}

/// For a note that sounds alone on its channel.
Ornament ornamentOf(const Slot& slot, Seconds length, const StylePart& part, Dice& dice) {
  if (!part.bends() || part.rings) {
    return {};
  }
  const bool sustained = length > kLongEnoughForVibrato;
  const bool bass = part.part == Part::Bass;
  const bool slides =
      slot.step.slide || (bass && sustained && slot.at > 0_beats && dice.chance(kUnwrittenSlideShare));
  return {slides && length > kLongEnoughToSlide ? kSlideSemitones : 0, sustained && !bass};
}

/// A pianist keeps the pedal down for as long as the notes of one chord follow each other.
void writePedal(const Rhythm& rhythm, const StylePart& part, const BarPlan& plan, Score& score) {
  const auto sustained = [](const Slot& slot) { return !slot.step.staccato && !slot.step.ghost; };
  for (const Slot* first = rhythm.begin(); first != rhythm.end();) {
    const Slot* last = first;
    while (sustained(*last) && last + 1 != rhythm.end() && sustained(last[1]) && last[1].at <= last->end &&
           chordIndexOf(last[1], plan) == chordIndexOf(*first, plan)) {
      ++last;
    }
    const Beats lift = last->end - plan.tempo.beatsIn(kBreath);
    if (last != first && lift > first->at) {
      score.insert({first->at, lift, part.part, channelOf(part.part), ScoredNote::kPedal, 0, false},
                   &ScoredNote::at);
    }
    first = last + 1;
  }
}

void writeLoop(const BarPlan& plan, Score& score) {
  const Loop& loop = *plan.backing.loop;
  const Metre metre = plan.backing.loopMetre;
  const double quartersPerBeat = metre.quartersPerBeat();
  const double start = plan.bar * metre.bar().value * quartersPerBeat;
  constexpr Beats kOpening{0.2}; // The notes that make up a bar's first chord, if it was played in by hand.
  const Beats last = plan.role == BarRole::Groove ? std::min(metre.bar(), plan.metre.bar()) : kOpening;
  for (auto note = std::ranges::lower_bound(loop.notes, start, {}, &LoopNote::at); note != loop.notes.end();
       ++note) {
    const Beats at{(note->at - start) / quartersPerBeat};
    if (at >= last) {
      break;
    }
    const Beats length = plan.role == BarRole::Groove ? Beats{note->length / quartersPerBeat}
                         : plan.role == BarRole::Stab ? plan.tempo.beatsIn(kStabLength)
                                                      : plan.metre.bar() * kLoopEndingBars;
    score.add({at, at + length, Part::Loop, loopChannel(note->instrument), note->pitch, note->velocity,
               onBeat(at) || at < kOpening});
  }
}

} // namespace

void Arranger::write(const BarPlan& plan, Score& score) noexcept {
  score.clear();
  const Style* style = plan.backing.style;
  if (style != style_) {
    players_ = {};
    style_ = style;
  }
  if (plan.backing.loop != nullptr && plan.role != BarRole::Tacet) {
    writeLoop(plan, score);
  }
  if (style == nullptr) {
    return;
  }
  for (std::size_t index = 0; index < style->parts.size(); ++index) {
    writePart(index, plan, score);
  }
  if (plan.role == BarRole::Groove && !plan.vamp) {
    lead_.write(plan, score);
  }
}

void Arranger::writePart(std::size_t index, const BarPlan& plan, Score& score) noexcept {
  const StylePart& part = plan.backing.style->parts[index];
  Player& player = players_[static_cast<std::size_t>(part.part)];
  Dice dice(plan.barSeed, static_cast<std::uint32_t>(kPlayerCount) + static_cast<std::uint32_t>(part.part));
  // Under the tune a player has a line that comes back with it. Under a solo the line is new.
  Dice lineDice(plan.tuneSeed, static_cast<std::uint32_t>(plan.bar % kBarsPerPhrase * kPlayerCount) +
                                   static_cast<std::uint32_t>(part.part));
  const std::vector<Figure>* figures = figuresInArc(index, plan);
  const Rhythm rhythm = rhythmFor(part, figures, plan, player.tied && plan.expected);
  player.tied = !rhythm.empty() && rhythm.back().end > plan.metre.bar();
  player.playing = figures != nullptr;
  for (std::size_t number = 0; number < rhythm.size(); ++number) {
    const Slot& slot = rhythm[number];
    const Voices pitches = pitchesOf(player, rhythm, number, part, plan, lineDice);
    const double velocity = velocityOf(slot, plan, dice);
    const Beats at = laidBack(slot.at, part, plan, dice);
    const Beats length = std::max(slot.at + lengthOf(slot, part, plan, dice) - at, (slot.end - at) / 8);
    const Beats spread = std::min(length, plan.metre.bar() - at) / (2 * StylePart::kMostVoices);
    const Beats strum = std::min(plan.tempo.beatsIn(part.strum), spread);
    const bool kept = index < kEssentialParts && (number == 0 || onBeat(slot.at));
    const bool muted =
        part.palmMutes() && (slot.step.ghost || (slot.step.staccato && slot.step.gesture == Gesture::Degree));
    const Ornament ornament =
        pitches.size() == 1 ? ornamentOf(slot, plan.tempo.duration(length), part, dice) : Ornament{};
    for (std::size_t voice = 0; voice < pitches.size(); ++voice) {
      // The hand strums down on the beat and up off it.
      const std::size_t turn = onBeat(slot.at) ? voice : pitches.size() - 1 - voice;
      const double drop =
          voice + 1 == pitches.size() ? 0 : kInnerVoiceDrop + dice.within(kVelocityWander / 2);
      score.insert({at + strum * static_cast<double>(turn), at + length, part.part,
                    muted ? mutedChannelOf(part.part) : channelOf(part.part), pitches[voice],
                    static_cast<int>(velocity - drop), kept, ornament},
                   &ScoredNote::at);
    }
  }
  if (part.pedals()) {
    writePedal(rhythm, part, plan, score);
  }
}

Tutti Arranger::landingChord(const BarPlan& plan, Beats position) const noexcept {
  Tutti tutti;
  for (const StylePart& part : plan.backing.style->parts) {
    if (players_[static_cast<std::size_t>(part.part)].playing && part.part != Part::Horns) {
      addChord(part, plan.chordAt(position), plan, tutti);
    }
  }
  return tutti;
}

Tutti Arranger::lastChord(const BarPlan& plan) const noexcept {
  Tutti tutti;
  for (const StylePart& part : plan.backing.style->parts) {
    addChord(part, plan.ending, plan, tutti);
  }
  addChord(plan.backing.style->lead, plan.ending, plan, tutti);
  return tutti;
}

void Arranger::addChord(const StylePart& part, const Chord& chord, const BarPlan& plan,
                        Tutti& tutti) const noexcept {
  if (chord.silent) {
    return;
  }
  Voices pitches;
  if (part.part == Part::Bass) {
    pitches.add(pitchFrom(part.lowest, chord.bass));
  } else if (part.part == Part::Lead) {
    pitches.add(Lead::restingPitch(part, chord));
  } else {
    const Player& player = players_[static_cast<std::size_t>(part.part)];
    const bool voiced = !player.voices.empty() && player.voiced == chord;
    pitches = voiced ? player.voices : voiceChord(chord, plan.key, part, player.voices);
  }
  const double velocity = kVelocityByIntensity[static_cast<std::size_t>(plan.intensity)];
  for (const int pitch : pitches) {
    tutti.add({.part = part.part,
               .channel = channelOf(part.part),
               .pitch = pitch,
               .velocity = static_cast<int>(velocity - (pitch == pitches.back() ? 0 : kInnerVoiceDrop)),
               .ornament = {.vibrato = part.part == Part::Lead && part.bends()}});
  }
}

Voices Arranger::pitchesOf(Player& player, const Rhythm& rhythm, std::size_t index, const StylePart& part,
                           const BarPlan& plan, Dice& dice) noexcept {
  const Step& step = rhythm[index].step;
  const Chord& chord = plan.chords[chordIndexOf(rhythm[index], plan)].chord;
  Voices pitches;
  if (chord.silent || step.gesture == Gesture::Hold) {
    return pitches;
  }
  const bool whole = step.gesture == Gesture::Chord || step.gesture == Gesture::Push;
  if (step.gesture != Gesture::Voice && (!whole || part.part == Part::Bass)) {
    const int pitch = player.line.pitchOf(rhythm, index, part, plan, dice);
    // On a power-chord guitar a degree sounds over the root, which makes the boogie's fifths and sixths.
    const int root = pitchFrom(part.lowest, chord.root);
    if (part.voicing == Voicing::Power && step.gesture == Gesture::Degree && pitch > root) {
      pitches.add(root);
    }
    pitches.add(pitch);
    return pitches;
  }
  if (const int height = registerInArc(plan); height != player.height) {
    player.height = height;
    player.voices.clear();
  }
  if (player.voices.empty() || player.voiced != chord) {
    player.voices = voiceChord(chord, plan.key, part, player.voices, player.height);
    player.voiced = chord;
  }
  if (whole || player.voices.empty()) {
    return player.voices;
  }
  pitches.add(player.voices[std::min(static_cast<std::size_t>(step.number), player.voices.size() - 1)]);
  return pitches;
}

} // namespace sideman
