#include "import/midi_song.hpp"

#include "band/harmony/chord.hpp"
#include "kit/kit_input.hpp"
#include "listen/beats/beat_grid.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>

namespace sideman {
namespace {

constexpr int kVibraslap = 58; ///< In General MIDI. Roland's kits use it for the rim of a tom.

struct HeldNote {
  Seconds start;
  Seconds end; ///< The start, if it has no note-off.
  int pitch = 0;
  int velocity = 0;
};

std::vector<HeldNote> pitchedNotesOf(const MidiFile& midi) {
  const ChannelSet drums = midi.drumChannels();
  std::vector<HeldNote> notes;
  std::map<std::pair<int, int>, std::size_t> sounding;
  for (const MidiMessage& message : midi.messages()) {
    const std::pair<int, int> key{message.channel(), message.bytes[1]};
    if (message.isNoteOn() && !drums[message.channel()]) {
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
  constexpr double kLeastShareOfPads = 0.8;
  const ChannelSet drums = midi.drumChannels();
  double notes = 0;
  double pads = 0;
  for (const MidiMessage& message : midi.messages()) {
    if (message.isNoteOn() && !drums[message.channel()]) {
      return false;
    }
    notes += message.isNoteOn() ? 1 : 0;
    pads += message.isNoteOn() && kit.drumOf(message.bytes[1]) != Drum::Other ? 1 : 0;
  }
  return !drums.all() || pads > kLeastShareOfPads * notes;
}

std::vector<DrumNote> drumNotesOf(const MidiFile& midi, const KitProfile& kit) {
  const bool take = isDrumTake(midi, kit);
  if (!take && midi.drumChannels().all()) {
    return {};
  }
  const KitProfile general = generalMidiKit();
  KitInput input{kit};
  std::vector<DrumNote> notes;
  for (const MidiMessage& message : midi.drumPart()) {
    const int note = message.bytes[1];
    if (const std::optional<Hit> hit = take ? input.receive(message) : std::nullopt) {
      notes.push_back({*hit, generalNoteFor(note, hit->drum)});
    } else if (!take && message.isNoteOn()) {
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
  const Beats pickup = unwrittenPickup(midi);
  Metre metre = pickup > 0_beats && change != midi.metres.end() ? change->metre : Metre{};
  const double wholeBeats = std::floor(pickup.value);
  int beat = (metre.beatsPerBar() - static_cast<int>(wholeBeats)) % metre.beatsPerBar() + 1;
  for (double at = (pickup.value - wholeBeats) * metre.quartersPerBeat();
       (at <= end || beats.size() < 2) && beats.size() <= kMostBars * kMostBeatsPerBar;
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

GridFit fitOf(std::span<const DrumNote> notes, const std::vector<BeatMark>& beats) {
  constexpr double kExactReach = 0.005; // Beats.
  constexpr double kLeastExactShare = 0.7;
  constexpr double kOnBeatReach = 0.12;
  constexpr double kLeastOnBeatShare = 0.28; // Of the velocity. Chance gives 0.24.
  constexpr double kLeastCoherence = 0.35; // Playing to a click gives about 0.7, and another tempo 0.05.
  std::array<std::complex<double>, 3> phases{}; // Within eighths, triplets and sixteenths.
  double total = 0;
  double onBeat = 0;
  double exact = 0;
  for (const DrumNote& note : notes) {
    const double position = positionAt(beats, note.hit.time).value;
    const double weight = note.hit.velocity;
    for (int steps = 2; steps <= 4; ++steps) {
      phases[steps - 2] += std::polar(weight, 2 * std::numbers::pi * steps * position);
    }
    total += weight;
    onBeat += offTheSteps(position, 1) <= kOnBeatReach ? weight : 0;
    exact += offTheSteps(position, kPlacesPerBeat) <= kExactReach ? weight : 0;
  }
  if (exact >= kLeastExactShare * total && onBeat >= kLeastOnBeatShare / 2 * total) {
    return GridFit::Exact;
  }
  const double coherence = std::max({std::abs(phases[0]), std::abs(phases[1]), std::abs(phases[2])}) / total;
  return coherence >= kLeastCoherence && onBeat >= kLeastOnBeatShare * total ? GridFit::Played
                                                                             : GridFit::None;
}

BeatCues beatCuesOf(const MidiFile& midi, std::span<const DrumNote> notes) {
  constexpr int kHighestBassNote = 47;
  constexpr Seconds kLongestRing = 4_s;
  BeatCues cues{notes.empty() ? Seconds{} : notes.back().hit.time + kLongestRing};
  for (const DrumNote& note : notes) {
    if (note.hit.drum != Drum::Other) {
      cues.hits.push_back(note.hit);
    }
  }
  cues.chroma = Matrix(kOctave, static_cast<int>(cues.length.value * kChromaPerSecond) + 1);
  for (const HeldNote& note : pitchedNotesOf(midi)) {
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
      cues.chroma(note.pitch % kOctave, frame) += static_cast<float>(note.velocity);
    }
  }
  return cues;
}

} // namespace sideman
