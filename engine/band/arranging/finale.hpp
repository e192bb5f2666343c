#pragma once

#include "music/hit.hpp"

#include <cstdint>
#include <optional>

namespace sideman {

/// [audio thread] Conducts a song's last chord, out of time: it rings and dies away, swells under a roll, and
/// is cut by the drummer's last hit.
class Finale {
public:
  static constexpr Seconds kRollGap = 180_ms; ///< The strokes of a roll are closer. A count-in is slower.
  static constexpr Seconds kOneGesture = 30_ms;

  enum class Sign : std::uint8_t {
    Ring,
    Tremolo, ///< Strike the chord again, to keep it alive under the roll.
    LastHit, ///< Strike it hard. Cut follows.
    Cut,
  };

  /// `punch` says that the stroke completes a crash with the kick.
  void hear(const Hit& hit, bool punch) noexcept;

  Sign advance(Seconds span) noexcept;

  /// How loud the chord is, 0 to 1.
  double level() const noexcept { return level_; }

private:
  static constexpr double kRingingLevel = 0.9;

  bool rolling() const noexcept;

  double level_ = kRingingLevel;
  double rollLevel_ = 0;
  int run_ = 0; ///< Strokes in quick succession.
  std::optional<Seconds> lastGesture_; ///< On the hits' clock.
  Seconds sinceHit_;
  Seconds sinceRoll_; ///< Or since the chord began.
  Seconds sinceStruck_;
  bool closing_ = false; ///< The last gesture was one that can end the song.
  bool struckLast_ = false;
};

} // namespace sideman
