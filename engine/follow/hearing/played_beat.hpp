#pragma once

#include "follow/place/place.hpp"
#include "follow/voice.hpp"

#include <Eigen/Core>

#include <array>
#include <span>

namespace sideman::follow {

/// The network hears a beat with the strokes that lead up to it: from seven places before to four after.
/// So it has heard a crash on the one before the band has to number the two.
inline constexpr int kPlacesBeforeABeat = 7;

constexpr int stepOf(int place) {
  return wrapped(place + kPlacesBeforeABeat, kPlacesPerBeat);
}
constexpr int beatOf(int place) {
  return (place + kPlacesBeforeABeat - stepOf(place)) / kPlacesPerBeat;
}
constexpr int firstPlaceOf(int beat) {
  return beat * kPlacesPerBeat - kPlacesBeforeABeat;
}

/// A cell is one voice on one step of a beat.
inline constexpr int kCellCount = kPlacesPerBeat * kVoiceCount;
constexpr int cellOf(int place, Voice voice) {
  return stepOf(place) * kVoiceCount + indexOf(voice);
}

/// How a reading of the playing began.
enum class Origin : std::uint8_t {
  Midstream, ///< At some hit in the middle of the playing.
  Opening, ///< At the first hit after a silence.
  TwoClicks, ///< At the last click of what may be a short count, like the next.
  ThreeClicks,
  Drummed, ///< At the last of a bar of even strokes on a drum: a count, or a fill.
  Counted, ///< At the last of a bar of clicks on the sticks or a cymbal.
  Imposed, ///< Where a control or a song said.
};

/// Tempos that differ by less than this share are one.
inline constexpr double kSameTempo = 0.027;

/// What was played around one beat, as one reading placed it.
struct PlayedBeat {
  std::array<std::uint8_t, kCellCount> velocities{};
  Seconds period = 0.5_s;
  bool stumbled = false; ///< Whether a pause has been left out before it.
  bool clicked = false; ///< Whether its last hit was one more click of a count.
  Origin origin = Origin::Midstream;
  int toldBeats = 0; ///< In a bar, if the drummer has said.
  int age = 0; ///< 0 for the empty beat with which every reading starts.

  void note(int place, Voice voice, int velocity);
};

/// A played beat in the forms in which later ones are compared with it.
struct BeatTrace {
  using Cells = Eigen::Array<float, kCellCount, 1>;
  using Sketch = Eigen::Array<float, 16, 2>; ///< The drums and the cymbals, in four steps.

  explicit BeatTrace(const PlayedBeat& beat);

  Cells struck; ///< 1 or 0.
  Sketch sketch;
};

inline constexpr int kComparedBeats = 32;
/// The cues are the cells, then how like each earlier beat this one is, in its drums and in its cymbals, and
/// then the situation.
inline constexpr int kCueCount = kCellCount + 2 * kComparedBeats + 26;

/// The network's input. `traces` are this beat's and the earlier ones', newest first.
void writeCues(const PlayedBeat& beat, std::span<const BeatTrace* const> traces,
               std::span<float, kCueCount> cues);

} // namespace sideman::follow
