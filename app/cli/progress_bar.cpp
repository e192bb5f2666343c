#include "cli/progress_bar.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace sideman {

ProgressBar::ProgressBar(std::string label) : label_(std::move(label)) {}

ProgressBar::~ProgressBar() {
  if (shownPercent_ >= 0) {
    std::fputs("\r\033[K", stderr);
  }
}

Progress ProgressBar::progress() {
  if (::isatty(STDERR_FILENO) == 0) {
    return {};
  }
  return [this](double share) {
    constexpr int kWidth = 30;
    const int percent = std::clamp(static_cast<int>(100 * share), 0, 100);
    if (percent != shownPercent_) {
      shownPercent_ = percent;
      fmt::print(stderr, "\r{} [{:<{}}] {:3} %", label_, std::string(percent * kWidth / 100, '#'), kWidth,
                 percent);
    }
  };
}

} // namespace sideman
