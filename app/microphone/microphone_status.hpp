#pragma once

#include "listen/live/sound_check.hpp"
#include "music/units.hpp"

#include <cstdint>
#include <optional>

namespace sideman {

/// The whole kit's, the kick's and the snare's.
inline constexpr std::size_t kMostMicrophones = 3;

struct InputLevel {
  float peak = 0; ///< It falls slowly. Full scale is 1.
  bool clipping = false; ///< In the last few seconds.
  bool quiet = false; ///< Nothing as loud as a drum for some seconds.
  bool dead = false; ///< Not even noise for some seconds: it is muted, or nothing is patched to it.
};

struct LoopbackStatus {
  enum class Stage : std::uint8_t { Idle, Running, Done, Failed };

  Stage stage = Stage::Idle;
  double progress = 0; ///< 0 to 1.
  Seconds latency; ///< How long after their time the clicks were heard, once it is Done.
};

struct MicrophoneStatus {
  std::array<InputLevel, kMostMicrophones> levels{}; ///< In the order of DeviceSettings::inputChannels.
  std::optional<Drum> checking; ///< The drum that the sound check waits for.
  SoundCheck soundCheck;
  LoopbackStatus loopback;
  std::size_t echoes = 0; ///< Strokes that were put down to the band's own sound.
  bool recording = false; ///< Whether its sound is being written to a file.
};

} // namespace sideman
