#pragma once

#include "coach/tracked_take.hpp"
#include "support/simulated_drummer.hpp"

namespace sideman::test {

/// Grooves that do not depend on the shipped library.
Pattern backbeat(); ///< Eighths on the hat, kick on 1 and 3, snare on 2 and 4.
Pattern pushedBackbeat(); ///< The same with one more kick.
Pattern ghostedFunk();
Pattern tripletShuffle();
Pattern tomFill();

/// The shipped model and library, and the default settings.
const FollowerSetup& shippedSetup();

/// The click that a steady scene was played to.
Timeline clickOf(const Scene& scene);

/// Hits at random moments, five a second.
std::vector<Hit> pulselessHits(std::size_t count, unsigned seed);

/// The three players on whom tuning is judged.
Player steadyPlayer(unsigned seed);
Player sloppyPlayer(unsigned seed);
Player pushingPlayer(unsigned seed);

/// Three grooves and a fill, sixteen bars in all, `times` over.
std::vector<Turn> songScript(int times);

struct Following {
  double beat = 0; ///< F-measure of the band's beats.
  Seconds error; ///< The mean distance from a true beat to the band's, counting at most kBeatWindow.
};

Following followingOf(const Scene& scene, const FollowSettings& settings);

} // namespace sideman::test
