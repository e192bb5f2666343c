#pragma once

#include "follow/trellis.hpp"

#include <optional>

namespace sideman::follow {

/// The tempos, as multiples of the true one, that a groove can be mistaken for.
inline constexpr std::array kMistakenTempos{2.0, 0.5, 1.5, 2.0 / 3, 4.0 / 3, 0.75};

/// In octaves, the most that a drummer who counted in changes tempo without a pause. It is safely under 3
/// to 2.
inline constexpr double kFarthestRunningStart = 0.53;

/// How far a path's reading may be doubted.
struct Doubts {
  bool counted = false; ///< The drummer counted in, which makes all but the smallest corrections unlikely.
  bool tempoIsOpen = true;
  std::optional<double> homePeriod; ///< The counted beat, in seconds, which limits the tempos tried.
};

/// Asks the critic whether the heaviest path has been miscounting all along: out by a sixteenth, a beat or
/// half a bar, or at a related tempo. Adds a path for each of the few readings that it prefers.
void addRereadings(Trellis& trellis, const PathModel& model, const Doubts& doubts);

} // namespace sideman::follow
