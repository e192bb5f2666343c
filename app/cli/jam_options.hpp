#pragma once

#include "cli/command.hpp"
#include "session/settings.hpp"

namespace sideman {

/// The options that `jam` and `follow` share.
struct JamOptions {
  std::optional<std::string> style;
  std::optional<std::string> chart;
  std::string key;
  std::string onStop;
  std::filesystem::path soundFont;
  std::filesystem::path patterns;
  std::filesystem::path song;
  std::optional<std::string> kit;
  std::filesystem::path config;
  std::optional<double> sigma2;
  std::optional<double> alpha;
  std::optional<double> bpm;
  std::string metre;

  void declare(Arguments& arguments);

  /// Lays the --config file over `settings`, and the other options over that.
  void applyTo(Settings& settings) const;
};

} // namespace sideman
