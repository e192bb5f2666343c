#pragma once

#include <cstdio>
#include <cstdlib>

namespace sideman::test {

/// Stops the fuzzer, which then saves the input, if a property does not hold.
inline void require(bool holds, const char* property) {
  if (!holds) {
    std::fprintf(stderr, "Broken property: %s\n", property);
    std::abort();
  }
}

} // namespace sideman::test
