#include "devices/streams/jack_ports.hpp"

#include "devices/midi_ports.hpp"
#include "devices/platform.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <array>
#include <atomic>

namespace sideman {
namespace {

std::atomic<int> openJackHandles = 0;
std::atomic<bool> jackShutDown = false;

/// With no output left, PipeWire makes one up, which plays to nobody.
bool isDummyPort(const jack_port_t* port) {
  const auto isDummy = [](const std::string& alias) { return alias.starts_with("auto_null:"); };
  return std::ranges::any_of(aliasesOf(port), isDummy) ||
         std::string_view{jack_port_name(port)}.starts_with("Dummy Output:");
}

/// A sink's monitor ports are left out, since they share their client's name with the card's microphone.
std::vector<JackDevice> jackDevices(jack_client_t* client, JackPortFlags direction, const char* realPorts) {
  std::vector<JackDevice> devices;
  for (const std::string& address :
       takeJackNames(jack_get_ports(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, direction))) {
    const jack_port_t* port = jack_port_by_name(client, address.c_str());
    const std::string owner = address.substr(0, address.find(':'));
    if (port == nullptr || isOwnPort(address) || isDummyPort(port) ||
        address.starts_with(owner + ":monitor_")) {
      continue;
    }
    auto found = std::ranges::find(devices, owner, [](const JackDevice& each) { return each.device.name; });
    if (found == devices.end()) {
      found =
          devices.insert(found, {{AudioApi::Jack, owner, static_cast<int>(jack_get_sample_rate(client))}});
    }
    found->ports.push_back(address);
    found->device.channels = static_cast<int>(found->ports.size());
    found->real = found->real || (jack_port_flags(port) & JackPortIsPhysical) != 0 ||
                  address.starts_with(owner + realPorts);
  }
  if (const auto first = std::ranges::find_if(devices, &JackDevice::real); first != devices.end()) {
    first->device.isDefault = true;
  }
  return devices;
}

} // namespace

void JackCloser::operator()(jack_client_t* client) const {
  jack_client_close(client);
  if (--openJackHandles == 0) {
    jackShutDown = false;
  }
}

JackHandle openJackHandle(std::string_view suffix) {
  platform::tameSoundLibraries();
  const std::string name = std::string{kClientName} + std::string{suffix};
  JackHandle client{jackShutDown ? nullptr : jack_client_open(name.c_str(), JackNoStartServer, nullptr)};
  if (client) {
    ++openJackHandles;
    jack_on_shutdown(
        client.get(), [](void*) { jackShutDown = true; }, nullptr);
  }
  return client;
}

bool jackServerAlive() {
  return !jackShutDown;
}

std::vector<jack_port_t*> registerAudioPorts(jack_client_t* client, JackPortFlags direction,
                                             std::size_t count) {
  std::vector<jack_port_t*> ports;
  while (ports.size() < count) {
    const std::string name =
        (direction == JackPortIsInput ? "inport " : "outport ") + std::to_string(ports.size());
    ports.push_back(jack_port_register(client, name.c_str(), JACK_DEFAULT_AUDIO_TYPE, direction, 0));
    if (ports.back() == nullptr) {
      throw Error("the server has no room for more ports");
    }
  }
  return ports;
}

std::vector<std::string> takeJackNames(const char** names) {
  std::vector<std::string> copies;
  for (const char** name = names; name != nullptr && *name != nullptr; ++name) {
    copies.emplace_back(*name);
  }
  jack_free(static_cast<void*>(names));
  return copies;
}

std::vector<std::string> aliasesOf(const jack_port_t* port) {
  std::string first(jack_port_name_size(), '\0');
  std::string second = first;
  const std::array<char*, 2> aliases{first.data(), second.data()};
  const int count = jack_port_get_aliases(port, aliases.data());
  return {aliases.begin(), aliases.begin() + std::max(count, 0)};
}

std::vector<JackDevice> jackSinks(jack_client_t* client) {
  std::vector<JackDevice> sinks = jackDevices(client, JackPortIsInput, ":playback_");
  std::erase_if(sinks, [](const JackDevice& sink) { return sink.ports.size() < 2 && !sink.real; });
  return sinks;
}

std::vector<JackDevice> jackSources(jack_client_t* client) {
  return jackDevices(client, JackPortIsOutput, ":capture_");
}

} // namespace sideman
