#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sideman {

/// A failure that the user can act on. Its text is shown as it stands.
class Error : public std::runtime_error {
public:
  explicit Error(const std::string& cause) : std::runtime_error(cause) {}
  Error(const std::filesystem::path& file, const std::string& cause) : Error(file.string() + ": " + cause) {}
  Error(const std::filesystem::path& file, int line, const std::string& cause)
      : Error(file.string() + ":" + std::to_string(line) + ": " + cause) {}
};

/// What was skipped or mended on the way. Each entry names its file and place.
using Warnings = std::vector<std::string>;

/// Long work calls this with the share done, 0 to 1. It may throw Cancelled. It may be empty.
using Progress = std::function<void(double)>;

class Cancelled : public Error {
public:
  Cancelled() : Error("cancelled") {}
};

} // namespace sideman
