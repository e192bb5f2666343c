#pragma once

#include "follow/follow_settings.hpp"
#include "follow/pulse/path.hpp"

namespace sideman::follow {

/// Where the band is, and the beats in its bar.
struct BandPosition {
  Timeline timeline;
  int beats = 4;
};

/// How one path takes in one hit: the paper's interval and drum likelihoods.
///
/// Hits are a point process on the grid. A hit scores the rate of its voice at its place times the density of
/// its timing error, and each place passed costs its rates. So chords, and missed or extra notes, need no
/// special case.
class PathModel {
public:
  PathModel(const DrummerModel& model, const FollowSettings& settings) : ear_(model) { configure(settings); }

  void configure(const FollowSettings& settings);
  void hearBand(const std::optional<BandPosition>& band) { band_ = band; }
  const std::optional<BandPosition>& band() const { return band_; }
  const Ear& ear() const { return ear_; }

  /// The variance that sigma2 gives to a hit.
  double jitterVariance() const { return jitterVariance_; }
  Wander wander(const Path& path) const;

  /// sigma2 is the least error to expect. A drummer who is looser than that would be heard as changing tempo,
  /// so the variance of each hit climbs the slope of the leader's likelihood.
  void learnLooseness(const Path& leader);

  /// How many times its usual value that variance is, and at least 1. A loose drummer's hits say that much
  /// less about their swing, or a slowing.
  double looseness() const;

  /// A path that knows only its pulse, and has paid for the places before the pulse's own.
  static Path begin(const Pulse& pulse, std::shared_ptr<const HeardBeat> start);

  /// The places, first to last, that a hit may be meant for.
  struct Reach {
    int first = 0;
    int last = 0;
    bool forks = false; ///< Whether they imply such different pulses that each needs a path of its own.
  };
  Reach reach(const Path& path, Seconds time) const;

  /// Passes the places up to `place`, at the cost of the hits expected there.
  void pass(Path& path, int place) const;

  /// Takes in a hit that is meant for one of the places `first` to `last`, or, if `mayStray`, for none.
  void absorb(Path& path, const Onset& onset, int first, int last, bool mayStray) const;

private:
  double ownVariance() const;
  void closeBeat(Path& path) const;
  void correctPulse(Path& path, int place, const Correction& correction) const;

  Ear ear_;
  std::optional<BandPosition> band_;
  double jitterVariance_ = 0;
  double alpha_ = 0;
  double widening_ = 1; ///< Of what sigma2 says.
};

} // namespace sideman::follow
