#include "panel/status_bar.hpp"

#include "panel/ui/widgets.hpp"
#include "session/session.hpp"
#include "session/troubles.hpp"

#include <fmt/format.h>

namespace sideman {
namespace {

constexpr float kWidestLamp = 190;

/// A light with a word, that leads to a tab.
struct StatusLamp {
  std::string_view label;
  std::string_view tab;
  std::string word;
  ui::Colour colour;
  std::string details;

  float width() const { return std::min(ui::widthOf(word, ui::Font::Small) + 32, kWidestLamp); }

  void draw(Panel& panel, ui::Box box) const {
    const ui::Touch touch = ui::touch(label, box, word);
    if (touch.hovered) {
      ui::fill(touch.box, ui::kCard);
    }
    ui::Box line = touch.box.inset(7, 0);
    ui::drawDot(line.cutLeft(10, 6).centre(), 5, colour);
    ui::drawText(line, word, ui::Font::Small, colour == ui::kTrouble ? colour : ui::kDim);
    ui::tooltip(details);
    if (touch.clicked) {
      panel.showTab(tab);
    }
  }
};

StatusLamp soundLamp(const AudioStatus& audio) {
  const auto lamp = [](std::string word, ui::Colour colour, std::string details) {
    return StatusLamp{"Sound status", "Setup", std::move(word), colour, std::move(details)};
  };
  if (!audio.running) {
    return lamp("No sound", ui::kTrouble, audio.problem);
  }
  if (const int dropouts = audio.recentXruns; dropouts > 0) {
    return lamp(fmt::format("{} dropout{}", dropouts, dropouts == 1 ? "" : "s"), ui::kAccent,
                "Breaks in the sound in the last minute, through " + audio.device.name);
  }
  return lamp(fmt::format("{:.0f} ms", audio.latency / 1_ms), ui::kGood,
              "The sound's latency, through " + audio.device.name);
}

StatusLamp kitLamp(const SessionView& live) {
  const auto lamp = [](std::string word, ui::Colour colour, std::string details) {
    return StatusLamp{"Kit status", "Kit", std::move(word), colour, std::move(details)};
  };
  const std::string kit = connectedKit(live);
  if (const InputStatus& input = live.devices->input; input.running) {
    const std::string microphone = live.microphone.recording ? "Mic recording" : "Mic on";
    return lamp(hearsKit(live.devices->midiInputs) ? microphone + ", and " + kit : microphone, ui::kAccent,
                "The microphone is on: " + input.device.name);
  }
  if (kit.empty()) {
    return lamp("No kit", ui::kFaint,
                "Plug in a kit, and it is found by itself. For an acoustic kit, choose a microphone.");
  }
  return lamp(kit, ui::kGood, kit);
}

} // namespace

std::string connectedKit(const SessionView& live) {
  for (const MidiInputStatus& input : live.devices->midiInputs) {
    if (input.open() && !input.ours) {
      return input.name;
    }
  }
  return live.devices->input.running ? live.devices->input.device.name : "";
}

ui::Box drawTroubles(Panel& panel, ui::Box row) {
  const std::vector<Trouble> troubles = troublesOf(panel.live());
  if (troubles.empty()) {
    return row;
  }
  const std::string words = troubles.front().headline +
                            (troubles.size() > 1 ? fmt::format(", and {} more", troubles.size() - 1) : "");
  const ui::Touch touch =
      ui::touch("Trouble", row.cutRight(ui::widthOf(words, ui::Font::Strong) + 28, 6), words);
  ui::fill(touch.box, ui::shade(ui::kTrouble, touch));
  ui::drawText(touch.box, words, ui::Font::Strong, ui::kBackground, ui::Align::Centre);
  ui::tooltip(troubles.front().details);
  if (touch.clicked) {
    panel.showTab("Setup");
  }
  return row;
}

void drawStatus(Panel& panel, ui::Box row) {
  const SessionView& live = panel.live();
  if (live.playback.drummer == Drummer::Kit) {
    if (ui::button("Demo", ui::Look::Plain, ui::place(row.cutRight(70, 6)), row.height)) {
      panel.session().playDemo();
    }
    ui::tooltip("A generated drummer plays, and the band follows it as it would follow you.");
  } else if (ui::button(live.playback.drummer == Drummer::Demo ? "Stop demo" : "Stop take", ui::Look::Primary,
                        ui::place(row.cutRight(104, 6)), row.height)) {
    panel.session().stopPlayback();
  }

  const StatusLamp sound = soundLamp(live.devices->audio);
  const StatusLamp kit = kitLamp(live);
  if (sound.width() + kit.width() <= row.width) {
    sound.draw(panel, row.cutRight(sound.width(), 0));
    kit.draw(panel, row.cutRight(kit.width(), 0));
  } else {
    ui::Box column = row.cutRight(std::min(std::max(sound.width(), kit.width()), row.width), 0);
    kit.draw(panel, column.cutTop(column.height / 2, 0));
    sound.draw(panel, column);
  }
}

} // namespace sideman
