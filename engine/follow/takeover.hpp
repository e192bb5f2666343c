#pragma once

#include "follow/scout.hpp"

#include <optional>

namespace sideman::follow {

/// Tempos that differ by less are the same one.
inline constexpr double kSameTempoOctaves = 0.085;

/// Decides whether a scout that predicts better than the paths has really heard a fresh start.
///
/// A finer grid always predicts more sharply, so a scout at a multiple of the tempo wins on sextuplets and
/// rolls. Once the drummer has said how to count, only a pause lets the tempo move far.
class Takeover {
public:
  /// The paths' beat, in seconds, while no hit surprises them.
  void noteUntroubled(double period) { untroubledPeriod_ = period; }

  /// `ours` is the heaviest path's pulse, and `time` is in seconds.
  bool allows(const Scout& scout, const Pulse& ours, bool vouched, double time);

  /// The beat, in seconds, when a scout last challenged the drummer's own count.
  const std::optional<double>& countedPeriod() const { return countedPeriod_; }

private:
  bool isARecount(double period, bool afterPause) const;

  double untroubledPeriod_ = 0;
  std::optional<double> countedPeriod_;
};

} // namespace sideman::follow
