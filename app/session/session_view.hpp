#pragma once

#include "devices/device_status.hpp"
#include "music/beat_mark.hpp"
#include "music/error.hpp"
#include "music/estimate.hpp"
#include "music/hit.hpp"
#include "music/midi_message.hpp"
#include "music/passage.hpp"
#include "session/settings.hpp"

#include <memory>

namespace sideman {

/// What was read from the library's folders.
struct SessionLibrary {
  PatternLibrary patterns; ///< Those in play. Estimates and BeatMarks index these.
  PatternLibrary allPatterns; ///< With the disabled ones.
  std::filesystem::path ownFolder; ///< Where the user's new patterns belong.
  Warnings warnings;
};

enum class Drummer : std::uint8_t { Kit, Demo, Take };

struct PlaybackStatus {
  Drummer drummer = Drummer::Kit;
  std::string name; ///< Of the take.
  Seconds start;
  Seconds duration;
};

struct CalibrationStatus {
  enum class Stage : std::uint8_t { Idle, Running, Done, Failed };

  Stage stage = Stage::Idle;
  double progress = 0; ///< 0 to 1.
  int taps = 0;
  Seconds offset; ///< How long after the clicks the taps came.
  Seconds spread; ///< Of the taps, as a robust standard deviation.
  std::string message; ///< What to do, what was found, or why it failed.
};

/// A copy of the session's state. No pointer is null, and each changes only when its content does.
struct SessionView {
  Seconds time; ///< When it was taken.
  Estimate estimate;
  Passage passage; ///< What the band played last.
  FollowSettings follow; ///< As the engine has them.
  std::shared_ptr<const SessionLibrary> library;
  std::shared_ptr<const DeviceStatus> devices;
  std::shared_ptr<const std::vector<Notice>> notices; ///< The latest, oldest first.
  PlaybackStatus playback;
  CalibrationStatus calibration;
  bool previewing = false;
  bool loading = false; ///< Whether the library, a SoundFont or a song is being read.
};

} // namespace sideman
