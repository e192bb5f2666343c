#pragma once

#include "band/song/song_score.hpp"
#include "files/midi/midi_file.hpp"
#include "network/matrix.hpp"

namespace sideman {

/// A MIDI file, taken apart as a song.
struct MidiSong {
  SongScore score; ///< With no name and no form.
  MidiFile band; ///< All but the drums.
  Matrix outline; ///< As if it had been heard: see listen/outline.hpp.
};

/// Its beats are the file's own if its notes keep to them, and are otherwise found. Throws Error.
MidiSong takeApart(const MidiFile& midi, const Progress& progress = {});

/// The sections that the file's markers name, at the nearest bar lines. None if it has no markers.
std::vector<SongSection> markedSections(const MidiFile& midi, const std::vector<SongBar>& bars);

} // namespace sideman
