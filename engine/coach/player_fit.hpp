#pragma once

#include "coach/tracked_take.hpp"

namespace sideman {

/// How well the follower foresees a drummer's hits under each pair of σ² and α.
struct PlayerFit {
  std::vector<double> sigma2s; ///< Rising.
  std::vector<double> alphas; ///< Rising.
  std::vector<double> gains; ///< By α and then σ²: log-likelihood for each hit, above that of the defaults.
  double sigma2 = FollowSettings::kDefaultSigma2; ///< The best pair, or the defaults if it is barely better.
  double alpha = FollowSettings::kDefaultAlpha;
  double gain = 0; ///< Of that pair.
  std::size_t hits = 0; ///< How many were scored.

  double gainAt(std::size_t alphaIndex, std::size_t sigma2Index) const {
    return gains[alphaIndex * sigma2s.size() + sigma2Index];
  }
};

/// Finds σ² and α from takes alone, by the likelihood of each hit as predicted before it came. Of long takes
/// it hears evenly spread excerpts. It uses every core, and calls `progress` on the calling thread.
/// The takes should have a steady pulse: see requirePulse().
PlayerFit fitPlayer(std::span<const std::vector<Hit>> takes, const FollowerSetup& setup,
                    const Progress& progress = {});

} // namespace sideman
