#pragma once

#include "band/ears/punch.hpp"
#include "music/estimate.hpp"

#include <optional>

namespace sideman {

/// Tells the roll that closes a song from playing that is to be followed. It comes next after a crash with
/// the kick, and keeps to the crashes, the toms and the kick. A follower would find a fast tempo in it.
class ClosingRoll {
public:
  enum class Sign : std::uint8_t {
    None, ///< An ordinary stroke.
    Aside, ///< It is, or may be, part of a closing roll, so the follower is not to hear it.
    Ends, ///< With this stroke the roll has gone on too long for a fill, and the song is over.
  };

  /// `before` is what the follower made of the playing up to this stroke.
  Sign hear(const Hit& hit, const Estimate& before);

  /// From Sign::Ends until the drummer plays something else.
  bool ended() const { return ended_; }

private:
  struct Run {
    Seconds start;
    Seconds last;
    Pause after = Pause::None;
    Tempo tempo;
    int strokes = 0;
    int crashes = 0;
    bool swells = false; ///< It began softly on a crash, as no groove or fill does.

    /// A groove on the toms, or a build-up on the crashes, may go on for as long as it likes.
    bool keepsTime() const;
    bool tooLongForAFill(bool followed) const;
  };

  bool belongsToTheEnd(const Hit& hit) const;

  PunchEar punches_;
  Seconds lastHit_;
  std::optional<Run> run_;
  bool ended_ = false;
};

} // namespace sideman
