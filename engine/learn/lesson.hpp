#pragma once

#include "coach/performance.hpp"
#include "music/estimate.hpp"

namespace sideman {

/// A groove that is being taught live: it listens for four bars, and writes them down.
class Lesson {
public:
  static constexpr int kBars = 4;

  /// If the drummer starts from silence, the first hit is taken as a downbeat: of a count-in or of the
  /// groove.
  explicit Lesson(bool fromSilence) : fromSilence_(fromSilence) {}

  /// `estimate` is the follower's, after this hit. Hits after the fourth bar are ignored.
  void hear(const Hit& hit, const Estimate& estimate);

  int barsHeard() const;

  /// Whether four bars have been played, or the drummer has stopped, or has gone on for long with no pulse.
  bool over(Seconds now) const;

  /// Corrects the grid: multiplies the tempo by `factor`, and makes beat 1 come `shift` later.
  void regrid(double factor, Beats shift);

  /// The groove, with no name or backing. Throws Error if there is none.
  Pattern pattern() const;

private:
  bool fromSilence_;
  std::vector<Hit> hits_;
  std::vector<Estimate> estimates_;
  Performance performance_; ///< Empty while there is no pulse.
};

} // namespace sideman
