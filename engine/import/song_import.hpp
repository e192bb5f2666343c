#pragma once

#include "files/songs/song_folder.hpp"
#include "listen/analysis.hpp"
#include "listen/beats/beat_grid.hpp"

namespace sideman {

inline constexpr Tempo kSlowestStated{30};
inline constexpr Tempo kFastestStated{300};

/// What the user can say about a song, when importing it or afterwards.
struct SongChoices {
  std::string name; ///< Empty for the recording's, or to keep the song's.
  BeatCorrection beats;
  std::optional<int> patterns; ///< How many to find.
  std::filesystem::path drumless; ///< The same performance without drums, in place of the separated one.
  std::optional<double> bpm; ///< The steady tempo of a recording or of stems, in place of found beats.
};

/// Makes a recording, a MIDI file or a folder of stems into a song in `folder`. Nothing is left behind if it
/// fails or is cancelled.
SongScore importSong(const std::filesystem::path& recording, const std::filesystem::path& folder,
                     const SongChoices& choices, const ListenOptions& options, Warnings& warnings,
                     const Progress& progress = {});

/// The same for a MIDI file alone. It needs the listener only if the beats must be found.
SongScore importMidiSong(const std::filesystem::path& file, const std::filesystem::path& folder,
                         const SongChoices& choices, Warnings& warnings, const Progress& progress = {});

/// Changes a song where it is. New beats or a new number of patterns bring new patterns and sections.
SongScore correctSong(const std::filesystem::path& folder, const SongChoices& choices, Warnings& warnings,
                      const Progress& progress = {});

/// analyse() with the shipped models, and then requireDrums(). What they throw names the file.
Analysis analyseFile(const std::filesystem::path& file, const Audio& audio, const ListenOptions& options,
                     const Progress& progress);

} // namespace sideman
