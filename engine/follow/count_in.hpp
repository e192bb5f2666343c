#pragma once

#include "follow/pulse.hpp"
#include "music/hit.hpp"

#include <span>
#include <vector>

namespace sideman::follow {

/// One meaning of so many even clicks.
struct CountReading {
  int clicks = 4;
  int beatsPerBar = 4;
  int clicksPerBeat = 1;
  double cost = 0; ///< Nats, against the plain count of four.
};

/// Recognises a count-in: even clicks on one pad, and nothing else, after a silence.
/// Two slow clicks may lead into it, as in "one, two, one-two-three-four".
class CountIn {
public:
  /// The next hit may be the first click.
  void expect();
  void abandon() { counting_ = false; }

  /// Returns whether the hit continues a count.
  bool hear(const Hit& hit);

  /// Call it before `hear`. If the hit makes a chord with the last click, that may have been the groove's
  /// first stroke, and is forgotten.
  bool takesBack(const Hit& hit);

  int clicks() const { return counting_ ? static_cast<int>(times_.size()) : 0; }
  Drum pad() const { return pad_; }

  /// What the clicks mean if they stop here.
  std::vector<CountReading> readings() const;

  /// The pulse that the clicks set, anchored at place 0: the downbeat after them.
  Pulse pulse(const CountReading& reading, double jitterVariance) const;

private:
  bool counting_ = true;
  bool ledIn_ = false;
  Drum pad_ = Drum::Other;
  std::vector<double> times_; ///< Seconds.
};

} // namespace sideman::follow
