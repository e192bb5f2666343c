#pragma once

#include "transfer/drum_part.hpp"
#include "transfer/form.hpp"

namespace sideman::transfer {

/// The default analysis: finds a song's grooves, then the fills that stand out from them, and chooses the
/// number of each. There is always a groove, and the grooves come first. The part must have a note.
Form findForm(const DrumPart& part);

} // namespace sideman::transfer
