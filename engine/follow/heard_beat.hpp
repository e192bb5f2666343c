#pragma once

#include "follow/critic.hpp"
#include "follow/tracker.hpp"

#include <vector>

namespace sideman::follow {

/// The bar keeper knows 4/4 alone. It numbers beats from 0.
inline constexpr int kKeptBeats = Metre{}.beatsPerBar();
inline constexpr int kNoNumber = -1;

/// One beat, from the eighth before it to the sixteenth after, and what the tracker made of it.
struct HeardBeat {
  /// The columns of `sound`.
  enum Limb : std::uint8_t { Kick, Snare, Toms, Cymbal, OpenHat, Crash, Pedal };
  static constexpr int kLimbs = 7;
  static constexpr int kSteps = 4;
  static constexpr int kStepOnBeat = 2;
  using Sound = Eigen::Array<float, kSteps, kLimbs>;

  Sound sound = Sound::Zero(); ///< About 1 for a loud stroke.
  double time = 0; ///< Seconds, like the next.
  double period = 0.5;
  std::array<float, kKeptBeats> critic{}; ///< Its score for each number that this beat may have.
  Eigen::Array<float, kKeptBeats, OpeningOdds::kMarks> opening = decltype(opening)::Zero(); ///< Likewise.
  int tracked = kNoNumber; ///< The tracker's number for it, if that is in 4/4.
  int counted = kNoNumber; ///< Its number by the drummer's count-in, if there was one.
  float confidence = 0; ///< The tracker's.
  bool vouched = false; ///< See Belief.
  bool renumbered = false; ///< The tracker changed its numbering during it.
  float jolt = 0; ///< How far the tracker moved the beat during it, in beats.
  float tempoJolt = 0; ///< The same for the logarithm of the tempo.

  bool silent() const { return (sound == 0).all(); }
};

/// Cuts the hits into beats, on a count that runs on unbroken however the tracker renumbers them.
class BeatCutter {
public:
  explicit BeatCutter(const DrummerModel& model) : critic_(model.critic), openingOdds_(model.opening) {}

  /// Starts again. With a timeline, the drummer has said that this is the count.
  void restart(const std::optional<Timeline>& count = {});

  /// Returns the beats that ended before this hit, which stay valid until the next call.
  const std::vector<HeardBeat>& hear(const Hit& hit, const Belief& belief);

  /// The tracker's number for the beat that is now being heard.
  int trackedNumber() const;

private:
  void followTimeline(const Belief& belief, Seconds now);
  void closeBeat(const Belief& belief);
  void add(const Hit& hit, Voice voice, int place);

  Critic critic_;
  const OpeningOdds& openingOdds_;
  VoiceSorter voices_;
  std::array<Critic::Impression, kKeptBeats> impressions_; ///< By the number of the count's beat 0.
  std::vector<HeardBeat> closed_;
  HeardBeat open_;
  std::optional<int> beat_; ///< The open one, on the unbroken count.
  std::optional<Timeline> unbroken_;
  int shift_ = 0; ///< The unbroken count less the tracker's.
  bool counted_ = false;
  Seconds lastHit_;
};

} // namespace sideman::follow
