#include "files/audio/audio_file.hpp"
#include "files/drummer/take_file.hpp"
#include "import/midi_song.hpp"
#include "panel/transfer/form_strip.hpp"
#include "panel/transfer/transfer_desk.hpp"
#include "panel/ui/pattern_grid.hpp"
#include "panel/ui/widgets.hpp"
#include "session/session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

std::vector<std::string> transferExtensions() {
  std::vector<std::string> extensions = audioExtensions();
  extensions.insert(extensions.begin(), {".mid", ".midi"});
  return extensions;
}

std::vector<int> clustersOfBars(const transfer::Form& form) {
  std::vector<int> clusters(form.bars.size());
  std::transform(form.bars.begin(), form.bars.end(), clusters.begin(), [](auto& bar) { return bar.cluster; });
  return clusters;
}

Pattern thumbnailOf(const transfer::DrumPart& part, const transfer::Cluster& cluster) {
  Pattern pattern{"", part.metre};
  for (const transfer::BarNote& note : part.bars[cluster.typicalBar].notes) {
    const Beats at{std::round(note.at.value * kPlacesPerBeat) / kPlacesPerBeat};
    if (note.drum != Drum::Other && at < pattern.length()) {
      pattern.strokes.push_back({std::max(at, 0_beats), note.drum, note.velocity});
    }
  }
  return pattern;
}

/// Two songs above, their forms and the result between, and the pairs below.
class TransferView : public View {
public:
  void update(Panel& panel) override { desk_.update(panel); }
  void leave(Panel& panel) override { desk_.stop(panel); }

  bool drop(Panel& panel, const std::filesystem::path& file) override {
    if (!ui::hasExtension(file, transferExtensions())) {
      return false;
    }
    Warnings toldWhenRead;
    const bool take = isMidiFile(file) && isDrumTake(readMidiFile(file, toldWhenRead), generalMidiKit());
    const bool needsDrummer = desk_.song(TransferDesk::Base).input && !desk_.song(TransferDesk::Source).input;
    open(panel, take || needsDrummer ? TransferDesk::Source : TransferDesk::Base, file);
    return true;
  }

  void draw(Panel& panel, ui::Box area) override {
    const ui::Box songs = area.cutTop(122);
    drawSong(panel, TransferDesk::Base, songs.column(0, 2));
    drawSong(panel, TransferDesk::Source, songs.column(1, 2));
    if (const transfer::Plan* plan = desk_.plan()) {
      drawForms(panel, *plan, area.cutTop(172));
      const ui::Box actions = area.cutRight(300);
      drawPairs(*plan, area);
      drawActions(panel, actions);
      return;
    }
    const ui::Card card("", area);
    if (desk_.problem().empty()) {
      ui::drawEmpty(ui::remaining(), "Put your drumming on a song",
                    "Choose a song and a drummer, or drop files here. Grooves replace grooves, and fills "
                    "replace fills.");
    } else {
      ui::drawEmpty(ui::remaining(), "These two do not fit", desk_.problem());
    }
  }

private:
  void open(Panel& panel, TransferDesk::Side side, const std::filesystem::path& file) {
    startBar_ = side == TransferDesk::Base ? 0 : startBar_;
    desk_.open(panel, side, file);
  }

  void drawSong(Panel& panel, TransferDesk::Side side, const ui::Box& place) {
    const bool base = side == TransferDesk::Base;
    const ui::Card card(base ? "Song" : "Drummer", place);
    TransferDesk::Song& song = desk_.song(side);
    ui::Box box = ui::remaining();
    ui::Box row = box.cutTop(ui::kControlHeight, 4);
    if (ui::button(base ? "Open song…" : "Open drummer…", ui::Look::Plain, ui::place(row.cutRight(150)))) {
      panel.pickFile({base ? "The song that gets new drums" : "A take, a MIDI song or a recording",
                      ui::Pick::Open,
                      transferExtensions(),
                      {},
                      [this, &panel, side](const auto& file) { open(panel, side, file); }});
    }
    if (!base && ui::button("My takes…", ui::Look::Plain, ui::place(row.cutRight(110)))) {
      panel.session().endTake();
      panel.pickFile({"One of your takes",
                      ui::Pick::Open,
                      {".mid"},
                      Session::takesFolder(),
                      [this, &panel](const auto& file) { open(panel, TransferDesk::Source, file); }});
    }
    const bool chosen = song.input || song.reading.running();
    ui::drawText(row, chosen ? song.file.filename().string() : "None yet", ui::Font::Strong,
                 chosen ? ui::kText : ui::kFaint);
    if (song.reading.running()) {
      if (ui::button(base ? "Cancel song" : "Cancel drummer", ui::Look::Plain, ui::place(box.cutRight(150)),
                     24)) {
        song.reading.cancel();
      }
      ui::drawMeter(box.cutTop(24).inset(0, 8), song.reading.progress(), ui::kAccent);
    } else if (song.input) {
      const transfer::DrumPart& part = song.input->part;
      ui::drawText(box.cutTop(24),
                   fmt::format("{} bars of {}, {}; {}", part.bars.size(), part.metre.text(),
                               minutesAndSeconds(part.bars.back().beats.back()),
                               explanationOf(song.input->barsFrom)),
                   ui::Font::Small, ui::kDim);
    }
  }

  void drawForms(Panel& panel, const transfer::Plan& plan, const ui::Box& place) {
    const ui::Card card("", place);
    ui::Box strips = ui::remaining();
    const ui::Box names = strips.cutLeft(84);
    const std::array<std::string_view, 3> labels{"Drummer", "Before", "After"};
    const std::array bars{clustersOfBars(plan.source), clustersOfBars(plan.base), desk_.result()};
    for (int row = 0; row < 3; ++row) {
      const ui::Box strip = strips.row(row, 3, 6);
      ui::drawText(names.row(row, 3, 6), labels[row], ui::Font::Body, ui::kDim);
      const std::optional<int> clicked = drawFormStrip(fmt::format("{} form", labels[row]), strip,
                                                       row == 1 ? plan.base : plan.source, bars[row]);
      if (row == 0) {
        continue;
      }
      if (clicked && !desk_.work().running()) {
        startBar_ = *clicked;
        play(panel, row == 2);
      }
      const std::optional<double> playhead = after_ == (row == 2) ? desk_.playhead(panel) : std::nullopt;
      drawStripCursor(strip, playhead.value_or(startBar_), bars[row].size(),
                      playhead ? ui::kText : ui::kFaint);
    }
  }

  void drawPairs(const transfer::Plan& plan, const ui::Box& place) {
    const ui::Card card("What replaces what", place);
    std::vector<std::string> options(plan.source.clusters.size());
    for (int cluster = 0; cluster < std::ssize(options); ++cluster) {
      options[cluster] = plan.source.describe(cluster);
    }
    if (plan.sourceLacksFills()) {
      ui::hint("This drummer plays no fills, so the groove carries on through the song's.");
    }
    for (int cluster = 0; cluster < std::ssize(plan.mapping); ++cluster) {
      const transfer::Cluster& from = plan.base.clusters[cluster];
      const int target = plan.mapping[cluster];
      const ui::Box whole = ui::take(ui::kControlHeight);
      ui::Box left = whole.column(0, 2, 40);
      ui::Box right = whole.column(1, 2, 40);
      ui::fill(left.cutLeft(8), clusterColour(plan.base, cluster), 2);
      ui::drawThumbnail(left.cutRight(140), thumbnailOf(desk_.song(TransferDesk::Base).input->part, from));
      ui::drawText(left, plan.base.describe(cluster));
      ui::drawText({right.x - 40, whole.y, 40, whole.height}, "→", ui::Font::Body, ui::kDim,
                   ui::Align::Centre);
      ui::fill(right.cutLeft(8), clusterColour(plan.source, target), 2);
      ui::drawThumbnail(right.cutRight(140), thumbnailOf(desk_.song(TransferDesk::Source).input->part,
                                                         plan.source.clusters[target]));
      const ui::Disabled unused(plan.sourceLacksFills() && from.role == transfer::Role::Fill);
      std::string chosen = options[target];
      if (ui::picker("~Replace " + from.name, chosen, options, {}, ui::place(right))) {
        desk_.setPair(cluster,
                      static_cast<int>(std::find(options.begin(), options.end(), chosen) - options.begin()));
      }
    }
  }

  void play(Panel& panel, bool after) {
    after_ = after;
    desk_.play(panel, after, startBar_);
  }

  void drawActions(Panel& panel, const ui::Box& place) {
    const ui::Card card("", place);
    int method = static_cast<int>(desk_.method());
    if (ui::segments("Method", method, {"Default", "Paper"})) {
      desk_.setMethod(panel, static_cast<transfer::Method>(method));
      startBar_ = 0;
      return;
    }
    if (desk_.work().running()) {
      ui::progressBar("Rendering", desk_.work().progress());
      if (ui::button("Cancel")) {
        desk_.work().cancel();
      }
      return;
    }
    const std::optional<double> playhead = desk_.playhead(panel);
    const float half = ui::share(2);
    for (const bool after : {false, true}) {
      if (ui::button(after ? "Play after" : "Play before", after ? ui::Look::Primary : ui::Look::Plain,
                     half)) {
        startBar_ =
            playhead ? std::clamp(static_cast<int>(*playhead), 0, static_cast<int>(desk_.result().size()) - 1)
                     : startBar_;
        play(panel, after);
      }
      if (!after) {
        ui::sameLine();
      }
    }
    {
      const ui::Disabled silent(!playhead);
      if (ui::button("Stop playing", ui::Look::Plain, ui::share(1))) {
        desk_.stop(panel);
      }
    }
    ui::hint(playhead ? fmt::format("Playing {}, bar {}", after_ ? "after" : "before",
                                    static_cast<int>(*playhead) + 1)
                      : "Click a form to play a minute from that bar.");
    for (const bool midi : {false, true}) {
      if (ui::button(midi ? "Save MIDI…" : "Save audio…", ui::Look::Plain, half)) {
        pickOutput(panel, midi);
      }
      if (!midi) {
        ui::sameLine();
      }
    }
  }

  void pickOutput(Panel& panel, bool midi) {
    const std::vector<std::string> extensions =
        midi ? std::vector<std::string>{".mid"} : std::vector<std::string>{".wav", ".flac", ".ogg", ".mp3"};
    const std::filesystem::path& base = desk_.song(TransferDesk::Base).file;
    panel.pickFile({"Save the song with its new drums", ui::Pick::Save, extensions,
                    base.parent_path() / (base.stem().string() + "-new-drums" + extensions.front()),
                    [this, &panel](const auto& file) { desk_.save(panel, file); }});
  }

  TransferDesk desk_;
  int startBar_ = 0;
  bool after_ = false; ///< Which was played last.
};

const Tab kTransferTab("Transfer", 70, makeView<TransferView>);

} // namespace
} // namespace sideman
