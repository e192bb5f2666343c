#include "session/local_time.hpp"

#include <fmt/chrono.h>

namespace sideman {

std::string localTimeName() {
  return fmt::format("{:%Y-%m-%d %H.%M.%S}", fmt::localtime(std::time(nullptr)));
}

} // namespace sideman
