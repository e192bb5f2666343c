#include "session/session.hpp"

#include "files/io/folders.hpp"
#include "music/resample.hpp"
#include "session/session_loop.hpp"

#include <cmath>

namespace sideman {

Session::Session(SessionSetup setup) : loop_(std::make_unique<Loop>(std::move(setup))) {}

Session::~Session() {
  loop_->close(); // While `loop_` still holds: observers may call this Session until the end.
}

Seconds Session::now() const {
  return loop_->clock.now();
}

SessionView Session::view() const {
  return loop_->view();
}

void Session::post(std::function<void(Jam&)> task) {
  loop_->post([this, work = std::move(task)] { work(loop_->jam()); });
}

SessionHandle Session::observe(SessionObserver observer) {
  return loop_->observers.add(std::move(observer));
}

SessionHandle Session::divertMidi() {
  ++loop_->diversions;
  return {this, [this](void*) { --loop_->diversions; }};
}

Settings Session::settings() const {
  return loop_->settings.get();
}

void Session::changeSettings(const std::function<void(Settings&)>& change) {
  if (loop_->settings.change(change)) {
    loop_->post([this] { loop_->applySettings(); });
  }
}

void Session::control(Control control) {
  post([control, time = now()](Jam& jam) { jam.control(control, time); });
}

void Session::pad(Drum drum, int velocity) {
  loop_->post([this, hit = Hit{now(), drum, velocity}] { loop_->strikePad(hit); });
}

void Session::playTake(std::vector<Hit> hits, std::string name, bool audible) {
  loop_->post([this, take = std::move(hits), title = std::move(name), audible]() mutable {
    loop_->startPlayback(Drummer::Take, std::move(title), std::move(take), audible);
  });
}

void Session::playTake(std::vector<Hit> hits, std::string name, const Replay& replay, bool audible) {
  loop_->post([this, take = std::move(hits), title = std::move(name), replay, audible]() mutable {
    loop_->startReplay(std::move(title), std::move(take), replay, audible);
  });
}

void Session::chooseSong(SongSource source, std::shared_ptr<const Song> song) {
  loop_->post(
      [this, from = std::move(source), chosen = std::move(song)] { loop_->gig().choose(from, chosen); });
}

void Session::reloadSet(bool songsToo) {
  loop_->post([this, songsToo] { loop_->gig().reload(songsToo); });
}

void Session::beginTake(TakeKind kind) {
  loop_->post([this, kind] { loop_->beginTake(kind); });
}

void Session::playDemo() {
  loop_->post([this] { loop_->startDemo(); });
}

void Session::stopPlayback() {
  loop_->post([this] { loop_->stopPlayback(); });
}

void Session::preview(const Audio& audio) {
  if (audio.frames() == 0) {
    stopPreview();
    return;
  }
  auto sound = std::make_shared<Audio>(asStereo(resampled(audio, loop_->rate())));
  const auto gain = static_cast<float>(std::pow(10, std::min(settings().jam.band.volume, 0.0) / 20));
  for (std::vector<float>& channel : sound->channels) {
    for (float& sample : channel) {
      sample *= gain;
    }
  }
  loop_->post([this, sound] { loop_->preview(sound); });
}

void Session::stopPreview() {
  loop_->post([this] { loop_->preview(nullptr); });
}

void Session::reloadLibrary() {
  loop_->post([this] { loop_->reloadLibrary(); });
}

void Session::rescanDevices() {
  loop_->post([this] { loop_->rescanDevices(); });
}

void Session::startCalibration() {
  loop_->post([this] { loop_->startCalibration(); });
}

void Session::cancelCalibration() {
  loop_->post([this] { loop_->cancelCalibration(); });
}

void Session::checkSound(std::optional<Drum> drum) {
  loop_->post([this, drum] { loop_->checkSound(drum); });
}

void Session::measureInputLatency() {
  loop_->post([this] { loop_->measureInputLatency(); });
}

void Session::recordMicrophone(bool on) {
  loop_->post([this, on] { loop_->recordMicrophone(on); });
}

std::filesystem::path Session::takesFolder() {
  return userDataFolder() / "takes";
}

void Session::endTake() {
  loop_->post([this] { loop_->endTake(); });
}

void Session::notify(bool trouble, std::string text) {
  loop_->notify(trouble, std::move(text));
}

} // namespace sideman
