#pragma once

#include "follow/trellis.hpp"

namespace sideman::follow {

/// Notices a fresh start at an unrelated tempo. When hits keep surprising the paths, it listens to them again
/// from cold, beside the paths, for as long as it does better.
class Scout {
public:
  explicit Scout(const PathModel& model) : model_(model), trellis_(model) {}

  /// `logLikelihood` is what the paths gave the hit, and `surprise` how far that fell short of the usual.
  /// Returns true if the scout has done so much better that `trellis()` should take their place.
  bool hear(const Onset& onset, double logLikelihood, double surprise, const FollowSettings& settings);

  /// A pause ends with the next hit. It sets out from there, unless it leads from an earlier pause.
  /// A drummer who comes back `withTheBand` has probably kept the count, so it must then prove more.
  void alert(bool withTheBand);

  /// Whether it set out from the end of a pause.
  bool afterPause() const { return afterPause_; }

  bool idle() const { return sinceWell_.empty(); }
  Trellis& trellis() { return trellis_; }
  const Path& leader() const { return *trellis_.paths().front(); } ///< It must have set out.
  int hits() const { return hits_; }
  void dismiss();

private:
  struct Heard {
    Onset onset;
    double logLikelihood = 0;
  };
  void follow(const Heard& heard);

  const PathModel& model_;
  Trellis trellis_;
  double trouble_ = 0; ///< The surprise, less its ordinary part, since things last went well.
  std::vector<Heard> sinceWell_;
  bool afterPause_ = false;
  int hits_ = 0;
  double lead_ = 0; ///< Nats, like the next.
  double handicap_ = 0;
};

} // namespace sideman::follow
