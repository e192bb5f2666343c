#include "panel/ui/widgets.hpp"

#include "panel/ui/probe.hpp"

#include <fmt/format.h>

namespace sideman::ui {

Touch touch(std::string_view label, const Box& box, std::string_view value, std::string_view kind) {
  const Id id(label);
  place(box);
  Touch state{box};
  state.clicked = ImGui::InvisibleButton("touch", {std::max(1.0F, box.width), std::max(1.0F, box.height)});
  state.hovered = ImGui::IsItemHovered();
  state.held = ImGui::IsItemActive();
  state.pressed = ImGui::IsItemActivated();
  probe::note(ImGui::GetStyle().Alpha < 1 ? "disabled" : kind, box, label, value);
  return state;
}

bool keyPressed(ImGuiKey key) {
#if IMGUI_VERSION_NUM < 18700
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false);
#else
  return ImGui::IsKeyPressed(key, false);
#endif
}

Colour shade(Colour colour, const Touch& state) {
  if (ImGui::GetStyle().Alpha < 1) {
    return mix(kCard, colour, 0.4F);
  }
  if (state.held) {
    return mix(colour, kText, 0.2F);
  }
  return state.hovered ? mix(colour, kText, 0.09F) : colour;
}

void text(std::string_view words, Font font, Colour colour) {
  if (words.empty()) {
    return;
  }
  const float wrap = remaining().width;
  Box box = take(heightOf(words, wrap, font), std::clamp(widthOf(words, font), 1.0F, wrap));
  box.width = wrap;
  drawParagraph(box, words, font, shade(colour));
}

void heading(std::string_view words) {
  text(words, Font::Heading);
}

void hint(std::string_view words) {
  text(words, Font::Small, kDim);
}

void report(std::string_view name, std::string_view value, const Box& box) {
  probe::note("fact", box, name, value);
}

void fact(std::string_view name, std::string_view value, Colour colour) {
  Box line = take(20);
  report(name, value, line);
  drawText(line.cutLeft(std::min(widthOf(name), line.width * 0.75F)), name, Font::Body, kDim);
  drawText(line, value, Font::Strong, colour, Align::Right);
}

void figure(std::string_view caption, std::string_view value, Colour colour, float width) {
  Box box = take(64, width);
  report(caption, value, box);
  drawText(box.cutTop(18, 0), caption, Font::Small, kDim);
  drawText(box, value, widthOf(value, Font::Title) <= box.width ? Font::Title : Font::Heading, colour);
}

void tooltip(std::string_view words) {
  if (words.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) ||
      ImGui::IsAnyMouseDown()) {
    return;
  }
  const float width = std::min(340.0F, widthOf(words, Font::Small) + 1);
  ImGui::BeginTooltip();
  sharpenEdges();
  drawParagraph(take(heightOf(words, width, Font::Small), width), words, Font::Small);
  ImGui::EndTooltip();
}

bool button(std::string_view label, Look look, float width, float height) {
  const Box rest = remaining();
  const Touch state =
      touch(label, {rest.x, rest.y, width > 0 ? width : widthOf(label, Font::Strong) + 28, height});
  Colour ground = kRaised;
  Colour ink = kText;
  if (look == Look::Primary) {
    ground = kAccent;
    ink = kBackground;
  } else if (look == Look::Danger) {
    ground = mix(kCard, kTrouble, 0.2F);
    ink = kTrouble;
  }
  fill(state.box, shade(ground, state));
  drawText(state.box.inset(4, 0), label, Font::Strong, shade(ink), Align::Centre);
  return state.clicked;
}

bool toggle(std::string_view label, bool& on) {
  constexpr float kSwitchWidth = 38;
  const bool unseen = label.starts_with(kUnseen);
  const std::string_view name = label.substr(unseen ? 1 : 0);
  const Box rest = remaining();
  const float width = std::min(rest.width, kSwitchWidth + (unseen ? 0 : kGap + widthOf(name)));
  const Touch state = touch(name, {rest.x, rest.y, width, 28}, on ? "on" : "off");
  on = on != state.clicked;
  Box line = state.box;
  const Box track = line.cutLeft(kSwitchWidth).inset(0, 4);
  fill(track, shade(on ? kAccent : kLine, state), track.height / 2);
  drawDot({on ? track.right() - 10 : track.x + 10, track.centre().y}, 7, on ? kBackground : shade(kDim));
  if (!unseen) {
    drawText(line, name, Font::Body, shade(kText));
  }
  return state.clicked;
}

bool listRow(std::string_view label, bool selected, std::string_view detail, Colour colour) {
  const Box rest = remaining();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, ImVec2{8, 2});
  const Touch state = touch(label, {rest.x, rest.y, rest.width, 30}, selected ? "selected" : "", "row");
  ImGui::PopStyleVar();
  if (selected || state.hovered) {
    fill(state.box, selected ? withAlpha(kAccent, 0.16F) : kRaised);
  }
  Box line = state.box.inset(8, 0);
  if (!detail.empty()) {
    const float width = std::min(widthOf(detail, Font::Small),
                                 std::max(line.width * 0.4F, line.width - widthOf(label) - kGap));
    drawText(line.cutRight(width), detail, Font::Small, kDim, Align::Right);
  }
  drawText(line, label, Font::Body, shade(selected ? kAccent : colour));
  return state.clicked;
}

void progressBar(std::string_view label, double share) {
  Box box = take(kControlHeight);
  drawMeter(box.cutBottom(8, 4), share, kAccent);
  drawText(box.cutRight(56), fmt::format("{:.0f} %", 100 * share), Font::Body, kDim, Align::Right);
  drawText(box, label);
}

} // namespace sideman::ui
