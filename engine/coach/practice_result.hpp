#pragma once

#include "music/hit.hpp"
#include "music/pattern.hpp"

#include <cstdint>
#include <span>

namespace sideman {

enum class Verdict : std::uint8_t {
  Due, ///< Still to come.
  Played,
  Missed,
  Skipped, ///< An optional stroke that was left out.
  Extra, ///< A hit that the pattern does not have.
};

/// A written stroke and what became of it, or an extra hit.
struct JudgedNote {
  Stroke stroke; ///< For an extra hit, where and what it was.
  Verdict verdict = Verdict::Due;
  Hit hit; ///< If it was played, or is extra.
  Beats playedAt;
  Seconds late;
};

struct JudgedBar {
  std::size_t step = 0; ///< Of the plan.
  bool alone = false; ///< The band is out.
  int stepsPerBeat = 4; ///< Of the pattern's tab.
  std::optional<Tempo> target; ///< If the band leads.
  std::vector<JudgedNote> notes; ///< Positions count from the start of this bar.
};

struct DrumResult {
  Drum drum = Drum::Other;
  int played = 0;
  int missed = 0;
  int extra = 0;
  Seconds late; ///< The mean.
  Seconds spread; ///< The standard deviation.
  double velocity = 0; ///< The mean.
  double velocitySpread = 0; ///< The standard deviation among strokes that are written alike.
};

struct PracticeResult {
  int bars = 0;
  int played = 0;
  int missed = 0;
  int extra = 0;
  double score = 0; ///< 0 to 100: the mean credit over played, missed and extra notes.
  Seconds error; ///< The mean distance of a played note from its place.
  std::vector<DrumResult> drums;

  std::vector<double> barTempos; ///< The drummer's own, in BPM, for each bar that shows one.
  Tempo firstTempo; ///< Over the first quarter of the bars.
  Tempo lastTempo;
  double drift = 0; ///< The change from the first to the last, as a share, less any that the band asked for.
  std::optional<double> driftAlone; ///< How much faster the bars alone were than those with the band.

  double loudnessDrift = 0; ///< In velocity, from the first quarter to the last.
  std::optional<double> ghostVelocity; ///< The means of the strokes written so, if there are any.
  std::optional<double> plainVelocity;
  std::optional<double> accentVelocity;
};

/// A note this close to its place earns full credit, which falls in a straight line to none at `kNoCredit`.
inline constexpr Seconds kFullCredit{0.010};
inline constexpr Seconds kNoCredit{0.080};

PracticeResult summarise(std::span<const JudgedBar> bars, Metre metre);

} // namespace sideman
