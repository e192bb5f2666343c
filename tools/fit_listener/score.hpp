#pragma once

#include "basics/dice.hpp"
#include "music/pattern.hpp"

#include <filesystem>
#include <vector>

namespace sideman::fit {

/// A drum part on its grid: a real take, or a programmed one. Position 0 is a downbeat.
struct DrumPart {
  Tempo tempo;
  int beatsPerBar = 4;
  int bars = 0;
  std::vector<Stroke> strokes;
};

enum class Role : std::uint8_t { Bass, Chords, Lead, Voice };

struct Note {
  Beats at;
  Beats length;
  int key = 60;
  float gain = 1;
};

struct Line {
  Role role = Role::Bass;
  std::vector<Note> notes;
};

/// A few bars of a made-up song, and when they are played.
struct Score {
  DrumPart drums;
  std::vector<Line> band;
  std::vector<Beats> clicks; ///< Of the sticks against each other.
  Beats opening; ///< The position at time 0.
  double sway = 0; ///< How far the tempo wanders, in beats.
  double swayRate = 1; ///< Radians a beat.

  Seconds timeOf(Beats at) const {
    return drums.tempo.duration(at - opening + Beats{sway * std::sin(swayRate * (at - opening).value)});
  }
};

/// The grooves of the train split in 3/4 and 4/4, the longer ones entered more than once.
std::vector<DrumPart> readTrainingTakes(const std::filesystem::path& grooveFolder);

/// A plain pop, rock, dance, reggae, shuffle or waltz part, with sections and fills.
DrumPart programDrums(Seconds length, Dice& dice);

/// Replaces a few beats near the start with a fill around the snare and toms. Leaves the strokes unsorted.
/// Returns where the fill begins.
Beats addFill(DrumPart& part, Seconds within, Dice& dice);

/// Bass, chords, lead and voice that fit the drum part's grid. Any may be absent, but not all.
std::vector<Line> composeBand(const DrumPart& drums, Dice& dice);

/// An excerpt of a take, varied, or a programmed part; and a band for it.
Score makeScore(const std::vector<DrumPart>& takes, Seconds length, Dice& dice);

} // namespace sideman::fit
