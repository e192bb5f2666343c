#pragma once

#include "follow/hearing/played_beat.hpp"
#include "network/recurrent.hpp"

/// What the follower's network says after each beat. `fit_drummers` and the follower both start from here.
namespace sideman::follow::layout {

/// The next beat is played in one of these manners. The first is the groove, whose rates the network gives.
/// The others, such as a rest or a fill in triplets, have fixed rates.
inline constexpr int kManners = 8;
inline constexpr int kEchoedBeats = 16;

/// A beat that is like earlier ones is probably at their place in the bar. The network says how much the
/// likeness of the drums and of the cymbals counts, in this beat and the one before, how far later beats
/// should go by this one, how much say all that has, and how much the OwnGroove has.
enum Recall : std::uint8_t { ThisLikeness, LastLikeness = 2, Trust = 4, Say, OwnSay };
inline constexpr int kRecallCount = OwnSay + 1;
inline constexpr float kLeastRecalled = 0.04F; ///< No place is ruled out.

inline constexpr int kRates = 0; ///< For each cell of the next beat, the logarithm of the groove's rate.
inline constexpr int kEchoes = kRates + kCellCount; ///< The log-odds that each earlier beat comes again.
inline constexpr int kMannerOdds = kEchoes + kEchoedBeats;
inline constexpr int kPlaces = kMannerOdds + kManners; ///< The log-likelihood of each BarBeat for this beat,
inline constexpr int kJumps = kPlaces + BarBeat::kCount; ///< and the log-odds of each Jump into it.
inline constexpr int kRecall = kJumps + kJumpCount; ///< See Recall.
inline constexpr int kPulseOdds = kRecall + kRecallCount; ///< The log-odds that this is the drummer's pulse.

inline constexpr RecurrentShape kShape{kCueCount, 128, kPulseOdds + 1};

/// After the network's weights come the logarithms of the fixed manners' rates, by cell and then manner, and
/// the log-odds of recalling each earlier beat.
inline constexpr std::size_t kFixedRates = kShape.weightCount();
inline constexpr std::size_t kRecallOdds = kFixedRates + std::size_t{kCellCount} * (kManners - 1);
inline constexpr std::size_t kWeightCount = kRecallOdds + kComparedBeats;

} // namespace sideman::follow::layout
