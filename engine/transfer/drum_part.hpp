#pragma once

#include "files/midi/midi_file.hpp"
#include "music/bar_sketch.hpp"
#include "music/beat_mark.hpp"

#include <span>
#include <vector>

/// TransDrums: gives a song another drummer, and keeps its form. See docs/reference/transfer.md.
namespace sideman::transfer {

struct BarNote {
  Beats at; ///< From the bar line, as it was played: an early downbeat is negative.
  Drum drum = Drum::Other;
  int note = 0;
  int velocity = 0;
};

inline constexpr int kStepsPerBeat = BarSketch::kStepsPerBeat;

struct DrumBar {
  std::vector<Seconds> beats; ///< Each beat, and then the next bar line.
  std::vector<BarNote> notes; ///< In order of time. None in a drumless bar.
  std::vector<float> saliency; ///< The paper's feature: how strong the onsets are at each sixteenth.

  int beatCount() const { return static_cast<int>(beats.size()) - 1; }
  int beatOf(const BarNote& note) const;
  Seconds timeAt(Beats at) const;
  bool startsWithCrash() const;
};

/// A song's drumming, bar by bar.
struct DrumPart {
  Metre metre; ///< The usual one. An odd bar has another number of beats.
  std::vector<DrumBar> bars;
  bool heard = false; ///< Its notes were transcribed from a recording, so some are wrong.

  bool isOdd(std::size_t bar) const { return bars[bar].beatCount() != metre.beatsPerBar(); }
};

/// Lays notes, in order of time, out on two or more beats, which carry on as far as the notes do. The
/// saliency is the sum of the velocities at each sixteenth. Throws Error past kMostBars.
DrumPart layOut(std::span<const DrumNote> notes, const std::vector<BeatMark>& beats);

/// Marks the part as heard, with the recording's saliency: its percussive flux, summed around each sixteenth.
void measureSaliency(DrumPart& part, std::span<const float> flux, Seconds frame);

/// Moves beats that were tapped or rounded onto the strokes around them, and evens them out.
void settleOnNotes(std::vector<BeatMark>& beats, std::span<const DrumNote> notes);

} // namespace sideman::transfer
