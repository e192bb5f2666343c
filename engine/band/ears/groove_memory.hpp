#pragma once

#include "follow/placed_hit.hpp"
#include "music/drum_group.hpp"
#include "music/pattern.hpp"

#include <deque>
#include <optional>
#include <vector>

namespace sideman {

/// The last bars of a groove with four beats to the bar, summed up for the style model. When two bars agree
/// with each other and not with those before, it forgets the old groove.
class GrooveMemory {
public:
  static constexpr int kBeats = 4;
  static constexpr int kFeatureCount = 273;

  /// Returns whether the stroke began a new beat, so that there is one more to describe.
  bool hear(const PlacedHit& placed);

  int beats() const { return static_cast<int>(beats_.size()); }

  /// Which drums are struck where and how hard, how steadily, how the beat is divided, the periods of the
  /// accents, and the tempo.
  std::vector<float> features() const;

  /// 1 if the bars are the pattern note for note, down to 0 if they share nothing with it.
  double likeness(const Pattern& pattern) const;

private:
  static constexpr int kSteps = 4;
  /// A row for each DrumGroup, with the snare's ghost notes in the place of Other.
  using Strokes = std::array<std::array<float, kSteps>, kDrumGroupCount>;
  using Bar = std::array<Strokes, kBeats>;

  struct Beat {
    int number = 0; ///< On the follower's timeline.
    Strokes strokes{};
    Strokes forces{}; ///< Of the hardest stroke, up to 1.
    std::array<std::array<float, kPlacesPerBeat>, 2> timing{}; ///< Of the drums, and of the cymbals.
    std::array<float, kDrumGroupCount> velocities{}; ///< Summed.
  };

  /// The mean of the beats from `first` up to `last`.
  Bar meanBar(int first, int last, Strokes Beat::*measure = &Beat::strokes) const;
  void addAccentSpectra(std::vector<float>& features) const;
  static double distance(const Bar& one, const Bar& other);
  void keep(const Beat& beat);

  std::deque<Beat> beats_;
  std::optional<Beat> open_;
  Tempo tempo_;
};

} // namespace sideman
