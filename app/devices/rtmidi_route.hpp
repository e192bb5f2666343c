#pragma once

#include "devices/midi_ports.hpp"
#include "devices/platform.hpp"

#include <RtMidi.h>

#include <memory>

namespace sideman {

/// The first compiled API that is not JACK is the system's own.
RtMidi::Api rtMidiApiOf(MidiRoute route);

/// The ports that an RtMidiIn or an RtMidiOut can connect to, without Sideman's own.
std::vector<MidiPort> rtMidiPorts(RtMidi& midi, MidiRoute route);

/// Connects `midi`, through a port of its own called `ownName`, to the one at `address`.
bool openRtMidiPort(RtMidi& midi, const std::string& address, const std::string& ownName);

/// An RtMidiIn or an RtMidiOut that prints nothing and throws no more, or null if the route is not there.
template <typename Midi>
std::unique_ptr<Midi> makeRtMidi(MidiRoute route, const std::string& clientName) {
  platform::tameSoundLibraries();
  if (route == MidiRoute::System && platform::systemMidiProblem()) {
    return nullptr;
  }
  try {
    auto midi = std::make_unique<Midi>(rtMidiApiOf(route), clientName);
    midi->setErrorCallback([](RtMidiError::Type, const std::string&, void*) {});
    return midi;
  } catch (const RtMidiError&) {
    return nullptr;
  }
}

} // namespace sideman
