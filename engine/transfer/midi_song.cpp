#include "transfer/midi_song.hpp"

#include "kit/kit_input.hpp"
#include "listen/beat_grid.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace sideman::transfer {
namespace {

constexpr int kVibraslap = 58; ///< In General MIDI. Roland's kits use it for the rim of a tom.

struct HeldNote {
  Seconds start;
  Seconds end; ///< The start, if it has no note-off.
  int pitch = 0;
  int velocity = 0;
};

std::vector<HeldNote> notesOffTheDrumChannel(const MidiFile& midi) {
  std::vector<HeldNote> notes;
  std::map<std::pair<int, int>, std::size_t> sounding;
  for (const MidiMessage& message : midi.messages()) {
    const std::pair<int, int> key{message.channel(), message.bytes[1]};
    if (message.isNoteOn() && message.channel() != kDrumChannel) {
      sounding[key] = notes.size();
      notes.push_back({message.time, message.time, message.bytes[1], message.bytes[2]});
    } else if (const auto on = sounding.find(key); message.isNoteOff() && on != sounding.end()) {
      notes[on->second].end = message.time;
      sounding.erase(on);
    }
  }
  return notes;
}

int generalNoteFor(int note, Drum drum) {
  constexpr int kLowestGeneralDrum = 35;
  static const KitProfile general = generalMidiKit();
  const bool same = general.drumOf(note) == drum && note >= kLowestGeneralDrum && note != kVibraslap;
  return same || drum == Drum::Other ? note : generalMidiNote(drum);
}

/// Notes that start together are one accent.
void addAccent(std::vector<Accent>& accents, const HeldNote& note) {
  if (accents.empty() || note.start - accents.back().time > 30_ms) {
    accents.push_back({note.start});
  }
  accents.back().strength = std::hypot(accents.back().strength, static_cast<float>(note.velocity));
}

/// In beats, how far a position is from the nearest of `steps` even steps to a beat.
double offTheSteps(double position, int steps) {
  return std::abs(position * steps - std::round(position * steps)) / steps;
}

} // namespace

bool isDrumTake(const MidiFile& midi, const KitProfile& kit) {
  constexpr Seconds kLongestPadNote = 130_ms;
  constexpr double kLeastShareOfPads = 0.8;
  const std::vector<HeldNote> notes = notesOffTheDrumChannel(midi);
  if (midi.hasDrumChannel()) {
    return notes.empty();
  }
  const auto pads = std::count_if(notes.begin(), notes.end(), [&](const HeldNote& note) {
    return kit.drumOf(note.pitch) != Drum::Other && note.end - note.start <= kLongestPadNote;
  });
  return static_cast<double>(pads) > kLeastShareOfPads * static_cast<double>(notes.size());
}

std::vector<DrumNote> drumNotesOf(const MidiFile& midi, const KitProfile& kit) {
  const bool take = isDrumTake(midi, kit);
  const KitProfile general = generalMidiKit();
  KitInput input{kit};
  std::vector<DrumNote> notes;
  for (const MidiMessage& message : midi.drumPart()) {
    const int note = message.bytes[1];
    if (const std::optional<Hit> hit = take ? input.receive(message) : std::nullopt) {
      notes.push_back({*hit, generalNoteFor(note, hit->drum)});
    } else if (!take && message.isNoteOn() && message.channel() == kDrumChannel) {
      notes.push_back(
          {{message.time, note == kVibraslap ? Drum::Other : general.drumOf(note), message.bytes[2]}, note});
    }
  }
  return notes;
}

std::vector<BeatMark> writtenBeats(const MidiFile& midi) {
  constexpr double kRounding = 1e-3; // Of a quarter note.
  const TempoMap map{midi.tempos};
  const double end = map.quartersAt(midi.length) + kRounding;
  std::vector<BeatMark> beats;
  auto change = midi.metres.begin();
  Metre metre;
  int beat = 1;
  for (double at = 0; (at <= end || beats.size() < 2) && beats.size() <= kMostBars * kMostBeatsPerBar;
       at += metre.quartersPerBeat()) {
    for (; change != midi.metres.end() && map.quartersAt(change->time) <= at + kRounding; ++change) {
      if (change->metre != metre) {
        at = map.quartersAt(change->time);
        metre = change->metre;
        beat = 1;
      }
    }
    if (!beats.empty() && map.timeAt(at) <= beats.back().time) {
      beats.pop_back();
    }
    beats.push_back({map.timeAt(at), beat, {}, metre});
    beat = beat % metre.beatsPerBar() + 1;
  }
  measureTempos(beats);
  return beats;
}

GridFit fitOf(std::span<const DrumNote> notes, std::span<const BeatMark> beats) {
  constexpr double kExactReach = 0.005; // Beats.
  constexpr double kLeastExactShare = 0.7;
  constexpr double kPlayedReach = 0.1;
  constexpr double kLeastOnBeatShare = 0.3; // Of the velocity in each stretch. Chance gives 0.2.
  constexpr double kLeastOnStepShare = 0.75; // Within half the reach of a step. Chance gives 0.6.
  constexpr std::size_t kNotesInAStretch = 96;
  const std::vector<BeatMark> marks{beats.begin(), beats.end()};
  const std::size_t stretches = std::max<std::size_t>(1, notes.size() / kNotesInAStretch);
  std::vector<double> onBeat(stretches);
  std::vector<double> all(stretches);
  double exact = 0;
  double onStep = 0;
  for (std::size_t i = 0; i < notes.size(); ++i) {
    const double position = positionAt(marks, notes[i].hit.time).value;
    const double off = std::min(offTheSteps(position, 4), offTheSteps(position, 3));
    exact += off <= kExactReach ? 1 : 0;
    onStep += off <= kPlayedReach / 2 ? 1 : 0;
    all[i * stretches / notes.size()] += notes[i].hit.velocity;
    onBeat[i * stretches / notes.size()] +=
        offTheSteps(position, 1) <= kPlayedReach ? notes[i].hit.velocity : 0;
  }
  std::transform(onBeat.begin(), onBeat.end(), all.begin(), onBeat.begin(), std::divides{});
  const auto count = static_cast<double>(notes.size());
  if (exact >= kLeastExactShare * count && quantileOf(onBeat, 0.5) >= kLeastOnBeatShare / 2) {
    return GridFit::Exact;
  }
  return onStep >= kLeastOnStepShare * count && quantileOf(onBeat, 0.2) >= kLeastOnBeatShare ? GridFit::Played
                                                                                             : GridFit::None;
}

BeatCues beatCuesOf(const MidiFile& midi, std::span<const DrumNote> notes) {
  constexpr int kHighestBassNote = 47;
  constexpr int kPitchClasses = 12;
  constexpr Seconds kLongestRing = 4_s;
  BeatCues cues{notes.empty() ? Seconds{} : notes.back().hit.time + kLongestRing};
  for (const DrumNote& note : notes) {
    if (note.hit.drum != Drum::Other) {
      cues.hits.push_back(note.hit);
    }
  }
  cues.chroma = listen::Matrix(kPitchClasses, static_cast<int>(cues.length.value * kChromaPerSecond) + 1);
  for (const HeldNote& note : notesOffTheDrumChannel(midi)) {
    if (note.start >= cues.length) {
      break;
    }
    addAccent(cues.band, note);
    if (note.pitch <= kHighestBassNote) {
      addAccent(cues.bass, note);
    }
    const Seconds end = std::min({note.end, note.start + kLongestRing, cues.length});
    for (auto frame = static_cast<int>(note.start.value * kChromaPerSecond);
         frame <= end.value * kChromaPerSecond; ++frame) {
      cues.chroma(note.pitch % kPitchClasses, frame) += static_cast<float>(note.velocity);
    }
  }
  return cues;
}

} // namespace sideman::transfer
