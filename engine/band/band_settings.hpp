#pragma once

#include "music/fields.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace sideman {

/// One strip of the mixer. The first five are the players that a style can use.
enum class Part : std::uint8_t { Bass, Keys, Guitar, Pad, Horns, Loop, Click, Drums };

inline constexpr std::size_t kPlayerCount = 5;
inline constexpr std::array<std::string_view, 8> kPartNames{"bass",  "keys", "guitar", "pad",
                                                            "horns", "loop", "click",  "drums"};

/// The bare metronome. It is built in, and needs no file and no SoundFont.
inline constexpr std::string_view kClickStyle = "click";

/// Levels are in decibels. The lowest is silence.
inline constexpr double kLowestLevel = -60;
inline constexpr double kHighestLevel = 6;

struct Strip {
  double level = 0;
  double pan = 0; ///< -1 (left) to 1, added to where the style seats the part.
  bool mute = false;

  bool operator==(const Strip&) const = default;
};

/// What the band does when the drummer stops.
enum class OnStop : std::uint8_t {
  Ending, ///< Carries on through a rest, then plays the ending. The next start is from the top.
  Break, ///< Marks only the downbeats of a rest, then stops short and keeps its place.
};
inline constexpr std::array<std::string_view, 2> kOnStopNames{"ending", "break"};

/// The choices for `BandSettings::key`: the chart's own key, then each tonic upwards from C.
inline constexpr std::array<std::string_view, 13> kKeyNames{"as-written", "C", "Db", "D", "Eb", "E", "F",
                                                            "F#",         "G", "Ab", "A", "Bb", "B"};

/// What a drummer can choose about the band. docs/band.md gives the meanings.
struct BandSettings {
  std::string style; ///< A pinned style, or empty for the backing of the pattern being played.
  std::string chart; ///< A chart's name or file, or empty for the style's own.
  int key = 0; ///< An index into kKeyNames.
  std::string soundFont; ///< A file, or empty for the best one installed.
  OnStop onStop = OnStop::Ending;
  bool repeatSection = false; ///< Stays in a section, of a chart or a song, until it is cued.

  bool followDynamics = true;
  bool followKick = true;
  bool followSwing = true;
  bool followFills = true;

  double volume = 0; ///< Decibels.
  double reverb = 0.3; ///< 0 to 1.
  bool click = false; ///< A click on top of any backing.
  bool drumSounds = false; ///< Sounds for pads that have none.
  std::array<Strip, kPartNames.size()> strips{};

  bool sendClock = true;
  bool sendNotes = true;

  bool operator==(const BandSettings&) const = default;
  Strip& strip(Part part) { return strips[static_cast<std::size_t>(part)]; }
  const Strip& strip(Part part) const { return strips[static_cast<std::size_t>(part)]; }

  void visit(Fields& fields);
};

} // namespace sideman
