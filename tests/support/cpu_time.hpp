#pragma once

#include "music/units.hpp"

#include <ctime>

namespace sideman::test {

/// The processor time that this thread has used, which other programs do not inflate.
inline Seconds threadTime() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return Seconds{static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9};
}

} // namespace sideman::test
