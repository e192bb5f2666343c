#include "panel/kit/microphone_page.hpp"

#include "panel/ui/widgets.hpp"
#include "session/session.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace sideman {
namespace {

constexpr std::array kCheckedDrums{Drum::Kick,   Drum::Snare,  Drum::HatClosed, Drum::HatOpen, Drum::TomHigh,
                                   Drum::TomMid, Drum::TomLow, Drum::Ride,      Drum::Crash};
constexpr Seconds kPauseAfterDrum = 1_s; ///< So that one stroke too many is not taken for the next drum.
constexpr double kMeterDecibels = 60;

void drawLevel(std::string_view name, const InputLevel& level) {
  const double decibels = 20 * std::log10(std::max(level.peak, 1e-6F));
  const std::string word = level.clipping ? "too loud"
                           : level.dead   ? "silent"
                           : level.quiet  ? "quiet"
                                          : "good";
  const ui::Colour colour = level.clipping || level.dead ? ui::kTrouble
                            : level.quiet                ? ui::kAccent
                                                         : ui::kGood;
  ui::fact(name, word, colour);
  ui::drawMeter(ui::take(14).inset(0, 1), std::clamp(1 + decibels / kMeterDecibels, 0.0, 1.0), colour);
}

void drawLevels(const MicrophoneStatus& status, const DeviceSettings& devices) {
  std::size_t index = 0;
  for (const auto& [name, channel] : {std::pair{"Level", devices.overheadChannel},
                                      {"Kick level", devices.kickChannel},
                                      {"Snare level", devices.snareChannel}}) {
    if (channel > 0) {
      drawLevel(name, status.levels[index++]);
    }
  }
  if (std::ranges::any_of(status.levels, &InputLevel::clipping)) {
    ui::text("It clips. Turn the input down, or move the microphone away.", ui::Font::Small, ui::kTrouble);
  } else if (std::ranges::any_of(status.levels, &InputLevel::dead)) {
    ui::text("No sound at all comes in. Is it muted?", ui::Font::Small, ui::kTrouble);
  } else if (std::ranges::any_of(status.levels, &InputLevel::quiet)) {
    ui::text("Hit a drum. If the meter hardly moves, turn the input up.", ui::Font::Small, ui::kAccent);
  }
}

/// Channel 0 is `none`, if that is given.
void pickChannel(std::string_view label, int& channel, int channels, std::string_view none, float width) {
  std::vector<std::string> numbers;
  for (int number = 1; number <= channels; ++number) {
    numbers.push_back(std::to_string(number));
  }
  std::string chosen = channel > 0 ? std::to_string(channel) : "";
  if (ui::picker(label, chosen, numbers, none, width)) {
    channel = chosen.empty() ? 0 : std::stoi(chosen);
  }
}

void drawMicrophoneCard(Panel& panel, const ui::Box& box) {
  const ui::Card card("Microphone", box);
  const DeviceStatus& status = *panel.live().devices;
  const DeviceSettings before = panel.session().settings().devices;
  DeviceSettings devices = before;
  std::vector<std::string> names;
  for (const AudioDevice& input : status.audioInputs) {
    if ((devices.api == AudioApi::Automatic || devices.api == input.api) &&
        std::ranges::find(names, input.name) == names.end()) {
      names.push_back(input.name);
    }
  }
  if (ui::picker("Input", devices.audioInput, names, "Off")) {
    devices.overheadChannel = 1;
    devices.kickChannel = devices.snareChannel = 0;
  }
  if (ui::button("Look for inputs again")) {
    panel.session().rescanDevices();
  }
  const int channels = status.input.device.channels;
  if (!status.input.device.name.empty() && (channels > 1 || devices.inputChannels() != std::vector{1})) {
    ui::hint("Channels. One microphone for the whole kit is enough.");
    const float width = ui::share(3);
    pickChannel("Whole kit", devices.overheadChannel, channels, {}, width);
    ui::sameLine();
    pickChannel("Kick only", devices.kickChannel, channels, "None", width);
    ui::sameLine();
    pickChannel("Snare only", devices.snareChannel, channels, "None", width);
  }
  if (status.input.running) {
    drawLevels(panel.live().microphone, devices);
    if (bool recording = panel.live().microphone.recording; ui::toggle("Record the sound", recording)) {
      panel.session().recordMicrophone(recording);
    }
  } else if (!status.input.problem.empty()) {
    ui::text(status.input.problem, ui::Font::Body, ui::kTrouble);
  }
  ui::hint("Sideman listens only to the input that you choose here. It keeps the strokes, and the sound only "
           "while you record it.");
  if (devices != before) {
    panel.session().changeSettings([&](Settings& settings) { settings.devices = devices; });
  }
}

void drawInputLatency(Panel& panel, const ui::Box& box) {
  const ui::Card card("Input latency", box);
  const SessionView& live = panel.live();
  const ui::Disabled off(!live.devices->input.running);
  const MicrophoneSettings before = panel.session().settings().microphone.of(live.devices->input.device.name);
  MicrophoneSettings measured = before;
  ui::hint("Sound takes a while to reach Sideman. To measure it, let the microphone hear your speakers or "
           "headphones, and keep quiet for five clicks.");
  const ui::Range range{MicrophoneSettings::kLeastLatencyMs, MicrophoneSettings::kMostLatencyMs, false, 0.0};
  if (ui::slider("Latency", measured.latencyMs, range, fmt::format("{:.0f} ms", measured.latencyMs))) {
    measured.latencyMs = std::round(measured.latencyMs);
    panel.session().changeSettings([&](Settings& settings) { settings.microphone = measured; });
  }
  using Stage = LoopbackStatus::Stage;
  const LoopbackStatus& loopback = live.microphone.loopback;
  if (loopback.stage == Stage::Running) {
    ui::progressBar("Listening for the clicks", loopback.progress);
  } else if (ui::button("Measure it with clicks", ui::Look::Primary)) {
    panel.session().measureInputLatency();
  }
  if (loopback.stage == Stage::Done) {
    ui::text(fmt::format("The clicks came back after {:.0f} ms. The band now allows for that.",
                         loopback.latency / 1_ms),
             ui::Font::Body, ui::kGood);
  } else if (loopback.stage == Stage::Failed) {
    ui::text(
        "The clicks were not heard, so nothing was changed. Turn the sound up, or hold the headphones to "
        "the microphone.",
        ui::Font::Body, ui::kTrouble);
  }
}

void drawSpeakers(const SessionView& live, const ui::Box& box) {
  const ui::Card card("The band in the room", box);
  ui::hint(
      "Sideman knows what it plays, and takes that out of what the microphone hears. Keep the speakers no "
      "louder than the kit, and away from the microphone. Headphones are surest.");
  ui::fact("Ignored as the band's own", std::to_string(live.microphone.echoes));
}

} // namespace

MicrophonePage::MicrophonePage(Session& session)
    : observing_(session.observe({.hit = [this](const Hit& hit, const Estimate&) { heard_.put(hit); }})) {}

void MicrophonePage::askFor(Panel& panel, std::optional<std::size_t> step) {
  step_ = step && *step < kCheckedDrums.size() ? step : std::nullopt;
  stepDone_.reset();
  panel.session().checkSound(step_ ? std::optional{kCheckedDrums[*step_]} : std::nullopt);
}

void MicrophonePage::update(Panel& panel) {
  for (const Hit& hit : heard_.takeAll()) {
    last_ = hit;
  }
  if (!step_) {
    return;
  }
  const MicrophoneStatus& status = panel.live().microphone;
  const Drum drum = kCheckedDrums[*step_];
  if (!panel.live().devices->input.running) {
    askFor(panel, std::nullopt);
  } else if (status.checking == drum &&
             status.soundCheck.pieces[indexOf(drum)].strokes >= SoundCheck::kStrokesWanted) {
    stepDone_ = stepDone_.value_or(panel.now());
    if (panel.now() - *stepDone_ > kPauseAfterDrum) {
      askFor(panel, *step_ + 1);
    }
  }
}

void MicrophonePage::leave(Panel& panel) {
  scanned_ = false;
  if (step_) {
    askFor(panel, std::nullopt);
  }
}

void MicrophonePage::drawHeard(const SessionView& live, const ui::Box& box) const {
  const ui::Card card("What is heard", box);
  ui::Box row = ui::take(44);
  if (step_) {
    const Drum drum = kCheckedDrums[*step_];
    ui::drawText(row, stepDone_ ? "Thank you" : fmt::format("Play: {}", ui::labelOf(drum)), ui::Font::Title,
                 ui::colourOf(drum));
  } else if (last_ && live.devices->input.running) {
    ui::drawText(row.cutRight(110), fmt::format("Velocity {}", last_->velocity), ui::Font::Body, ui::kDim,
                 ui::Align::Right);
    ui::drawText(row, ui::labelOf(last_->drum), ui::Font::Title, ui::colourOf(last_->drum));
  } else {
    ui::drawText(row, live.devices->input.running ? "Hit a drum" : "Choose an input", ui::Font::Title,
                 ui::kFaint);
  }
}

void MicrophonePage::drawSoundCheck(Panel& panel, const ui::Box& box) {
  const ui::Card card("Sound check", box);
  const SessionView& live = panel.live();
  ui::hint("Four firm, slow strokes on each drum teach Sideman how your kit sounds from here.");
  for (std::size_t step = 0; step < kCheckedDrums.size(); ++step) {
    const Drum drum = kCheckedDrums[step];
    const int strokes = live.microphone.soundCheck.pieces[indexOf(drum)].strokes;
    const ui::Box row = ui::take(28);
    if (step == step_) {
      ui::fill(row, ui::withAlpha(ui::kAccent, 0.16F));
    }
    ui::Box line = row.inset(10, 0);
    ui::report(fmt::format("{} strokes", ui::labelOf(drum)), std::to_string(strokes), line);
    for (int dot = SoundCheck::kStrokesWanted; dot > 0; --dot) {
      ui::drawDot(line.cutRight(14, 8).centre(), 7, strokes >= dot ? ui::colourOf(drum) : ui::kRaised);
    }
    ui::drawText(line, ui::labelOf(drum), ui::Font::Strong, step == step_ ? ui::kAccent : ui::kText);
  }
  const ui::Disabled off(!live.devices->input.running);
  if (step_) {
    const bool skipped = ui::button("Skip this drum");
    ui::sameLine();
    if (const bool ended = ui::button("End the sound check"); ended || skipped) {
      askFor(panel, ended ? std::nullopt : std::optional{*step_ + 1});
    }
    return;
  }
  if (ui::button("Start the sound check", ui::Look::Primary)) {
    askFor(panel, 0);
  }
  ui::sameLine();
  const ui::Disabled unchecked(live.microphone.soundCheck == SoundCheck{});
  if (ui::button("Forget it")) {
    panel.session().changeSettings([](Settings& settings) { settings.microphone.soundCheck = {}; });
  }
}

void MicrophonePage::draw(Panel& panel, const ui::Box& left, const ui::Box& area) {
  if (!std::exchange(scanned_, true)) {
    panel.session().rescanDevices();
  }
  drawMicrophoneCard(panel, left);
  ui::Box middle = area.column(1, 3);
  drawHeard(panel.live(), middle.cutTop(104));
  drawSoundCheck(panel, middle);
  ui::Box right = area.column(2, 3);
  drawSpeakers(panel.live(), right.cutBottom(200));
  drawInputLatency(panel, right);
}

} // namespace sideman
