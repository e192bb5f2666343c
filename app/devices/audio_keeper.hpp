#pragma once

#include "devices/audio_output.hpp"
#include "devices/midi_inputs.hpp"

#include <deque>

namespace sideman {

/// Keeps an audio output open and on the right device, and says what happens to it. [device thread]
class AudioKeeper {
public:
  /// `beforeClosing` is called once the status shows a loss, since closing can block for seconds.
  AudioKeeper(AudioSource& source, const SessionClock& clock, Notify notify,
              std::function<void()> beforeClosing);

  /// Call it a few times a second. `jack` is null if no server runs, and must outlive any JACK output.
  void tend(const DeviceSettings& settings, JackClient* jack);

  /// An empty reason means that the user chose another output.
  void close(const std::string& reason, JackClient* jack);

  bool holds(AudioApi api) const { return output_ && status_.device.api == api; }
  const AudioStatus& status() const { return status_; }

private:
  void open(const DeviceSettings& settings, JackClient* jack);
  void reportProblem(const std::string& problem);
  void follow(const DeviceSettings& settings);
  void countDropouts(int sinceOpening);

  AudioSource& source_;
  const SessionClock& clock_;
  Notify notify_;
  std::function<void()> beforeClosing_;
  AudioStatus status_;
  std::unique_ptr<AudioOutput> output_;
  std::optional<AudioApi> lostApi_; ///< The system to wait for, so that no other takes the sound card.
  Seconds nextAttempt_;
  Seconds openedAt_;
  Seconds lastRouted_; ///< When the stream was last seen on an output.
  Seconds pauseAfterFailure_; ///< Grows while each stream fails as soon as it opens.
  int earlierDropouts_ = 0; ///< Of the streams before this one.
  int counted_ = 0;
  std::deque<Seconds> recentDropouts_;
  bool priorityReported_ = false;
  bool started_ = false;
};

/// Looking for devices opens a JACK client, which would hang on a frozen server.
bool mayProbe(AudioApi api, const JackClient* jack);

} // namespace sideman
