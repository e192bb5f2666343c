#include "panel/status_bar.hpp"

#include "panel/ui/widgets.hpp"
#include "session/session.hpp"
#include "session/troubles.hpp"

#include <fmt/format.h>

namespace sideman {
namespace {

/// A lamp with a word, cut off the right of `row`, that leads to a tab.
bool lamp(ui::Box& row, std::string_view label, std::string_view word, ui::Colour colour, float widest) {
  const float width = std::min({ui::widthOf(word, ui::Font::Small) + 32, widest, row.width});
  const ui::Touch touch = ui::touch(label, row.cutRight(width, 2), word);
  if (touch.hovered) {
    ui::fill(touch.box, ui::kCard);
  }
  ui::Box line = touch.box.inset(7, 0);
  ui::drawDot(line.cutLeft(10, 6).centre(), 5, colour);
  ui::drawText(line, word, ui::Font::Small, colour == ui::kTrouble ? colour : ui::kDim);
  return touch.clicked;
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

  const AudioStatus& audio = live.devices->audio;
  const int dropouts = audio.recentXruns;
  const std::string sound = !audio.running ? "No sound"
                            : dropouts > 0 ? fmt::format("{} dropout{}", dropouts, dropouts == 1 ? "" : "s")
                                           : fmt::format("{:.0f} ms", audio.latency / 1_ms);
  const ui::Colour colour = !audio.running ? ui::kTrouble : dropouts > 0 ? ui::kAccent : ui::kGood;
  if (lamp(row, "Sound status", sound, colour, 110)) {
    panel.showTab("Setup");
  }
  ui::tooltip(!audio.running ? audio.problem
              : dropouts > 0 ? "Breaks in the sound in the last minute, through " + audio.device.name
                             : "The sound's latency, through " + audio.device.name);

  const std::string kit = connectedKit(live);
  const InputStatus& input = live.devices->input;
  const std::string microphone = live.microphone.recording ? "Mic recording" : "Mic on";
  const std::string word = !input.running                       ? (kit.empty() ? "No kit" : kit)
                           : hearsKit(live.devices->midiInputs) ? microphone + ", and " + kit
                                                                : microphone;
  if (lamp(row, "Kit status", word,
           input.running ? ui::kAccent
           : kit.empty() ? ui::kFaint
                         : ui::kGood,
           190)) {
    panel.showTab("Kit");
  }
  ui::tooltip(input.running ? "The microphone is on: " + input.device.name
              : kit.empty()
                  ? "Plug in a kit, and it is found by itself. For an acoustic kit, choose a microphone."
                  : kit);
}

} // namespace sideman
