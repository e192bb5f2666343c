#include "devices/jack_client.hpp"

#include <jack/jack.h>
#include <jack/midiport.h>
#include <jack/transport.h>

#include <algorithm>
#include <cerrno>

namespace sideman {
namespace {

constexpr int kOwnJackInput = static_cast<int>(MidiRoute::Jack);

/// Up to this, a late cycle is an xrun that all clients share. A server that stood still for longer, or to
/// change its period, did not stop the drummer, so the clock keeps the time that passed.
constexpr Seconds kLongestSlip = 1_s;
/// A count of frames that skips further ahead of the clock is another device's: PipeWire has changed drivers.
constexpr Seconds kLongestLeap = 20_ms;
constexpr Seconds kLongestCycle = 0.5_s;

/// jackd calls a device's port "system:midi_capture_1", and keeps the device's name in an alias.
std::string describeJackPort(const jack_port_t* port) {
  std::string address = jack_port_name(port);
  if (!address.starts_with("system:") && !address.starts_with("system_midi:")) {
    return address;
  }
  const std::vector<std::string> aliases = aliasesOf(port);
  return aliases.empty() ? address : aliases.back() + " (" + jack_port_short_name(port) + ")";
}

} // namespace

std::unique_ptr<JackClient> JackClient::open(SessionClock& clock, MidiInbox& inbox) {
  JackHandle handle = openJackHandle("-in");
  if (!handle) {
    return nullptr;
  }
  std::unique_ptr<JackClient> jack{new JackClient{std::move(handle), clock, inbox}};
  if (jack->portOf(kOwnJackInput) == nullptr ||
      !startCycles<&JackClient::onCycle>(jack->client_.get(), *jack)) {
    return nullptr;
  }
  return jack;
}

JackClient::JackClient(JackHandle client, SessionClock& clock, MidiInbox& inbox)
    : clock_(clock), inbox_(inbox), client_(std::move(client)) {}

JackClient::~JackClient() {
  gate_.shut();
  if (master_ && jackServerAlive()) {
    timebase_.roll(client_.get(), {}, {});
  }
}

bool JackClient::cycling() const {
  return jackServerAlive() && wallTime() - Seconds{lastCycleWallTime_} < kLongestCycle;
}

int JackClient::period() const {
  return static_cast<int>(jack_get_buffer_size(client_.get()));
}

int JackClient::rate() const {
  return static_cast<int>(jack_get_sample_rate(client_.get()));
}

Seconds JackClient::timeAt(const Cycle& cycle, jack_nframes_t frame) {
  const auto frames = static_cast<std::int32_t>(frame - cycle.frame); // The count wraps after about a day.
  return cycle.time + Seconds{static_cast<double>(frames) / cycle.rate};
}

Seconds JackClient::timeOfFrame(jack_nframes_t frame, Asker asker) noexcept {
  // This cycle or the last: the clients run in either order.
  const Cycle& cycle = cyclesForAudio_[static_cast<std::size_t>(asker)].read();
  const bool sameCount = cycle.frames > 0 && frame - cycle.frame < cycle.rate;
  return sameCount ? timeAt(cycle, frame) : clock_.now();
}

void JackClient::timeCycle(jack_nframes_t frames) {
  Cycle cycle{jack_last_frame_time(client_.get()), {}, frames, jack_get_sample_rate(client_.get())};
  const Seconds sinceStart{static_cast<double>(jack_frames_since_cycle_start(client_.get())) / cycle.rate};
  cycle.time = clock_.now() - sinceStart;
  if (leading_ && cycle_.frames == frames && cycle_.rate == cycle.rate) {
    const Seconds byFrames = timeAt(cycle_, cycle.frame);
    const Seconds period{static_cast<double>(frames) / cycle.rate};
    const bool sameCount =
        cycle.frame == cycle_.frame + frames ||
        (byFrames > cycle_.time && byFrames < cycle.time + sinceStart + period + kLongestLeap);
    if (sameCount && abs(byFrames - cycle.time) < kLongestSlip) {
      cycle.time = byFrames;
      clock_.steer(byFrames + sinceStart);
    }
  }
  cycle_ = cycle;
  for (TripleBuffer<Cycle>& copy : cyclesForAudio_) {
    copy.write(cycle_);
  }
  lastCycleWallTime_ = wallTime().value;
}

Seconds JackClient::nextCycleHeardAt() const {
  return timeAt(cycle_, cycle_.frame + cycle_.frames) + Seconds{transportLatency_};
}

bool JackClient::leadTransport(bool lead, Seconds latency) {
  transportLatency_ = latency.value;
  if (lead == master_ || !cycling()) {
    return master_;
  }
  const auto onPosition = [](jack_transport_state_t, jack_nframes_t, jack_position_t* position, int,
                             void* self) {
    auto& jack = *static_cast<JackClient*>(self);
    jack.gate_.pass([&] { jack.timebase_.describe(jack.nextCycleHeardAt(), *position); });
  };
  if (!lead) {
    jack_release_timebase(client_.get());
  }
  master_ = lead && jack_set_timebase_callback(client_.get(), 0, onPosition, this) == 0;
  return master_;
}

void JackClient::onCycle(jack_nframes_t frames) {
  gate_.pass([&] { process(frames); });
}

void JackClient::process(jack_nframes_t frames) {
  timeCycle(frames);
  timebase_.roll(client_.get(), master_ ? places_.read() : BandPlace{}, nextCycleHeardAt());
  for (int input = 0; input < kDeviceInputs; ++input) {
    jack_port_t* port = inputs_[input].port;
    if (port == nullptr) {
      continue;
    }
    void* buffer = jack_port_get_buffer(port, frames);
    const jack_nframes_t first = cycle_.frame - inputs_[input].latency;
    jack_midi_event_t event;
    for (std::uint32_t index = 0; index < jack_midi_get_event_count(buffer); ++index) {
      if (jack_midi_event_get(&event, buffer, index) == 0) {
        inbox_.deliver(input, timeAt(cycle_, first + event.time), {event.buffer, event.size});
      }
    }
  }
}

jack_port_t* JackClient::portOf(int input) {
  if (inputs_[input].port == nullptr) {
    const std::string name =
        input == kOwnJackInput ? "drums" : "found-" + std::to_string(input - kFirstKitInput + 1);
    inputs_[input].port =
        jack_port_register(client_.get(), name.c_str(), JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
  }
  return inputs_[input].port;
}

std::string JackClient::ownPort() const {
  return jack_port_name(inputs_[kOwnJackInput].port);
}

std::vector<MidiPort> JackClient::sources() {
  std::vector<MidiPort> found;
  for (const std::string& name :
       takeJackNames(jack_get_ports(client_.get(), nullptr, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput))) {
    const jack_port_t* port = jack_port_by_name(client_.get(), name.c_str());
    if (port != nullptr && !isOwnPort(describeJackPort(port))) {
      found.push_back({MidiRoute::Jack, name, stablePortName(describeJackPort(port)),
                       (jack_port_flags(port) & JackPortIsPhysical) != 0});
    }
  }

  // Patchbays change our connections at any time, so this regular call also keeps the latencies fresh.
  for (Input& input : inputs_) {
    if (input.port != nullptr) {
      jack_latency_range_t range{};
      jack_port_get_latency_range(input.port, JackCaptureLatency, &range);
      input.latency = range.min;
    }
  }
  return found;
}

bool JackClient::connect(int input, const MidiPort& source) {
  const jack_port_t* port = portOf(input);
  if (port == nullptr) {
    return false;
  }
  if (jack_port_connected_to(port, source.address.c_str()) != 0) {
    return true;
  }
  const int result = jack_connect(client_.get(), source.address.c_str(), jack_port_name(port));
  return result == 0 || result == EEXIST;
}

bool JackClient::holds(int input, const MidiPort& source) {
  return jack_port_connected_to(inputs_[input].port, source.address.c_str()) != 0;
}

bool JackClient::feeds(const std::string& address) const {
  const jack_port_t* port = jack_port_by_name(client_.get(), address.c_str());
  return port != nullptr &&
         std::ranges::any_of(takeJackNames(jack_port_get_all_connections(client_.get(), port)), isOwnPort);
}

void JackClient::disconnect(int input) {
  if (jackServerAlive() && inputs_[input].port != nullptr) {
    jack_port_disconnect(client_.get(), inputs_[input].port);
  }
}

} // namespace sideman
