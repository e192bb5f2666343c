#pragma once

#include "follow/hearing/heard_beat.hpp"
#include "follow/pulse/pulse.hpp"

namespace sideman::follow {

/// One surviving account of the pulse. It knows beats, but no bars.
struct Path {
  /// In nats, how much better it has lately predicted the hits than no pulse at all.
  double weight = 0;
  double price = 0; ///< Of the transitions that part it from the leader. Evidence fades, and this does not.
  int line = 0; ///< Paths that began as one share it.
  Seconds stumbledAt; ///< When it last went on after a stumble.
  Pulse pulse; ///< At the place of the last hit.

  std::shared_ptr<const HeardBeat> last; ///< The beat before the open one.
  PlayedBeat open;
  int beat = 0; ///< The open one.
  int passed = 0; ///< The last place whose silence has been paid for.
  ByManner manners; ///< The chance of each in the open beat.

  std::array<float, kPlacesPerBeat> lean{}; ///< How late each place is played, in places: the swing.
  Seconds ramp; ///< How much the period has lately been growing in each beat.
  Seconds aim; ///< When the last hit's place was expected, before any hit on it was heard.
  double misfit = 0; ///< Above 0 if a wider variance would have made the last hit likelier.
  int branchedAt = 0; ///< It is offered other tempos on each beat after this one.

  double merit = 0; ///< Its rank in the beam: the weight with the network's opinion.
};

/// Hits a second, for each voice, that no account expects.
inline constexpr double kStrayRate = 0.1;

/// A hit, as the paths see it.
struct Onset {
  Seconds time;
  Voice voice = Voice::Kick;
  int velocity = 0;
  bool rolling = false; ///< Whether it comes straight after another on the same drum.
  bool click = false; ///< Whether it is one more click of a count.
};

} // namespace sideman::follow
