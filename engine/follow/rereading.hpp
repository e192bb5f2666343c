#pragma once

#include "follow/trellis.hpp"

namespace sideman::follow {

/// Asks the critic whether the heaviest path has been miscounting all along: out by a sixteenth, a beat or
/// half a bar, or at a related tempo. Adds a path for each of the few readings that it prefers. `counted`
/// means that the drummer counted in, which makes all but the smallest corrections unlikely.
void addRereadings(Trellis& trellis, const PathModel& model, bool counted, bool tempoIsOpen);

} // namespace sideman::follow
