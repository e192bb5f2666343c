#include "panel/ui/probe.hpp"
#include "panel/ui/widgets.hpp"

#include <imgui_stdlib.h>

#include <cmath>

namespace sideman::ui {
namespace {

/// Draws a label above a control, and makes the two one item in the flow.
class Field {
public:
  Field(std::string_view label, float width)
      : name(label.substr(label.starts_with(kUnseen) ? 1 : 0)), id_(label) {
    ImGui::BeginGroup();
    box = remaining();
    box.width = width > 0 ? width : box.width;
    if (name.size() == label.size() && !name.empty()) {
      drawText(box.cutTop(kFieldHeight - kControlHeight, 0), name, Font::Small, shade(kDim));
    }
    box.height = kControlHeight;
  }
  ~Field() { ImGui::EndGroup(); }
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;

  std::string_view name;
  Box box;

private:
  Id id_;
};

double shareOfRange(double value, const Range& range) {
  const double held = std::clamp(value, range.lowest, range.highest);
  if (range.highest <= range.lowest) {
    return 0;
  }
  return range.logarithmic ? std::log(held / range.lowest) / std::log(range.highest / range.lowest)
                           : (held - range.lowest) / (range.highest - range.lowest);
}

double valueInRange(double share, const Range& range) {
  const double value = range.logarithmic ? range.lowest * std::pow(range.highest / range.lowest, share)
                                         : range.lowest + share * (range.highest - range.lowest);
  return std::clamp(value, range.lowest, range.highest);
}

bool drawOptions(std::string& value, const std::vector<std::string>& options, std::string_view none) {
  bool changed = false;
  const auto offer = [&](std::string_view label, std::string_view meaning) {
    const bool current = value == meaning;
    if (listRow(label, current)) {
      changed = !current;
      value = meaning;
      ImGui::CloseCurrentPopup();
    }
    if (current && ImGui::IsWindowAppearing()) {
      ImGui::SetScrollHereY();
    }
  };
  if (!none.empty()) {
    offer(none, "");
  }
  for (std::size_t i = 0; i < options.size(); ++i) {
    const Id id(static_cast<int>(i));
    offer(options[i], options[i]);
  }
  return changed;
}

/// Below the picker, or above it if there is more room there.
void placeOptions(const Box& picker, const std::vector<std::string>& options, std::string_view none) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  float width = std::max(picker.width, widthOf(none) + 50);
  for (const std::string& option : options) {
    width = std::max(width, widthOf(option) + 50);
  }
  width = std::min(width, window.x / 2);
  const float wanted = 32.0F * (options.size() + (none.empty() ? 0 : 1)) + 20;
  const float below = window.y - picker.bottom() - 2 * kGap;
  const bool down = wanted <= below || below > picker.y;
  const float height = std::min(wanted, down ? below : picker.y - 2 * kGap);
  ImGui::SetNextWindowPos(
      {std::min(picker.x, window.x - width - kGap), down ? picker.bottom() + 4 : picker.y - 4 - height});
  ImGui::SetNextWindowSize({width, height});
}

} // namespace

bool slider(std::string_view label, double& value, const Range& range, std::string_view shown, float width) {
  constexpr float kKnob = 9;
  const bool unseen = label.starts_with(kUnseen);
  const std::string_view name = label.substr(unseen ? 1 : 0);
  ImGui::BeginGroup();
  Box box = take(unseen ? kControlHeight : kFieldHeight, width);
  Box words = unseen ? box.cutRight(shown.empty() ? 0 : 58, 2) : box.cutTop(22, 0);
  if (unseen) {
    drawText(words, shown, Font::Body, shade(kDim));
  } else {
    drawText(words.cutRight(widthOf(shown, Font::Strong)), shown, Font::Strong, shade(kAccent), Align::Right);
    drawText(words, name, Font::Body, shade(kText));
  }

  const Touch state = touch(name, box, shown, "slider");
  const Box track = box.inset(kKnob, box.height / 2 - 3);
  const double before = value;
  if (state.held && ImGui::IsMousePosValid()) {
    value = valueInRange(std::clamp((ImGui::GetMousePos().x - track.x) / track.width, 0.0F, 1.0F), range);
  } else if (state.hovered && range.usual && ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
    value = *range.usual;
  }
  const auto across = [&](double amount) {
    return track.x + track.width * static_cast<float>(shareOfRange(amount, range));
  };
  const float origin = range.lowest < 0 && range.highest >= -range.lowest ? across(0) : track.x;
  fill(track, shade(kLine), 3);
  fill({std::min(origin, across(value)), track.y, std::abs(across(value) - origin), track.height},
       shade(kAccent), 3);
  if (range.usual) {
    fill({across(*range.usual) - 1, track.y - 4, 2, track.height + 8}, shade(kDim), 0);
  }
  drawDot({across(value), track.centre().y}, state.hovered || state.held ? kKnob : kKnob - 1, shade(kText));
  ImGui::EndGroup();
  return value != before;
}

bool stepper(std::string_view label, int& value, int lowest, int highest, float width) {
  Field field(label, width);
  const int before = value;
  fill(field.box, kWell);
  for (const int step : {-1, 1}) {
    const Disabled atLimit(step < 0 ? value <= lowest : value >= highest);
    const Box end = step < 0 ? field.box.cutLeft(kControlHeight, 0) : field.box.cutRight(kControlHeight, 0);
    const Touch state = touch(std::string(field.name) + (step < 0 ? " -" : " +"), end);
    fill(end, shade(kRaised, state));
    drawText(end, step < 0 ? "−" : "+", Font::Strong, shade(kText), Align::Centre);
    value += state.clicked ? step : 0;
  }
  probe::note("fact", field.box, field.name, std::to_string(value));
  drawText(field.box, std::to_string(value), Font::Strong, shade(kText), Align::Centre);
  return value != before;
}

bool picker(std::string_view label, std::string& value, const std::vector<std::string>& options,
            std::string_view none, float width) {
  const Field field(label, width);
  const std::string_view shown = value.empty() ? none : value;
  const Touch state = touch(field.name, field.box, shown, "picker");
  fill(field.box, shade(kRaised, state));
  Box line = field.box.inset(10, 0);
  const ImVec2 arrow = line.cutRight(12, 6).centre();
  ImGui::GetWindowDrawList()->AddTriangleFilled({arrow.x - 5, arrow.y - 2}, {arrow.x + 5, arrow.y - 2},
                                                {arrow.x, arrow.y + 4}, shade(kDim));
  drawText(line, shown, Font::Body, shade(kText));

  if (state.clicked && !(options.empty() && none.empty())) {
    ImGui::OpenPopup("options");
  }
  if (!ImGui::IsPopupOpen("options")) {
    return false;
  }
  placeOptions(field.box, options, none);
  bool changed = false;
  if (ImGui::BeginPopup("options", ImGuiWindowFlags_NoMove)) {
    sharpenEdges();
    probe::note("popup", remaining(), field.name);
    changed = drawOptions(value, options, none);
    if (keyPressed(ImGuiKey_Escape)) {
      ImGui::CloseCurrentPopup();
    }
    probe::note("popup-end", remaining(), field.name);
    ImGui::EndPopup();
  }
  return changed;
}

bool segments(std::string_view label, int& index, const std::vector<std::string>& options, float width) {
  const Field field(label, width);
  const int before = index;
  const int count = static_cast<int>(options.size());
  fill(field.box, kWell);
  for (int i = 0; i < count; ++i) {
    const Touch state = touch(options[i], field.box.column(i, count, 0), i == before ? "selected" : "");
    if (i == before || state.hovered) {
      fill(state.box.inset(2, 2), i == before ? shade(mix(kWell, kAccent, 0.22F)) : kRaised);
    }
    drawText(state.box.inset(4, 0), options[i], Font::Body, shade(i == before ? kAccent : kDim),
             Align::Centre);
    index = state.clicked ? i : index;
  }
  return index != before;
}

bool textField(std::string_view label, std::string& value, std::string_view placeholder, float width) {
  const Field field(label, width);
  ImGui::SetNextItemWidth(place(field.box));
  const bool edited = ImGui::InputText("##text", &value);
  faceFor(Font::Body, value);
  outline(field.box, ImGui::IsItemActive() ? kAccent : kLine);
  if (value.empty()) {
    drawText(field.box.inset(10, 0), placeholder, Font::Body, kFaint);
  }
  probe::note("field", field.box, field.name, value);
  return edited;
}

} // namespace sideman::ui
