#pragma once

#include "band/ears/accent_book.hpp"
#include "band/programme.hpp"
#include "basics/fixed_list.hpp"
#include "music/feel.hpp"

namespace sideman {

inline constexpr int kBarsPerPhrase = 4;

enum class BarRole : std::uint8_t {
  Groove,
  Stab, ///< One short chord on the downbeat, and the rest of the bar is the drummer's.
  Ending,
  Tacet, ///< The whole bar is the drummer's.
};

struct PlacedChord {
  Beats at;
  Chord chord;
};

/// How far the song has come.
struct Arc {
  bool followed = false; ///< If not, every verse is like every other, and so is every chorus.
  int barsPlayed = 0;
  int barsInSection = 0; ///< Since another section was last played.
  int choruses = 0; ///< That have begun.
  int barsLeft = 0; ///< In the section, after this one.
};

/// What the band has agreed to play in one bar.
struct BarPlan {
  Backing backing;
  BarRole role = BarRole::Groove;
  Metre metre;
  Tempo tempo;
  int bar = 0; ///< Within the section of a chart, within a loop, or within a song.
  std::uint32_t barSeed = 0; ///< Differs from bar to bar.
  std::uint32_t phraseSeed = 0; ///< Differs from phrase to phrase.
  bool expected = false; ///< It is what the last bar led to, so notes may be tied into it.

  Key key;
  FixedList<PlacedChord, kMostChordsPerBar + 1>
      chords; ///< In the key played. The last is the next bar's first.
  bool chorus = false;
  int intensity = 1;
  double eighthSwing = 0.5;
  double sixteenthSwing = 0.5;
  std::array<float, kMostPlacesPerBar> kick{}; ///< All 0 if the bass is not to lean.
  Places accents; ///< Those that the whole band catches.
  bool pushedInto = false; ///< The last bar's last accent stands for this one's downbeat.
  Chord ending;
  Arc arc;
  bool vamp = false; ///< Two players stay on one chord, under a drum solo.
  bool leadSolos = false;
  std::uint32_t tuneSeed = 0; ///< The same whenever the section comes back, but new for each solo.

  /// The index of the chord that holds at `position`, which may lie in the next bar.
  std::size_t chordIndexAt(Beats position) const noexcept {
    constexpr Beats kRounding{1e-6};
    std::size_t index = 0;
    while (index + 1 < chords.size() && chords[index + 1].at <= position + kRounding) {
      ++index;
    }
    return index;
  }
  const Chord& chordAt(Beats position) const noexcept { return chords[chordIndexAt(position)].chord; }
};

} // namespace sideman
