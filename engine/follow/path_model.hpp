#pragma once

#include "follow/follow_settings.hpp"
#include "follow/path.hpp"
#include "follow/pattern_bank.hpp"

namespace sideman::follow {

/// The likelihoods of the extended HMM: how one path takes in one hit.
///
/// Hits are a point process on the grid. A hit scores the rate of its voice at its place (the drum
/// likelihood) times the density of its timing error (the interval likelihood), and each place passed costs
/// its rates. That covers the paper's next-note and missed-note transitions. Pattern weights mix as time
/// passes, which is its change of pattern at the same place. Jumps are in jumps.hpp.
class PathModel {
public:
  PathModel(const DrummerModel& model, const PatternLibrary& library, const FollowSettings& settings);

  void configure(const FollowSettings& settings);
  void setLibrary(const PatternLibrary& library);

  const Tuning& tuning() const { return model_.tuning; }
  const DrummerModel& drummers() const { return model_; }
  const Critic& critic() const { return critic_; }
  const PatternBank& bank(int beats) const { return banks_[beats]; }

  /// The variance, in seconds squared, that sigma2 gives to a hit on the beat.
  double jitterVariance() const { return jitterVariance_; }
  Wander wander(const Path& path) const;

  /// Makes `path` a new one that knows nothing but its pulse.
  void begin(Path& path, int beats, const Pulse& pulse, double logWeight) const;
  void forgetPatterns(Path& path) const;

  /// How much a reading looks like 4/4 that is counted rightly, in nats. `period` is the beat, in seconds.
  float standing(const Critic::Impression& impression, const Opening& opening, double period) const;

  /// The places, first to last, that a hit may be meant for.
  struct Reach {
    int first = 0;
    int last = 0;
    bool forks = false; ///< Whether they imply such different pulses that each needs a path of its own.
  };
  Reach reach(const Path& path, const Onset& onset) const;

  /// Passes the places up to `place`, at the cost of the hits expected there.
  void pass(Path& path, int place) const;

  /// Takes in a hit that is meant for one of the places `first` to `last`, or, if `mayStray`, for none.
  void absorb(Path& path, const Onset& onset, int first, int last, bool mayStray) const;

private:
  /// How the expected hits at a place divide between the patterns and the echo.
  struct Blend {
    float own = 1; ///< The factor on each pattern's rates. The echo is added to that as it is.
    float echoRowOwn = 1; ///< The same for PatternBank::kEchoRow,
    float echoRowGain = 0; ///< to which the echo is added times this.
  };
  Blend blendAt(const Path& path, int place) const;

  void correctPulse(Path& path, int place, const Correction& correction) const;
  void learnTiming(Path& path, double error, double variance, double trust) const;
  void learnLean(Path& path, const Onset& onset, double variance, double trust) const;

  const DrummerModel& model_;
  Critic critic_{model_.critic};
  PatternBanks banks_;
  std::array<Lags, kMostBeatsPerBar + 1> lags_; ///< By beats in the bar.
  double jitterVariance_ = 0;
  double alpha_ = 0;
};

} // namespace sideman::follow
