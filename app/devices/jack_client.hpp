#pragma once

#include "basics/triple_buffer.hpp"
#include "devices/callback_gate.hpp"
#include "devices/clocks.hpp"
#include "devices/lead/jack_timebase.hpp"
#include "devices/midi_inbox.hpp"
#include "devices/midi_receiver.hpp"
#include "devices/streams/jack_ports.hpp"

#include <memory>

namespace sideman {

/// Our own client of a JACK server. It receives MIDI with each event's frame, which RtMidi throws away, and
/// keeps the time of the server's cycles.
class JackClient : public MidiReceiver {
public:
  /// Null if no server runs. It never starts one.
  static std::unique_ptr<JackClient> open(SessionClock& clock, MidiInbox& inbox);
  ~JackClient() override;

  bool cycling() const; ///< Whether the server ran a cycle just now.
  int period() const;
  int rate() const;

  /// While it leads, the session's time is the server's count of frames, as it is for every other client.
  /// Hits and sound then keep their distance to the frame, whatever the scheduler does.
  void leadClock(bool lead) { leading_ = lead; }

  enum class Asker : std::uint8_t { Output, Input };

  /// [that asker's callback, on this server] The time of one of the last or the next cycles' frames.
  Seconds timeOfFrame(jack_nframes_t frame, Asker asker) noexcept;

  /// Becomes the timebase master, in place of any other, or gives that up. Returns whether it is.
  /// `latency` is the time from a cycle to the speaker.
  bool leadTransport(bool lead, Seconds latency);

  /// [one thread] For the transport.
  void tellPlace(const BandPlace& place) { places_.write(place); }

  /// Whether a port of Sideman's is patched to this one.
  bool feeds(const std::string& address) const;

  std::string ownPort() const override;
  std::vector<MidiPort> sources() override;
  bool connect(int input, const MidiPort& source) override;
  bool holds(int input, const MidiPort& source) override;
  void disconnect(int input) override;

private:
  struct Cycle {
    jack_nframes_t frame = 0;
    Seconds time;
    jack_nframes_t frames = 0; ///< None before the first cycle.
    jack_nframes_t rate = 0; ///< PipeWire's can change.
  };
  struct Input {
    std::atomic<jack_port_t*> port = nullptr; ///< Registered on first use, and kept.
    std::atomic<jack_nframes_t> latency = 0; ///< From the device to the port.
  };

  JackClient(JackHandle client, SessionClock& clock, MidiInbox& inbox);
  jack_port_t* portOf(int input);
  static Seconds timeAt(const Cycle& cycle, jack_nframes_t frame);
  Seconds nextCycleHeardAt() const;
  void timeCycle(jack_nframes_t frames);
  void onCycle(jack_nframes_t frames);
  void process(jack_nframes_t frames);

  SessionClock& clock_;
  MidiInbox& inbox_;
  std::array<Input, kDeviceInputs> inputs_;
  std::atomic<bool> leading_ = false;
  std::atomic<double> lastCycleWallTime_ = wallTime().value;
  CallbackGate gate_;
  Cycle cycle_; ///< [JACK thread]
  std::array<TripleBuffer<Cycle>, 2> cyclesForAudio_; ///< By Asker.
  std::atomic<bool> master_ = false;
  std::atomic<double> transportLatency_ = 0;
  TripleBuffer<BandPlace> places_;
  JackTimebase timebase_; ///< [JACK thread]
  JackHandle client_; ///< Last, so that its threads end first.
};

} // namespace sideman
