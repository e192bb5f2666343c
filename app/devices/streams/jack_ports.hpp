#pragma once

#include "devices/device_status.hpp"

#include <jack/jack.h>

#include <memory>

namespace sideman {

struct JackCloser {
  void operator()(jack_client_t* client) const;
};
using JackHandle = std::unique_ptr<jack_client_t, JackCloser>;

/// A client called "sideman" and then `suffix`. It is null if no server runs, and it never starts one.
JackHandle openJackHandle(std::string_view suffix);

/// [any thread] False from when any handle's client is shut down until all are closed. No handle opens
/// meanwhile, since libjack would free the other clients behind their owners' backs.
bool jackServerAlive();

/// From now on `process`, a member of `owner`, runs in each cycle. Returns whether the server lets it.
template <auto process, typename Owner>
bool startCycles(jack_client_t* client, Owner& owner) {
  const auto onCycle = [](jack_nframes_t frames, void* self) {
    (static_cast<Owner*>(self)->*process)(frames);
    return 0;
  };
  jack_set_process_callback(client, onCycle, &owner);
  return jack_activate(client) == 0;
}

/// Registers "inport 0", "inport 1" and so on, or outports. Throws Error.
std::vector<jack_port_t*> registerAudioPorts(jack_client_t* client, JackPortFlags direction,
                                             std::size_t count);

/// Copies and frees a list of names that libjack has returned, which may be null.
std::vector<std::string> takeJackNames(const char** names);
std::vector<std::string> aliasesOf(const jack_port_t* port);

/// Another client's audio ports of one direction.
struct JackDevice {
  AudioDevice device;
  std::vector<std::string> ports;
  bool real = false; ///< It is hardware or a virtual device, and not a program.
};

/// The default is the first that is real, for PipeWire lists its default's ports first.
std::vector<JackDevice> jackSinks(jack_client_t* client);
std::vector<JackDevice> jackSources(jack_client_t* client);

} // namespace sideman
