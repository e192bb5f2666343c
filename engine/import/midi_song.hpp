#pragma once

#include "files/midi/midi_file.hpp"
#include "kit/kit_profile.hpp"
#include "listen/beats/beat_cues.hpp"
#include "music/beat_mark.hpp"

#include <span>

/// The drumming and the beats of a MIDI file.
namespace sideman {

inline constexpr std::size_t kMostBars = 4000;

/// Whether the file is a drummer alone. With no declared drum channel, that takes notes that the kit knows.
bool isDrumTake(const MidiFile& midi, const KitProfile& kit);

/// A take's clean hits, or every note of a song's drum channels. A note keeps its number if General MIDI
/// means the same drum by it.
std::vector<DrumNote> drumNotesOf(const MidiFile& midi, const KitProfile& kit);

/// The length of a pickup that has no time signature of its own, so that the written bar lines are that much
/// early. It is 0 unless chords, crashes, kick and snare leave no doubt.
Beats unwrittenPickup(const MidiFile& midi);

/// The beats that the file's tempos and time signatures describe, after any unwrittenPickup().
std::vector<BeatMark> writtenBeats(const MidiFile& midi);

/// How well notes keep to the sixteenths or triplets of some beats.
enum class GridFit : std::uint8_t {
  None,
  Played, ///< As a drummer keeps to a click, from start to end.
  Exact, ///< As a sequencer does.
};
GridFit fitOf(std::span<const DrumNote> notes, const std::vector<BeatMark>& beats);

/// The drums, the other notes and their harmony, for findBeats().
BeatCues beatCuesOf(const MidiFile& midi, std::span<const DrumNote> notes);

} // namespace sideman
