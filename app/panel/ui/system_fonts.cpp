#include "panel/ui/system_fonts.hpp"

#include <fontconfig/fontconfig.h>
#include <stb_truetype.h>

#include <fstream>
#include <sstream>

namespace sideman::ui {

struct SystemFonts::Candidate {
  std::string path;
  std::unique_ptr<FcCharSet, decltype(&FcCharSetDestroy)> characters{nullptr, FcCharSetDestroy};
  FontFile file;
  bool tried = false;

  /// ImGui aborts on a font that its rasteriser refuses, so the same rasteriser is asked first.
  bool load() {
    if (!tried) {
      tried = true;
      std::ostringstream bytes;
      bytes << std::ifstream(path, std::ios::binary).rdbuf();
      file.bytes = bytes.str();
      constexpr std::size_t kShortestFont = 256;
      const auto* data = reinterpret_cast<const unsigned char*>(file.bytes.data());
      const int offset =
          file.bytes.size() < kShortestFont ? -1 : stbtt_GetFontOffsetForIndex(data, file.index);
      stbtt_fontinfo info;
      if (offset < 0 || stbtt_InitFont(&info, data, offset) == 0) {
        file.bytes = std::string();
      }
    }
    return !file.bytes.empty();
  }
};

SystemFonts::SystemFonts(bool medium) {
  const std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config(FcInitLoadConfigAndFonts(),
                                                                     FcConfigDestroy);
  const char* wish =
      medium ? "Roboto,DejaVu Sans,sans-serif:medium" : "Roboto,DejaVu Sans,sans-serif:regular";
  const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> pattern(
      FcNameParse(reinterpret_cast<const FcChar8*>(wish)), FcPatternDestroy);
  if (!config || !pattern) {
    return;
  }
  FcConfigSubstitute(config.get(), pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result = FcResultMatch;
  const std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> sorted(
      FcFontSort(config.get(), pattern.get(), FcTrue, nullptr, &result), FcFontSetDestroy);
  for (int i = 0; sorted && i < sorted->nfont; ++i) {
    FcChar8* path = nullptr;
    FcCharSet* characters = nullptr;
    int index = 0;
    if (FcPatternGetString(sorted->fonts[i], FC_FILE, 0, &path) != FcResultMatch ||
        FcPatternGetCharSet(sorted->fonts[i], FC_CHARSET, 0, &characters) != FcResultMatch) {
      continue;
    }
    FcPatternGetInteger(sorted->fonts[i], FC_INDEX, 0, &index);
    auto candidate = std::make_unique<Candidate>();
    candidate->path = reinterpret_cast<const char*>(path);
    candidate->characters.reset(FcCharSetCopy(characters));
    candidate->file.index = index & 0xFFFF; // The upper half names an instance of a variable font.
    candidates_.push_back(std::move(candidate));
  }
}

SystemFonts::~SystemFonts() = default;

FontFile* SystemFonts::fileWith(char32_t character) {
  for (const auto& candidate : candidates_) {
    if (FcCharSetHasChar(candidate->characters.get(), character) != 0 && candidate->load()) {
      return &candidate->file;
    }
  }
  return nullptr;
}

} // namespace sideman::ui
