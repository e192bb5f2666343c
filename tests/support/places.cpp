#include "support/places.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace sideman::test {

std::filesystem::path sourceFolder() {
  return SIDEMAN_SOURCE_DIR;
}

std::filesystem::path program() {
  return std::filesystem::path{SIDEMAN_BUILD_DIR} / "sideman";
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "sideman-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot make a folder like " + name);
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream{file, std::ios::binary} << bytes;
  return file;
}

} // namespace sideman::test
