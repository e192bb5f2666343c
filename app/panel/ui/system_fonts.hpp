#pragma once

#include <memory>
#include <string>
#include <vector>

namespace sideman::ui {

struct FontFile {
  std::string bytes;
  int index = 0; ///< Of the face, in a collection.
};

/// The system's fonts of one weight, best first: Roboto, DejaVu Sans, then whatever fontconfig suggests.
class SystemFonts {
public:
  explicit SystemFonts(bool medium);
  ~SystemFonts();

  /// The best font that has this character and that ImGui can read, or null. It lives as long as this does.
  FontFile* fileWith(char32_t character);

private:
  struct Candidate;
  std::vector<std::unique_ptr<Candidate>> candidates_;
};

} // namespace sideman::ui
