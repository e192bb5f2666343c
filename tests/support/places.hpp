#pragma once

#include <filesystem>
#include <string_view>

namespace sideman::test {

/// The checkout, which holds patterns/, config/ and models/.
std::filesystem::path sourceFolder();

/// The built `sideman` program.
std::filesystem::path program();

/// A new empty folder, removed with all that it holds.
class ScratchFolder {
public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

  /// Writes `bytes` to a file in the folder, and returns its path.
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
  std::filesystem::path path_;
};

} // namespace sideman::test
