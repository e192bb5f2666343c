#include "panel/toasts.hpp"

#include "panel/ui/widgets.hpp"

#include <imgui_internal.h>

namespace sideman {
namespace {

constexpr std::size_t kMostToasts = 3;
constexpr Seconds kNewsLasts = 4_s;
constexpr Seconds kTroubleLasts = 15_s;
constexpr float kToastWidth = 330; ///< It leaves the tempo and the beat uncovered.

} // namespace

void Toasts::add(Notice notice) {
  std::erase_if(showing_, [&](const Notice& other) { return other.text == notice.text; });
  showing_.push_back(std::move(notice));
  if (showing_.size() > kMostToasts) {
    showing_.pop_front();
  }
}

void Toasts::draw(const ui::Box& area, Seconds now) {
  std::erase_if(showing_, [&](const Notice& notice) {
    return now - notice.time > (notice.trouble ? kTroubleLasts : kNewsLasts);
  });
  if (showing_.empty()) {
    return;
  }
  ui::Box rest = area;
  std::string dismissed;
  for (std::size_t i = 0; i < showing_.size(); ++i) {
    const Notice& notice = showing_[i];
    const float height = ui::heightOf(notice.text, kToastWidth - 48) + 24;
    const ui::Box box = rest.cutTop(height, 6).cutRight(kToastWidth);
    ImGui::SetNextWindowPos(box.topLeft());
    ImGui::SetNextWindowSize({box.width, box.height});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, ImVec2{0, 0});
    // News lets the pointer through to what is under it. Trouble is dismissed by a click.
    ImGui::Begin(("toast " + std::to_string(i)).c_str(), nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                     ImGuiWindowFlags_NoFocusOnAppearing | (notice.trouble ? 0 : ImGuiWindowFlags_NoInputs));
    ImGui::PopStyleVar();
    if (!ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
      ImGui::BringWindowToDisplayFront(ImGui::GetCurrentWindow());
    }
    ui::sharpenEdges();
    const ui::Colour colour = notice.trouble ? ui::kTrouble : ui::kGood;
    ui::fill(box, ui::mix(ui::kCard, colour, 0.2F));
    ui::outline(box.inset(1, 1), colour);
    ui::Box words = box.inset(14, 12);
    ui::drawText(words.cutRight(20, 0).cutTop(18), notice.trouble ? "×" : "", ui::Font::Heading, colour,
                 ui::Align::Right);
    ui::drawParagraph(words, notice.text);
    if (notice.trouble && ui::touch("Dismiss", box).clicked) {
      dismissed = notice.text;
    }
    ImGui::End();
  }
  std::erase_if(showing_, [&](const Notice& notice) { return notice.text == dismissed; });
}

} // namespace sideman
