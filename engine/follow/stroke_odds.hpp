#pragma once

#include "music/hit.hpp"
#include "music/pattern.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace sideman::naming {

/// The sounds that tell grooves apart. Which tom was hit does not.
enum class Sound : std::uint8_t { Kick, Snare, Ghost, Stick, Tom, Hat, OpenHat, Ride, Crash, Pedal };
inline constexpr std::size_t kSoundCount = 10;

using PerSound = std::array<float, kSoundCount>;

/// Nothing for a drum that the kit profile does not know.
std::optional<Sound> soundOf(Drum drum, bool ghosted);

/// Tells ghost notes from backbeats by how loud this drummer's snare has lately been.
class GhostGate {
public:
  bool ghosted(const Hit& hit);

private:
  double loud_ = 80;
};

/// How a bar-long or longer template expects to be played: each stroke is a coin that may land a little off
/// its place or on a kindred drum, over a background of stray hits. The log-likelihood of a beat is the sum
/// of `gain` over its hits, less its `cost`.
struct StrokeOdds {
  std::vector<PerSound> gain; ///< By place.
  std::vector<PerSound> written; ///< By place: the chance that the template asks for this very sound.
  std::vector<float> cost; ///< By beat.
  std::vector<float> required; ///< By beat: how many strokes are not optional.
};

StrokeOdds oddsOf(const Pattern& pattern);

/// One beat of any fill: snare and toms on any subdivision, and the cymbals left alone.
StrokeOdds oddsOfAnyFill();

/// The odds of a hit that no stroke asks for.
float strayOdds(Sound sound, int place);

} // namespace sideman::naming
