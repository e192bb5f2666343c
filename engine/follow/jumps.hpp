#pragma once

#include "follow/weighing.hpp"

#include <optional>

namespace sideman::follow {

/// The paper's fourth transition. Once a beat, adds costly copies of the heaviest path in which the drummer
/// stepped to another tempo, slipped to another place or changed metre. After a rest, slips are cheap.
void addJumps(Trellis& trellis, const PathModel& model, const Onset& onset, Vouched vouched,
              bool metreIsFixed);

/// Whether the drummer was resting until this hit.
bool endsARest(const Path& path, const Onset& onset);

/// The band-sync likelihood: a drummer who rejoins does so where the band is. Call it once the paths have
/// taken in the first hit after a rest.
void weighAgainstBand(Trellis& trellis, const Timeline& band, const Onset& onset, const Tuning& tuning);

} // namespace sideman::follow
