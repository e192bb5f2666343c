// A microphone as the drummer, and what is measured of it: its sound check and its latency.

#include "files/io/file_names.hpp"
#include "files/io/folders.hpp"
#include "microphone/loopback.hpp"
#include "session/local_time.hpp"
#include "session/session_loop.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kPauseBeforeLoopback = 0.5_s;

} // namespace

void Session::Loop::hearMicrophone() {
  for (const Hit& hit : microphone_.takeStrokes()) {
    lastBusy_ = state_.time;
    if (!twins_.repeats(hit) && admitsStroke(hit.time, state_.microphone.checking.has_value())) {
      heard(jam_.receive(hit).hit, true);
    }
  }
  const MicrophoneStatus before = std::exchange(state_.microphone, microphone_.status());
  const MicrophoneStatus& now = state_.microphone;
  const bool open = state_.devices->input.running;
  if (open && now.checking && now.soundCheck != before.soundCheck) {
    const std::size_t drum = indexOf(*now.checking);
    if (const SoundCheck::Piece& piece = now.soundCheck.pieces[drum];
        piece.strokes >= SoundCheck::kStrokesWanted) {
      noteMeasurement([&](MicrophoneSettings& measured) { measured.soundCheck.pieces[drum] = piece; });
    }
  }
  if (open && now.loopback.stage == LoopbackStatus::Stage::Done &&
      now.loopback.stage != before.loopback.stage) {
    noteMeasurement([&](MicrophoneSettings& measured) {
      measured.latencyMs =
          std::clamp(std::round(now.loopback.latency / 1_ms), MicrophoneSettings::kLeastLatencyMs,
                     MicrophoneSettings::kMostLatencyMs);
      measured.echoMs = measured.latencyMs + applied_.devices.extraLatencyMs;
    });
  }
}

void Session::Loop::noteMeasurement(const std::function<void(MicrophoneSettings&)>& change) {
  changeNow([&](Settings& changed) {
    changed.microphone = changed.microphone.of(state_.devices->input.device.name);
    change(changed.microphone);
  });
}

void Session::Loop::checkSound(std::optional<Drum> drum) {
  if (drum && !state_.microphone.checking) {
    stopPlayback();
    jam_.restart();
  }
  microphone_.checkSound(drum);
}

void Session::Loop::measureInputLatency() {
  if (!state_.devices->audio.running || !state_.devices->input.running) {
    throw Error("The input's latency can be measured only while the microphone and the sound are both on.");
  }
  stopPlayback();
  cancelCalibration();
  jam_.restart();
  const Seconds start = state_.time + std::max(state_.devices->audio.latency, 0_s) + kPauseBeforeLoopback;
  source_.preview(std::make_shared<const Audio>(Loopback::sound(source_.rate())), start);
  microphone_.measureLatency(start);
}

void Session::Loop::recordMicrophone(bool on) {
  if (!on) {
    microphone_.stopRecording();
  } else if (!microphone_.status().recording) {
    microphone_.finishRecording(); // So that the last file's name is taken.
    microphone_.record(unusedPath(userDataFolder() / "recordings", localTimeName(), ".flac"),
                       [this](bool trouble, std::string text) { notify(trouble, std::move(text)); });
    notify(false, "The microphone's sound is being recorded.");
  }
}

} // namespace sideman
