#pragma once

#include "music/drum.hpp"
#include "music/metre.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sideman {

/// The velocities that drum tab can spell.
inline constexpr int kGhostVelocity = 35;
inline constexpr int kPlainVelocity = 90;
inline constexpr int kAccentVelocity = 118;

/// One stroke, as it is written.
struct Stroke {
  Beats at; ///< From the start of the pattern, as it sounds: swing is already in it.
  Drum drum = Drum::Other;
  int velocity = kPlainVelocity;
  bool optional = false; ///< Played about half of the time.

  bool operator==(const Stroke&) const = default;
};

/// A user's own audio or MIDI file, played in place of a style.
struct LoopFile {
  std::filesystem::path path;
  int bars = 1;

  bool operator==(const LoopFile&) const = default;
};

/// A named, circular drum pattern.
struct Pattern {
  std::string name;
  Metre metre;
  int bars = 1;
  int stepsPerBeat = 4; ///< The resolution of its tab: 1, 2, 3, 4, 6 or 12.
  std::vector<Stroke> strokes; ///< In order of position.
  std::optional<Tempo> usualTempo;
  bool fill = false;
  std::string backing; ///< The style that the band plays to it.
  std::optional<LoopFile> loop;
  std::filesystem::path source; ///< The file that it came from, if any.

  bool operator==(const Pattern&) const = default;
  Beats length() const { return metre.bar() * bars; }
};

/// The patterns in play. Estimates refer to a pattern by its index here.
using PatternLibrary = std::vector<Pattern>;
inline constexpr int kNoPattern = -1;

} // namespace sideman
