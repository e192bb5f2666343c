#include "panel/pad_lights.hpp"

#include "panel/keys.hpp"
#include "panel/ui/widgets.hpp"

namespace sideman {

PadLights::PadLights(Session& session)
    : observing_(session.observe({.hit = [this](const Hit& hit, const Estimate&) { heard_.put(hit); }})) {}

void PadLights::draw(Panel& panel, const ui::Box& row) {
  constexpr Seconds kGlow = 300_ms;
  for (const Hit& hit : heard_.takeAll()) {
    latest_[indexOf(hit.drum)] = {panel.now(), hit.drum, hit.velocity};
  }
  const ui::Id id("pads");
  int column = 0;
  for (const auto& [drum, key] : kPadKeys) {
    const Hit& hit = latest_[indexOf(drum)];
    const double left = hit.velocity == 0 ? 0 : std::max(0.0, 1 - (panel.now() - hit.time) / kGlow);
    const auto glow = static_cast<float>(left * (0.45 + 0.55 * hit.velocity / 127));
    const ui::Touch touch = ui::touch(std::string(ui::labelOf(drum)) + " pad",
                                      row.column(column++, kDrumCount, 6), glow > 0 ? "lit" : "dark");
    if (touch.pressed) {
      panel.session().pad(drum, kPlainVelocity);
    }
    ui::fill(touch.box, ui::mix(ui::shade(ui::kCard, touch), ui::colourOf(drum), glow));
    ui::Box line = touch.box.inset(8, 0);
    const ui::Colour lit = glow > 0.6F ? ui::kBackground : ui::kText;
    if (key != 0) {
      ui::drawText(line.cutRight(14, 0), std::string(1, key), ui::Font::Small, glow > 0 ? lit : ui::kDim,
                   ui::Align::Right);
    }
    ui::drawText(line, ui::labelOf(drum), ui::Font::Small,
                 glow > 0 ? lit : ui::mix(ui::kDim, ui::colourOf(drum), 0.6F));
  }
}

} // namespace sideman
