#include "devices/devices.hpp"

#include "devices/jack_client.hpp"
#include "devices/lead/link_leader.hpp"
#include "devices/rtmidi_receiver.hpp"

#include <algorithm>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kSearchInterval = 1_s;
constexpr Seconds kDozingSearchInterval = 4_s;
constexpr Seconds kDozingPollInterval = 0.7_s;

bool asksForAnotherStream(const DeviceSettings& one, const DeviceSettings& other) {
  return one.api != other.api || one.audioOutput != other.audioOutput || one.period != other.period ||
         one.extraOutputs != other.extraOutputs;
}

bool asksForAnotherInput(const DeviceSettings& one, const DeviceSettings& other) {
  return one.api != other.api || one.audioInput != other.audioInput || one.period != other.period ||
         one.inputChannels() != other.inputChannels() || one.kickChannel != other.kickChannel;
}

} // namespace

Devices::Devices(DeviceSettings settings, AudioSource& source, SessionClock& clock, MidiInbox& inbox,
                 Notify notify, KitTest isKnownKit, AudioSink* sink)
    : clock_(clock), inbox_(inbox), notify_(std::move(notify)), isKnownKit_(std::move(isKnownKit)),
      requested_(settings), settings_(std::move(settings)), midiInputs_(notify_),
      audio_(source, clock, notify_, [this] { publish(); }) {
  if (sink != nullptr) {
    input_.emplace(*sink, clock, notify_, [this] { publish(); });
  }
  poll();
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

void Devices::lead(const Passage& passage) {
  const std::scoped_lock lock{mutex_};
  if (link_) {
    link_->lead(placeOf(passage));
  }
  if (jack_) {
    jack_->tellPlace(placeOf(passage));
  }
}

/// The old one is closed once the lock is released, since that can take long.
template <typename T>
void Devices::replace(std::unique_ptr<T>& place, std::unique_ptr<T> next) {
  const std::scoped_lock lock{mutex_};
  place.swap(next);
}

void Devices::run() {
  platform::nameThread("sideman-devices");
  while (true) {
    wakeup_.wait(settings_.dozing ? kDozingPollInterval : kPollInterval);
    std::unique_lock lock{mutex_};
    if (closing_) {
      return;
    }
    const DeviceSettings previous = std::exchange(settings_, requested_);
    const bool rescan = std::exchange(rescanRequested_, false);
    lock.unlock();

    if (asksForAnotherStream(previous, settings_)) {
      audio_.close({}, jack_.get());
    }
    if (input_ && asksForAnotherInput(previous, settings_)) {
      input_->forget();
    }
    poll();
    if (rescan && mayProbe(AudioApi::Automatic, jack_.get())) {
      status_.audioOutputs = listAudioOutputs(AudioApi::Automatic);
      status_.audioInputs = listAudioInputs(AudioApi::Automatic);
      publish();
    }
  }
}

void Devices::poll() {
  tendJack();
  if (wallTime() >= nextSearch_) {
    nextSearch_ =
        wallTime() + (settings_.dozing && audio_.status().running ? kDozingSearchInterval : kSearchInterval);
    if (!jack_) {
      replace(jack_, JackClient::open(clock_, inbox_));
    }
    if (!systemMidi_) {
      systemMidi_ = RtMidiReceiver::open(MidiRoute::System, clock_, inbox_);
    }
  }
  status_.midiInputs =
      midiInputs_.update({systemMidi_.get(), jack_.get()}, settings_.midiInputs, isKnownKit_);
  publish(); // A new kit needs its profile now, and opening the audio may take a while.
  tendAudio();
  if (input_) {
    input_->tend(settings_, audio_.status().device.api, jack_.get());
  }
  tendMidiOutputs();
  tendFollowers();
  publish();
}

void Devices::tendJack() {
  if (!jack_ || jackServerAlive()) {
    return;
  }
  const std::string reason = "The JACK server has gone.";
  if (audio_.holds(AudioApi::Jack)) {
    audio_.close(reason, jack_.get());
  } else {
    notify_(true, reason);
  }
  if (input_ && input_->holds(AudioApi::Jack)) {
    input_->lose();
  }
  replace(midiOutputs_[static_cast<int>(MidiRoute::Jack)], {});
  replace(jack_, {});
}

void Devices::tendAudio() {
  audio_.tend(settings_, jack_.get());
  const AudioDevice& device = audio_.status().device;
  const auto isInUse = [&](const AudioDevice& each) {
    return each.api == device.api && each.name == device.name;
  };
  if (audio_.status().running && std::ranges::none_of(status_.audioOutputs, isInUse)) {
    status_.audioOutputs.push_back(device);
  }
}

void Devices::tendFollowers() {
  if (settings_.link != static_cast<bool>(link_)) {
    replace(link_, settings_.link ? std::make_unique<LinkLeader>(clock_) : nullptr);
  }
  status_.linkPeers = link_ ? std::optional{link_->peers()} : std::nullopt;
  status_.leadsJackTransport = jack_ && jack_->leadTransport(settings_.jackTransport, graphLatency());
}

/// A client of the JACK server that we play through is heard as late as we are.
Seconds Devices::graphLatency() const {
  return audio_.holds(AudioApi::Jack) ? audio_.status().latency : 0_s;
}

void Devices::mendMidiOutput(MidiOutput& output) {
  const std::optional<MidiPort> port = output.destination();
  if (!port ||
      (port->route == MidiRoute::Jack
           ? !jack_->cycling() || jack_->feeds(port->address)
           : patches_.isPatched(port->address, platform::MidiPatchWatch::Way::Out, MidiOutput::kPortName))) {
    return;
  }
  output.reconnect();
  if (output.destination()) {
    ++status_.midiOutputMends;
    notify_(true, "The connection to " + port->name + " was broken, and has been made again.");
  }
}

void Devices::tendMidiOutputs() {
  if (auto& output = midiOutputs_[static_cast<int>(MidiRoute::System)]; systemMidi_ && !output) {
    replace(output, MidiOutput::open(MidiRoute::System, clock_, [] { return true; }));
  }
  if (auto& output = midiOutputs_[static_cast<int>(MidiRoute::Jack)]; jack_ && jackServerAlive()) {
    if (!output) {
      replace(output,
              MidiOutput::open(MidiRoute::Jack, clock_, [jack = jack_.get()] { return jack->cycling(); }));
    }
    if (output) {
      // A message waits for the next cycle.
      output->setLatency(Seconds{0.5 * jack_->period() / jack_->rate()} + graphLatency());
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
    if (chosen && chosen == output->destination()) {
      mendMidiOutput(*output);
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
  status_.audio = audio_.status();
  status_.input = input_ ? input_->status() : InputStatus{};
  status_.lostMessages = inbox_.lost();
  auto copy = std::make_shared<const DeviceStatus>(status_);
  const std::scoped_lock lock{mutex_};
  published_ = std::move(copy);
}

} // namespace sideman
