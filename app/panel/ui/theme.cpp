#include "panel/ui/theme.hpp"

#include <algorithm>
#include <utility>

namespace sideman::ui {

Colour withAlpha(Colour colour, float alpha) {
  const auto level = static_cast<Colour>(std::clamp(alpha, 0.0F, 1.0F) * 255);
  return (colour & ~IM_COL32_A_MASK) | (level << IM_COL32_A_SHIFT);
}

Colour mix(Colour from, Colour to, float share) {
  const ImVec4 a = ImGui::ColorConvertU32ToFloat4(from);
  const ImVec4 b = ImGui::ColorConvertU32ToFloat4(to);
  const float t = std::clamp(share, 0.0F, 1.0F);
  return ImGui::ColorConvertFloat4ToU32(
      {a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t, a.z + (b.z - a.z) * t, a.w + (b.w - a.w) * t});
}

Colour colourOf(Drum drum) {
  if (drum == Drum::Kick) {
    return IM_COL32(255, 126, 95, 255);
  }
  if (drum == Drum::Snare || drum == Drum::SideStick) {
    return IM_COL32(98, 178, 255, 255);
  }
  if (isTom(drum)) {
    return IM_COL32(184, 146, 255, 255);
  }
  if (isHat(drum)) {
    return IM_COL32(240, 206, 100, 255);
  }
  return drum == Drum::Other ? kDim : IM_COL32(88, 214, 200, 255);
}

std::string_view labelOf(Drum drum) {
  constexpr std::array<std::string_view, kDrumCount> kLabels{
      "Kick",   "Snare",    "Side stick", "High tom", "Mid tom", "Floor tom",
      "Hi-hat", "Open hat", "Hat pedal",  "Ride",     "Crash",   "Other"};
  return kLabels[indexOf(drum)];
}

void applyTheme() {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {10, 10};
  style.FramePadding = {10, 8};
  style.ItemSpacing = {8, 8};
  style.CellPadding = {8, 4};
  style.WindowBorderSize = 0;
  style.ChildBorderSize = 0;
  style.PopupBorderSize = 1;
  style.FrameRounding = kRounding;
  style.PopupRounding = kRounding;
  style.GrabRounding = kRounding;
  style.ScrollbarSize = 10;
  style.AntiAliasedLinesUseTex = false; // Those lines are baked for one pixel to the unit.
  style.CircleTessellationMaxError = 0.12F;

  const std::initializer_list<std::pair<ImGuiCol, Colour>> colours{
      {ImGuiCol_Text, kText},
      {ImGuiCol_TextDisabled, kFaint},
      {ImGuiCol_TextSelectedBg, withAlpha(kAccent, 0.35F)},
      {ImGuiCol_WindowBg, kCard},
      {ImGuiCol_ChildBg, 0},
      {ImGuiCol_PopupBg, mix(kCard, kRaised, 0.4F)},
      {ImGuiCol_ModalWindowDimBg, withAlpha(kBackground, 0.75F)},
      {ImGuiCol_Border, kLine},
      {ImGuiCol_Separator, kRaised},
      {ImGuiCol_FrameBg, kWell},
      {ImGuiCol_ScrollbarBg, 0},
      {ImGuiCol_ScrollbarGrab, kLine},
      {ImGuiCol_ScrollbarGrabHovered, kFaint},
      {ImGuiCol_ScrollbarGrabActive, kDim},
      {ImGuiCol_TableHeaderBg, kWell},
      {ImGuiCol_TableBorderLight, kRaised},
      {ImGuiCol_TableBorderStrong, kLine}};
  for (const auto& [part, colour] : colours) {
    style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
  }
}

} // namespace sideman::ui
