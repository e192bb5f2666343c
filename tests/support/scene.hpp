#pragma once

#include "music/beat_mark.hpp"
#include "music/hit.hpp"

#include <span>
#include <vector>

namespace sideman::test {

/// Playing whose true beats are known.
struct Scene {
  std::vector<Hit> hits; ///< With any count-in.
  std::vector<BeatMark> beats; ///< From the first downbeat after the count-in.
  Seconds start; ///< The first hit after the count-in.
};

inline constexpr Seconds kBeatWindow = 70_ms;

struct SceneScore {
  double beat = 0; ///< F-measure of beats.
  double bar = 0; ///< F-measure of downbeats.
  std::vector<Seconds> gaps; ///< From each right beat to the mean of the drummer's hits on it.
  Seconds lock; ///< From the start to the first of eight right beats in a row, or infinite.
};

/// Scores the band's beats within kBeatWindow, from `from` to the last true beat.
SceneScore scoreScene(const Scene& scene, std::span<const BeatMark> band, Seconds from);

/// The same from five seconds after the start.
SceneScore scoreScene(const Scene& scene, std::span<const BeatMark> band);

/// The beat nearest to a moment. There must be one.
const BeatMark& nearestBeat(std::span<const BeatMark> beats, Seconds time);

/// The true beats from `from` until the band has `run` in a row right, their numbers too. -1 if it never
/// does.
int beatsUntilRight(const Scene& scene, std::span<const BeatMark> band, Seconds from, int run = 8);

} // namespace sideman::test
