#pragma once

#include "transfer/drum_part.hpp"

#include <cstdint>

namespace sideman::transfer {

/// Drums that do the same job in a groove.
enum class Voice : std::uint8_t { Kick, Snare, Toms, SideStick, Hat, OpenHat, Ride, Crash, Percussion };
inline constexpr int kVoiceCount = 9;

/// What is played in a bar, without its timing: how hard each voice is struck in each of four steps to a
/// beat. The steps are uneven, so that sixteenths, triplets and swung notes each fall well inside one.
class BarSketch {
public:
  explicit BarSketch(int steps) : steps_(steps), strengths_(static_cast<std::size_t>(steps) * kVoiceCount) {}

  int steps() const { return steps_; }

  /// From 0 to 1, which is a firm stroke in this song. A ghost note is about 0.2.
  float& at(Voice voice, int step) { return strengths_[static_cast<int>(voice) * steps_ + step]; }
  float at(Voice voice, int step) const { return strengths_[static_cast<int>(voice) * steps_ + step]; }

  /// In strokes: a kick or a backbeat more or less is 1, and a cymbal a fraction.
  double distanceTo(const BarSketch& other) const;
  bool playsIn(int beat) const;

  /// Step by step, the lower median of one or more sketches.
  static BarSketch middleOf(const std::vector<const BarSketch*>& sketches);

private:
  int steps_;
  std::vector<float> strengths_;
};

/// One for each bar, all as long as the usual bar. A crash on the downbeat marks a section and is no part of
/// a groove, so it is left out.
std::vector<BarSketch> sketchesOf(const DrumPart& part);

/// The step of the bar, from 0, that a note falls in.
int stepAt(Beats at);

} // namespace sideman::transfer
