#pragma once

#include "music/audio.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace sideman {

struct CalibrationStatus {
  enum class Stage : std::uint8_t { Idle, Running, Done, Failed };

  Stage stage = Stage::Idle;
  double progress = 0; ///< 0 to 1.
  int taps = 0;
  Seconds offset; ///< How long after the clicks the taps came.
  Seconds spread; ///< Of the taps, as a robust standard deviation.
  std::string message; ///< What to do, what was found, or why it failed.
};

/// Measures the delay that nobody reports, from the speaker to the ear and from the stick to the program, by
/// how late a drummer's taps come after the time at which the clicks should have been heard.
class Calibration {
public:
  static constexpr int kLeadIn = 3; ///< Higher clicks, to catch the pulse. Taps on them do not count.
  static constexpr int kClicks = 12;
  static constexpr Seconds kInterval = 0.7_s; ///< Longer than the delay of any wireless headphones.

  /// The clicks, in stereo. The first is at the first frame.
  static Audio sound(int rate);

  /// `start` is when the sound begins to be heard.
  explicit Calibration(Seconds start) : start_(start) {}

  void tap(Seconds time);
  CalibrationStatus status(Seconds now) const;

private:
  Seconds start_;
  std::array<std::optional<Seconds>, kClicks> offsets_; ///< Of the first tap that belongs to each click.
};

} // namespace sideman
