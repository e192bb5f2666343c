#pragma once

#include "band/song/song.hpp"
#include "music/error.hpp"

namespace sideman {

/// A folder of stems, read and sorted by the names of its files.
struct StemSong {
  Stems stems; ///< Every track of the kit is in one, named kDrumStem.
  std::vector<std::string> names;
  Audio mix; ///< Mono: all but the click.
  bool hasDrums = false;
  std::vector<BeatMark> clickBeats; ///< None without a click stem.
  bool clickHasBars =
      false; ///< Its accents gave the downbeats. Otherwise they are counted in four from the first.
};

/// Throws Error if the folder has no sound files, or more than kMostSongParts.
StemSong readStems(const std::filesystem::path& folder, Warnings& warnings, const Progress& progress = {});

} // namespace sideman
