#pragma once

#include "devices/audio_output.hpp"
#include "devices/midi_inputs.hpp"
#include "devices/midi_output.hpp"

namespace sideman {

class JackClient;

/// Keeps the audio output and the MIDI ports open, whatever comes and goes. Opening and closing can block for
/// seconds, so it happens on a device thread of its own. Any thread may call this class.
class Devices {
public:
  /// Opens what is there before it returns. `notify` and `isKnownKit` are called on the device thread.
  Devices(DeviceSettings settings, AudioSource& source, SessionClock& clock, MidiInbox& inbox, Notify notify,
          KitTest isKnownKit);
  ~Devices();

  void configure(const DeviceSettings& settings);
  void rescan();
  std::shared_ptr<const DeviceStatus> status() const;

  /// Sends a message from our MIDI output ports, so that it sounds at its time.
  void send(const MidiMessage& message);

private:
  void run();
  void poll();
  void tendJack();
  void tendAudio();
  bool mayProbe(AudioApi api) const;
  void openAudio();
  void reportAudioProblem(const std::string& problem);
  void closeAudio(const std::string& reason);
  void tendMidiOutputs();
  void setMidiOutput(MidiRoute route, std::unique_ptr<MidiOutput> output);
  void publish();

  AudioSource& source_;
  SessionClock& clock_;
  MidiInbox& inbox_;
  Notify notify_;
  KitTest isKnownKit_;

  mutable std::mutex mutex_; ///< For the next four, and for replacing a MIDI output.
  DeviceSettings requested_;
  bool rescanRequested_ = false;
  bool closing_ = false;
  std::shared_ptr<const DeviceStatus> published_;
  platform::Wakeup wakeup_;

  // [device thread]
  DeviceSettings settings_;
  DeviceStatus status_;
  std::unique_ptr<JackClient> jack_;
  std::unique_ptr<MidiReceiver> systemMidi_;
  MidiInputs midiInputs_;
  std::array<std::unique_ptr<MidiOutput>, 2> midiOutputs_; ///< By route.
  std::unique_ptr<AudioOutput> audio_;
  std::optional<AudioApi> lostApi_; ///< The system to wait for, so that no other takes the sound card.
  Seconds nextAudioAttempt_;
  Seconds audioOpenedAt_;
  Seconds pauseAfterFailure_; ///< Grows while each stream fails as soon as it opens.
  int earlierXruns_ = 0;
  bool priorityReported_ = false;
  bool started_ = false;

  std::thread thread_;
};

} // namespace sideman
