#pragma once

#include "follow/hearing/played_beat.hpp"
#include "follow/pulse/pulse.hpp"

#include <optional>
#include <vector>

namespace sideman::follow {

/// What the clicks of a count say, if they stop here.
struct CountOff {
  Pulse pulse; ///< At the last click. Place 0 is the downbeat after it.
  int beatsPerBar = 4;
  int clicks = 4;
  Origin origin = Origin::Counted;
  /// How like a count a short one is, from -1 to 3: 2 for the sticks or the pedal, which are made for
  /// counting, or 1 for a cymbal, and 1 more on a quiet stage or else 1 less.
  int likeness = 0;
  /// In nats, if its first four clicks were a count too. It is then only one more account of them.
  double recountPrice = 0;

  /// A shorter count, such as "three, four", is too like stray hits to act on before the groove bears it out,
  /// and does not say where the downbeat is.
  bool wholeBar() const { return origin >= Origin::Drummed; }

  /// Unless it is so like a count that the band may come in once no further click has come.
  bool convincing() const { return clicks + likeness >= 5; }
};

/// Recognises a count: even clicks after a silence, each on the same pad or pads, and nothing else. Two slow
/// clicks may lead into it, as in "one, two, one-two-three-four".
class Count {
public:
  /// Returns a count if this hit is the last click of one. `told` is the metre, if the drummer has said.
  std::optional<CountOff> hear(const Hit& hit, const std::optional<Metre>& told);

  /// The clicks since the last silence, or 0 if anything else has been played.
  int clicks() const { return static_cast<int>(times_.size()); }

  /// Whether the last hit joined what had seemed a click, and so showed that it was none.
  bool tookBack() const { return tookBack_; }

private:
  bool continuesAt(Seconds time);
  Seconds interval() const;
  Pulse fittedPulse(int clicksPerBeat) const;
  std::optional<CountOff> offer(const std::optional<Metre>& told) const;

  std::vector<Seconds> times_;
  unsigned pads_ = 0; ///< Of the first click, as bits by index,
  unsigned chord_ = 0; ///< and of the latest so far.
  std::optional<Seconds> lastHit_;
  Seconds silenceBeforeLast_; ///< Before the last click,
  Seconds silenceBeforeFirst_; ///< and before the first.
  bool tookBack_ = false;
};

} // namespace sideman::follow
