#pragma once

#include "music/drum.hpp"
#include "music/units.hpp"

namespace sideman {

/// One stroke, as it was played.
struct Hit {
  Seconds time;
  Drum drum = Drum::Other;
  int velocity = 0; ///< 1 to 127.

  bool operator==(const Hit&) const = default;
};

} // namespace sideman
