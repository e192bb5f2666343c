#pragma once

#include "music/hit.hpp"

#include <optional>

namespace sideman::follow {

/// The sounds that the follower tells apart. Soft and loud strokes on one drum sit at different places.
enum class Voice : std::uint8_t {
  Kick,
  Snare,
  Ghost,
  Stick,
  Tom,
  Hat,
  SoftHat,
  OpenHat,
  Pedal,
  Ride,
  SoftRide,
  Crash,
};

inline constexpr int kVoiceCount = 12;

constexpr int indexOf(Voice voice) {
  return static_cast<int>(voice);
}

/// A pad that the kit's profile does not know is most often a bell or a block, and counts as a stick.
Voice voiceOf(Drum drum, bool soft);

/// The voices that a drummer swaps for this one without changing the groove, as bits by index. Includes
/// itself.
unsigned kinOf(Voice voice);

/// Sorts hits into voices. Soft means soft for this drummer, lately.
class VoiceSorter {
public:
  Voice sort(const Hit& hit);

private:
  double snarePeak_ = 105;
  std::optional<double> hatMean_;
  std::optional<double> rideMean_;
};

} // namespace sideman::follow
