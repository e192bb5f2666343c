#include "devices/rtmidi_route.hpp"

namespace sideman {

RtMidi::Api rtMidiApiOf(MidiRoute route) {
  if (route == MidiRoute::Jack) {
    return RtMidi::UNIX_JACK;
  }
  std::vector<RtMidi::Api> apis;
  RtMidi::getCompiledApi(apis);
  std::erase(apis, RtMidi::UNIX_JACK);
  return apis.empty() ? RtMidi::RTMIDI_DUMMY : apis.front();
}

std::vector<MidiPort> rtMidiPorts(RtMidi& midi, MidiRoute route) {
  std::vector<MidiPort> ports;
  for (unsigned index = 0, count = midi.getPortCount(); index < count; ++index) {
    const std::string address = midi.getPortName(index);
    if (!address.empty() && !isOwnPort(address)) {
      const bool hardware = route == MidiRoute::System && platform::isHardwareMidiPort(address);
      ports.push_back({route, address, stablePortName(address), hardware});
    }
  }
  return ports;
}

bool openRtMidiPort(RtMidi& midi, const std::string& address, const std::string& ownName) {
  for (unsigned index = 0, count = midi.getPortCount(); index < count; ++index) {
    if (midi.getPortName(index) == address) {
      midi.openPort(index, ownName);
      return midi.isPortOpen();
    }
  }
  return false;
}

} // namespace sideman
