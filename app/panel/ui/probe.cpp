#include "panel/ui/probe.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace sideman::ui::probe {
namespace {

struct Listing {
  const char* file = std::getenv("SIDEMAN_PANEL_PROBE");
  std::string rows;
  ImVec2 origin;
  float scale = 1;

  void add(std::string_view kind, const Box& box, std::string_view label, std::string_view value) {
    rows += fmt::format("{}\t{}\t{}\t{}\t{}", kind, std::lround(origin.x + box.x * scale),
                        std::lround(origin.y + box.y * scale), std::lround(box.width * scale),
                        std::lround(box.height * scale));
    for (const std::string_view cell : {label, value}) {
      rows += '\t';
      for (const char letter : cell) {
        rows += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
      }
    }
    rows += '\n';
  }
};

Listing& listing() {
  static Listing instance;
  return instance;
}

} // namespace

void beginFrame(ImVec2 origin, float scale) {
  Listing& list = listing();
  if (list.file == nullptr) {
    return;
  }
  list.origin = origin;
  list.scale = scale;
  list.rows.clear();
  const ImVec2 pointer = ImGui::IsMousePosValid() ? ImGui::GetMousePos() : ImVec2{};
  list.add("frame", {pointer.x, pointer.y, 1, 1}, std::to_string(ImGui::GetFrameCount()),
           ImGui::IsAnyMouseDown() ? "down" : "up");
}

void note(std::string_view kind, const Box& box, std::string_view label, std::string_view value) {
  Listing& list = listing();
  if (list.file == nullptr) {
    return;
  }
  const ImVec2 first = ImGui::GetWindowDrawList()->GetClipRectMin();
  const ImVec2 last = ImGui::GetWindowDrawList()->GetClipRectMax();
  const Box visible{first.x, first.y, last.x - first.x, last.y - first.y};
  if (kind == "text" || (box.centre().y >= visible.y && box.centre().y < visible.bottom())) {
    list.add(kind, box, label, value);
  } else {
    list.add(fmt::format("{}-{}", kind, box.centre().y < visible.y ? "above" : "below"), visible, label,
             value);
  }
}

void endFrame() {
  const Listing& list = listing();
  if (list.file == nullptr) {
    return;
  }
  // Renamed so that a reader never sees half a frame. It need not survive a crash, so it is not synced.
  const std::string draft = std::string(list.file) + ".new";
  std::ofstream(draft, std::ios::binary) << list.rows;
  std::error_code ignored;
  std::filesystem::rename(draft, list.file, ignored);
}

} // namespace sideman::ui::probe
