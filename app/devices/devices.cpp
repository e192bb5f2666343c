#include "devices/devices.hpp"

#include "devices/jack_client.hpp"
#include "devices/rtmidi_receiver.hpp"
#include "music/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kPollInterval = 0.2_s;
constexpr Seconds kAudioRetryInterval = 0.5_s;
constexpr Seconds kShortestGoodStream = 2_s;
constexpr Seconds kLongestPause = 16_s;

bool asksForAnotherStream(const DeviceSettings& one, const DeviceSettings& other) {
  return one.api != other.api || one.audioOutput != other.audioOutput || one.period != other.period;
}

std::string describeOutput(const AudioStatus& audio) {
  return fmt::format("Playing through {} ({}): {} Hz, {} frames a period.", audio.device.name,
                     titleOf(audio.device.api), audio.device.rate, audio.period);
}

} // namespace

Devices::Devices(DeviceSettings settings, AudioSource& source, SessionClock& clock, MidiInbox& inbox,
                 Notify notify, KitTest isKnownKit)
    : source_(source), clock_(clock), inbox_(inbox), notify_(std::move(notify)),
      isKnownKit_(std::move(isKnownKit)), requested_(settings), settings_(std::move(settings)),
      midiInputs_(notify_) {
  poll();
  started_ = true;
  thread_ = std::thread{[this] { run(); }};
}

Devices::~Devices() {
  {
    const std::scoped_lock lock{mutex_};
    closing_ = true;
  }
  wakeup_.post();
  thread_.join();
}

void Devices::configure(const DeviceSettings& settings) {
  const std::scoped_lock lock{mutex_};
  if (settings != requested_) {
    requested_ = settings;
    wakeup_.post();
  }
}

void Devices::rescan() {
  const std::scoped_lock lock{mutex_};
  rescanRequested_ = true;
  wakeup_.post();
}

std::shared_ptr<const DeviceStatus> Devices::status() const {
  const std::scoped_lock lock{mutex_};
  return published_;
}

void Devices::send(const MidiMessage& message) {
  const std::scoped_lock lock{mutex_};
  for (const std::unique_ptr<MidiOutput>& output : midiOutputs_) {
    if (output) {
      output->send(message);
    }
  }
}

void Devices::run() {
  platform::nameThread("sideman-devices");
  while (true) {
    wakeup_.wait(kPollInterval);
    std::unique_lock lock{mutex_};
    if (closing_) {
      return;
    }
    const DeviceSettings previous = std::exchange(settings_, requested_);
    const bool rescan = std::exchange(rescanRequested_, false);
    lock.unlock();

    if (asksForAnotherStream(previous, settings_)) {
      closeAudio({});
    }
    poll();
    if (rescan && mayProbe(AudioApi::Automatic)) {
      status_.audioOutputs = listAudioOutputs(AudioApi::Automatic);
      publish();
    }
  }
}

void Devices::poll() {
  tendJack();
  if (!systemMidi_) {
    systemMidi_ = RtMidiReceiver::open(MidiRoute::System, clock_, inbox_);
  }
  status_.midiInputs =
      midiInputs_.update({systemMidi_.get(), jack_.get()}, settings_.midiInputs, isKnownKit_);
  publish(); // A new kit needs its profile now, and opening the audio may take a while.
  tendAudio();
  tendMidiOutputs();
  publish();
}

void Devices::tendJack() {
  if (jack_ && !jack_->alive()) {
    const std::string reason = "The JACK server has gone.";
    if (audio_ && status_.audio.device.api == AudioApi::Jack) {
      closeAudio(reason);
    } else {
      notify_(true, reason);
    }
    setMidiOutput(MidiRoute::Jack, nullptr);
    jack_.reset();
  }
  if (!jack_) {
    jack_ = JackClient::open(clock_, inbox_);
  }
}

void Devices::tendAudio() {
  if (const std::optional<std::string> failure = audio_ ? audio_->failure() : std::nullopt) {
    const bool shortLived = wallTime() - audioOpenedAt_ < kShortestGoodStream;
    closeAudio(*failure);
    nextAudioAttempt_ = wallTime() + (shortLived ? pauseAfterFailure_ : 0_s);
    pauseAfterFailure_ =
        shortLived ? std::clamp(pauseAfterFailure_ * 2, kAudioRetryInterval, kLongestPause) : 0_s;
  } else if (!audio_ && wallTime() >= nextAudioAttempt_ && mayProbe(lostApi_.value_or(settings_.api))) {
    openAudio();
    nextAudioAttempt_ = wallTime() + kAudioRetryInterval;
  }
  if (!audio_) {
    return;
  }
  audio_->setExtraLatency(Seconds{settings_.extraLatencyMs / 1000});
  status_.audio = audio_->status();
  status_.audio.xruns += earlierXruns_;
  if (status_.audio.priority == Priority::Refused && !std::exchange(priorityReported_, true)) {
    notify_(true, "Real-time priority was refused, so the sound may break up when the machine is busy. "
                  "\"sideman doctor\" says how to allow it.");
  }
}

/// Looking for devices opens a JACK client. That would hang on a frozen server, and free ours after a dead
/// one.
bool Devices::mayProbe(AudioApi api) const {
  return !jack_ || jack_->cycling() || api == AudioApi::Pulse || api == AudioApi::Alsa;
}

void Devices::openAudio() {
  const AudioApi api = lostApi_.value_or(settings_.api);
  std::optional<AudioDevice> device = findAudioOutput(api, settings_.audioOutput);
  // A chosen output that was unplugged is waited for. One that was never there should not silence the band.
  const bool substitute = !device && !lostApi_ && !settings_.audioOutput.empty();
  if (substitute) {
    device = findAudioOutput(api, {});
  }
  if (!device || (device->api == AudioApi::Jack && !(jack_ && jack_->alive()))) {
    reportAudioProblem(api == AudioApi::Automatic
                           ? "There is no sound device."
                           : fmt::format("{} is not running, or has no output.", titleOf(api)));
    return;
  }
  try {
    audio_ = std::make_unique<AudioOutput>(*device, settings_, source_, clock_, jack_.get());
  } catch (const Error& error) {
    reportAudioProblem(
        fmt::format("Cannot open {} ({}): {}", device->name, titleOf(device->api), error.what()));
    return;
  }
  if (jack_) {
    jack_->leadClock(device->api == AudioApi::Jack);
  }
  if (substitute) {
    notify_(true, fmt::format("There is no audio output \"{}\".", settings_.audioOutput));
  }
  notify_(false, describeOutput(audio_->status()));
  lostApi_.reset();
  audioOpenedAt_ = wallTime();
  if (std::ranges::find(status_.audioOutputs, *device) == status_.audioOutputs.end()) {
    status_.audioOutputs.push_back(*device);
  }
}

/// Stays quiet about a failure at the start, which the owner finds in the status, and about each new try.
void Devices::reportAudioProblem(const std::string& problem) {
  if (!lostApi_ && std::exchange(status_.audio.problem, problem) != problem && started_) {
    notify_(true, problem);
  }
}

/// An empty reason means that the user chose another output.
void Devices::closeAudio(const std::string& reason) {
  lostApi_.reset();
  if (!reason.empty()) {
    lostApi_ = status_.audio.device.api;
    notify_(true, reason + " Sideman keeps following, and plays again as soon as it can.");
  }
  earlierXruns_ = status_.audio.xruns;
  status_.audio.running = false;
  status_.audio.problem = reason;
  nextAudioAttempt_ = {};
  publish();
  audio_.reset();
  if (jack_) {
    jack_->leadClock(false);
  }
}

void Devices::setMidiOutput(MidiRoute route, std::unique_ptr<MidiOutput> output) {
  const std::scoped_lock lock{mutex_}; // Released before `output`, now the old one, is closed.
  midiOutputs_[static_cast<int>(route)].swap(output);
}

void Devices::tendMidiOutputs() {
  if (systemMidi_ && !midiOutputs_[static_cast<int>(MidiRoute::System)]) {
    setMidiOutput(MidiRoute::System, MidiOutput::open(MidiRoute::System, clock_, [] { return true; }));
  }
  if (jack_ && jack_->alive()) {
    const std::unique_ptr<MidiOutput>& output = midiOutputs_[static_cast<int>(MidiRoute::Jack)];
    if (!output) {
      setMidiOutput(MidiRoute::Jack, MidiOutput::open(MidiRoute::Jack, clock_,
                                                      [jack = jack_.get()] { return jack->cycling(); }));
    }
    if (output) {
      // A message waits for the next cycle, and a synth in the graph then has the latency that we have.
      const bool sharesGraph = audio_ && status_.audio.device.api == AudioApi::Jack;
      output->setLatency(Seconds{0.5 * jack_->period() / jack_->rate()} +
                         (sharesGraph ? status_.audio.latency : 0_s));
    }
  }

  const std::string previous = std::exchange(status_.midiOutput, {});
  status_.midiOutputs.clear();
  for (const std::unique_ptr<MidiOutput>& output : midiOutputs_) {
    if (!output) {
      continue;
    }
    std::optional<MidiPort> chosen;
    for (const MidiPort& port : output->destinations()) {
      status_.midiOutputs.push_back(port.name);
      if (status_.midiOutput.empty() && !chosen && nameMatches(port.name, settings_.midiOutput)) {
        chosen = port;
      }
    }
    if (output->connect(chosen) && chosen) {
      status_.midiOutput = chosen->name;
    }
  }
  if (status_.midiOutput != previous && !status_.midiOutput.empty()) {
    notify_(false, "Sending MIDI to " + status_.midiOutput + ".");
  } else if (status_.midiOutput != previous && nameMatches(previous, settings_.midiOutput)) {
    notify_(true, previous + " has gone. It will be reconnected as soon as it is back.");
  }
}

void Devices::publish() {
  status_.lostMessages = inbox_.lost();
  auto copy = std::make_shared<const DeviceStatus>(status_);
  const std::scoped_lock lock{mutex_};
  published_ = std::move(copy);
}

} // namespace sideman
