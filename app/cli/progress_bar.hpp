#pragma once

#include "music/error.hpp"

#include <string>

namespace sideman {

/// Shows long work on standard error, if that is a terminal. The bar is wiped when this is destroyed.
class ProgressBar {
public:
  explicit ProgressBar(std::string label);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// Must not outlive the bar.
  Progress progress();

private:
  std::string label_;
  int shownPercent_ = -1;
};

} // namespace sideman
