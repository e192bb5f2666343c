#pragma once

#include "music/hit.hpp"

#include <vector>

namespace sideman::test {

/// Four clicks of the sticks from time 0, then bars of a plain rock beat with no error at all.
inline std::vector<Hit> steadyRock(Tempo tempo, int bars) {
  std::vector<Hit> hits;
  for (int eighth = 0; eighth < 8 * (1 + bars); ++eighth) {
    const Seconds time = tempo.period() * (eighth / 2.0);
    if (eighth >= 8) {
      hits.push_back({time, Drum::HatClosed, eighth % 2 == 0 ? 90 : 70});
    }
    if (eighth % 2 == 0) {
      hits.push_back({time, eighth < 8 ? Drum::SideStick : eighth % 4 == 0 ? Drum::Kick : Drum::Snare, 100});
    }
  }
  return hits;
}

} // namespace sideman::test
