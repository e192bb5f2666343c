#include "panel/transfer/form_strip.hpp"

#include "panel/ui/widgets.hpp"

namespace sideman {

ui::Colour clusterColour(const transfer::Form& form, int cluster) {
  constexpr std::array<ui::Colour, 5> kCool{IM_COL32(98, 178, 255, 255), IM_COL32(84, 214, 148, 255),
                                            IM_COL32(176, 148, 255, 255), IM_COL32(92, 216, 222, 255),
                                            IM_COL32(178, 190, 210, 255)};
  constexpr std::array<ui::Colour, 5> kWarm{IM_COL32(255, 178, 56, 255), IM_COL32(255, 112, 104, 255),
                                            IM_COL32(246, 226, 104, 255), IM_COL32(255, 144, 204, 255),
                                            IM_COL32(204, 150, 110, 255)};
  const transfer::Role role = form.clusters[cluster].role;
  const auto index =
      static_cast<std::size_t>(std::count_if(form.clusters.begin(), form.clusters.begin() + cluster,
                                             [&](const auto& other) { return other.role == role; }));
  return role == transfer::Role::Fill || index >= kCool.size() ? kWarm[index % kWarm.size()] : kCool[index];
}

std::optional<int> drawFormStrip(std::string_view label, const ui::Box& box, const transfer::Form& form,
                                 const std::vector<int>& clusterOfBar) {
  const ui::Touch touch = ui::touch(label, box);
  ui::fill(box, ui::kWell);
  const int count = static_cast<int>(clusterOfBar.size());
  const float each = box.width / static_cast<float>(count);
  for (int first = 0, end = 0; first < count; first = end) {
    const int cluster = clusterOfBar[first];
    while (end < count && clusterOfBar[end] == cluster) {
      ++end;
    }
    if (cluster == transfer::kDrumless) {
      continue;
    }
    const std::string& name = form.clusters[cluster].name;
    const ui::Box block = ui::Box{box.x + each * static_cast<float>(first), box.y,
                                  std::max(1.0F, each * static_cast<float>(end - first) - 1), box.height}
                              .inset(0, form.clusters[cluster].role == transfer::Role::Fill ? 2 : 8);
    ui::fill(block, clusterColour(form, cluster), 2);
    if (ui::widthOf(name, ui::Font::Strong) + 2 <= block.width) {
      ui::drawText(block, name, ui::Font::Strong, ui::kBackground, ui::Align::Centre);
    }
  }
  if (!touch.clicked) {
    return std::nullopt;
  }
  return std::clamp(static_cast<int>((ImGui::GetMousePos().x - box.x) / each), 0, count - 1);
}

void drawStripCursor(const ui::Box& box, double position, std::size_t bars, ui::Colour colour) {
  const float x =
      box.x + box.width * static_cast<float>(std::clamp(position / static_cast<double>(bars), 0.0, 1.0));
  ui::drawLine({x, box.y}, {x, box.bottom()}, colour, 2);
}

} // namespace sideman
