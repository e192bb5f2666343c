#pragma once

#include <string>

namespace sideman {

/// The date and time as a file name that sorts by age, such as "2026-12-20 10.15.00".
std::string localTimeName();

} // namespace sideman
