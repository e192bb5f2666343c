#include "session/session_loop.hpp"

#include "files/drummer/take_file.hpp"
#include "files/io/text.hpp"
#include "files/models/drummer_model_file.hpp"
#include "jam/heard_drummer.hpp"
#include "session/input_profiles.hpp"
#include "session/local_time.hpp"

#include <algorithm>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kTurnInterval = 2_ms; ///< A note wakes the loop at once. This is for silence and MIDI out.
constexpr Seconds kRestingTurnInterval = 80_ms; ///< Once nothing has happened for kRestAfter.
constexpr Seconds kDozingTurnInterval = 0.5_s;
constexpr Seconds kRestAfter = 3_s;
constexpr Seconds kPublishInterval = 8_ms;
constexpr std::size_t kNoticesKept = 50;

SessionView firstView(const SessionSetup& setup) {
  SessionView view;
  view.library = setup.library
                     ? setup.library
                     : std::make_shared<const SessionLibrary>(loadSessionLibrary(setup.settings, {}));
  view.devices = std::make_shared<const DeviceStatus>();
  view.notices = std::make_shared<const std::vector<Notice>>();
  return view;
}

Settings inForce(Settings settings) {
  if (!settings.devices.audioInput.empty()) {
    settings.jam.follow = forHeardDrummer(settings.jam.follow);
  }
  return settings;
}

DeviceSettings deviceSettingsOf(const Settings& settings) {
  DeviceSettings devices = settings.devices;
  devices.extraOutputs = settings.jam.band.ears == Ears::ExtraOutputs;
  return devices;
}

} // namespace

Session::Loop::Loop(SessionSetup setup)
    : settings(setup.settings, setup.settingsFile), state_(firstView(setup)),
      applied_(inForce(setup.settings)), jam_(loadDrummerModel(), state_.library->patterns, applied_.jam),
      source_(jam_, microphone_, controlMutex_, std::move(setup.monitor)),
      recorder_(takesFolder(), localTimeName), unattended_(setup.unattended),
      firstObserver_(observers.add(std::move(setup.observer))), published_(state_) {
  jam_.band().setRepertoire(state_.library->repertoire);
  assignProfiles();
  for (const Warnings& warnings : {state_.library->warnings, recoverTakes(takesFolder())}) {
    for (const std::string& warning : warnings) {
      notify(true, warning);
    }
  }

  const Notify notifier = [this](bool trouble, std::string text) { notify(trouble, std::move(text)); };
  const auto onLibrary = [this](const std::shared_ptr<const SessionLibrary>& library) {
    post([this, library] { adoptLibrary(library); });
  };
  const auto kitTest = [this](const std::string& name) {
    return isKnownKit(name, settings.get().devices, view().library->kits);
  };
  keeper_.emplace(settings, state_.library, FileKeeper::Deliveries{onLibrary, notifier});
  microphone_.configure(applied_.microphone);
  devices_.emplace(deviceSettingsOf(applied_), source_, clock, inbox_, notifier, kitTest, &microphone_);
  gig_.configure(applied_.stage);
  turn();
  thread_ = std::thread{[this] { run(); }};
}

void Session::Loop::close() {
  {
    const std::scoped_lock lock{mutex_};
    closing_ = true;
  }
  inbox_.wakeup().post();
  thread_.join();
  if (std::string lost = recorder_.close(); !lost.empty()) {
    notify(true, std::move(lost));
  }
  keeper_.reset();
  devices_.reset();
  microphone_.finishRecording();
  runTasks(); // The last notices.
}

void Session::Loop::post(std::function<void()> task) {
  const std::scoped_lock lock{mutex_};
  if (!closing_) {
    tasks_.push_back(std::move(task));
    inbox_.wakeup().post();
  }
}

void Session::Loop::notify(bool trouble, std::string text) {
  const std::scoped_lock lock{mutex_};
  tasks_.emplace_back([this, trouble, said = std::move(text)] { addNotice(trouble, said); });
}

SessionView Session::Loop::view() const {
  const std::scoped_lock lock{mutex_};
  return published_;
}

void Session::Loop::run() {
  platform::nameThread("sideman-events");
  for (bool last = false; !last;) {
    inbox_.wakeup().wait(dozing_                                ? kDozingTurnInterval
                         : state_.time - lastBusy_ > kRestAfter ? kRestingTurnInterval
                                                                : kTurnInterval);
    {
      const std::scoped_lock lock{mutex_};
      last = closing_;
    }
    turn();
  }
}

void Session::Loop::turn() {
  const std::scoped_lock lock{controlMutex_};
  state_.time = std::max(state_.time, clock.now());
  const bool acted = runTasks();
  inbox_.collect(messages_);
  guarded([this] { noteDevices(); });
  for (const MidiMessage& message : messages_) {
    guarded([&] { receive(message); });
  }
  guarded([this] {
    hearMicrophone();
    workControls();
    advanceReplay();
    advancePlayback();
    if (!replay_) {
      gig_.tick();
    }
    advanceCalibration();
    jam_.tick(state_.time);
    if (jam_.songStatus().state == SongState::Playing) {
      recorder_.keepOpen(state_.time);
    }
    recorder_.tick(state_.time);
    source_.keepTime(state_.time);
    drainJam();
    observers.tell(&SessionObserver::tick, state_.time, jam_);
  });
  if (acted || !messages_.empty() || playback_ || calibration_ || jam_.estimate().lock != Lock::Idle ||
      state_.passage.moving()) {
    lastBusy_ = state_.time;
  }
  // The band comes in only after some strokes, and by then the output is awake. Drum sounds could not wait.
  const bool dozing = unattended_ && state_.time - lastBusy_ > kRestAfter && !applied_.jam.band.drumSounds &&
                      applied_.devices.audioInput.empty();
  if (std::exchange(dozing_, dozing) != dozing) {
    source_.doze(dozing);
    configureDevices();
  }
  if (acted || lastPublished_ == 0_s || state_.time - lastPublished_ >= kPublishInterval) {
    publish();
  }
}

void Session::Loop::configureDevices() {
  DeviceSettings devices = deviceSettingsOf(applied_);
  devices.dozing = dozing_;
  devices_->configure(devices);
}

bool Session::Loop::runTasks() {
  std::vector<std::function<void()>> tasks;
  {
    const std::scoped_lock lock{mutex_};
    tasks.swap(tasks_);
  }
  for (const std::function<void()>& task : tasks) {
    guarded(task);
  }
  return !tasks.empty();
}

/// The jam goes on, whatever a task or an observer throws.
void Session::Loop::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    if (state_.notices->empty() || state_.notices->back().text != plainText(error.what())) {
      notify(true, error.what());
    }
  }
}

void Session::Loop::addNotice(bool trouble, const std::string& text) {
  std::vector<Notice> notices = *state_.notices;
  const Seconds time = notices.empty() ? state_.time : std::max(state_.time, notices.back().time + 0.001_ms);
  notices.push_back({time, trouble, plainText(text)});
  if (notices.size() > kNoticesKept) {
    notices.erase(notices.begin());
  }
  state_.notices = std::make_shared<const std::vector<Notice>>(std::move(notices));
  observers.tell(&SessionObserver::notice, state_.notices->back());
}

void Session::Loop::applySettings() {
  const Settings before = std::exchange(applied_, inForce(settings.get()));
  if (applied_.jam != before.jam && replay_) {
    JamSettings lent = jam_.settings();
    lent.band.volume = applied_.jam.band.volume;
    lent.follow.sigma2 = applied_.jam.follow.sigma2;
    lent.follow.alpha = applied_.jam.follow.alpha;
    jam_.configure(lent);
  } else if (applied_.jam != before.jam) {
    jam_.configure(applied_.jam);
    noteSettingsInTake();
  }
  configureDevices();
  microphone_.configure(applied_.microphone);
  gig_.configure(applied_.stage);
  if (needsReloading(before, applied_, *state_.library)) {
    keeper_->reloadLibrary();
  }
  if (applied_.jam.kit != before.jam.kit || applied_.devices.inputKits != before.devices.inputKits) {
    assignProfiles();
  }
}

void Session::Loop::adoptLibrary(std::shared_ptr<const SessionLibrary> library) {
  if (library->patterns != state_.library->patterns) {
    jam_.setLibrary(library->patterns);
  }
  state_.library = std::move(library);
  assignProfiles();
  jam_.band().setRepertoire(state_.library->repertoire);
}

void Session::Loop::noteDevices() {
  const std::shared_ptr<const DeviceStatus> before = std::exchange(state_.devices, devices_->status());
  if (state_.devices->midiOutput != before->midiOutput ||
      state_.devices->midiOutputMends != before->midiOutputMends) {
    jam_.band().greetReceiver();
  }
  if (state_.devices != before && state_.devices->midiInputs != before->midiInputs) {
    assignProfiles();
  }
}

void Session::Loop::assignProfiles() {
  Warnings warnings;
  std::vector<KitProfile> profiles =
      profilesOf(state_.devices->midiInputs, applied_, state_.library->kits, warnings);
  for (std::size_t input = 0; input < profiles.size(); ++input) {
    jam_.kit().setProfile(static_cast<std::uint8_t>(input), profiles[input]);
  }
  state_.kit.profiles = std::make_shared<const std::vector<KitProfile>>(std::move(profiles));
  if (std::exchange(profileWarnings_, warnings) != warnings) {
    for (const std::string& warning : warnings) {
      notify(true, warning);
    }
  }
}

void Session::Loop::drainJam() {
  devices_->lead(jam_.passage());
  while (const std::optional<MidiMessage> message = jam_.band().takeMidi()) {
    jam_.kit().sent(*message);
    devices_->send(*message);
  }
  while (const std::optional<BeatMark> beat = jam_.takeBeat()) {
    observers.tell(&SessionObserver::beat, *beat);
  }
}

void Session::Loop::publish() {
  lastPublished_ = state_.time;
  state_.estimate = jam_.estimate();
  state_.passage = jam_.passage();
  state_.band = jam_.band().status();
  state_.gig = gig_.status();
  state_.kit.activity = jam_.kit().activity();
  state_.follow = jam_.settings().follow;
  state_.playback = playback_ ? playback_->status() : PlaybackStatus{};
  state_.previewing = source_.previewing() && !calibration_;
  state_.loading = keeper_->busy();
  state_.settingsTrouble = keeper_->settingsTrouble();
  const TakeRecorder::Status recorder = std::exchange(state_.recorder, recorder_.status());
  if (state_.recorder.trouble != recorder.trouble && !state_.recorder.trouble.empty()) {
    notify(true, state_.recorder.trouble);
  }
  SessionView copy = state_;
  const std::scoped_lock lock{mutex_};
  std::swap(published_, copy);
}

} // namespace sideman
