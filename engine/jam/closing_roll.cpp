#include "jam/closing_roll.hpp"

#include "band/arranging/finale.hpp"

#include <cmath>
#include <utility>

namespace sideman {
namespace {

constexpr int kLeastRollStrokes = 6;
constexpr int kSoftCrash = 75;
/// How long a roll must last to end a song: straight after the crash, and on the toms after a stop.
constexpr Beats kCymbalRollAtOnce{3};
constexpr Beats kTomRollAtOnce{8};
constexpr Beats kTomRollAfterStop{5};
constexpr double kInTime = 0.05; ///< Strokes this near to the rate of eighths or sixteenths keep time.
constexpr Seconds kLatestRoll = 12_s; ///< After the crash. By then the last chord has died away.
constexpr Seconds kLastHitWait = 2_s; ///< The longest breath between the roll and the last hit.

bool isRolledOn(Drum drum) {
  return drum == Drum::Crash || isTom(drum);
}

} // namespace

bool ClosingRoll::Run::keepsTime() const {
  const double perBeat = (strokes - 1) / tempo.beatsIn(last - start).value;
  return std::abs(perBeat / 2 - 1) < kInTime || std::abs(perBeat / 4 - 1) < kInTime;
}

bool ClosingRoll::Run::tooLongForAFill(bool followed) const {
  const bool cymbals = 2 * crashes > strokes;
  Beats needed = 0_beats;
  if (after == Pause::None) {
    needed = cymbals ? kCymbalRollAtOnce : kTomRollAtOnce;
  } else if (after != Pause::Ending && !cymbals) {
    // If the follower has let go, the band stops within a bar, and then has no chord to swell.
    needed = followed ? kTomRollAfterStop : kCymbalRollAtOnce;
  }
  return strokes >= kLeastRollStrokes && tempo.beatsIn(last - start) >= needed &&
         (needed == 0_beats || !keepsTime());
}

/// The roll may go round the whole kit, but the hi-hat and the sticks keep time for the next song.
bool ClosingRoll::belongsToTheEnd(const Hit& hit) const {
  if (hit.drum == Drum::HatClosed || hit.drum == Drum::SideStick) {
    return false;
  }
  const bool lastHit = isRolledOn(hit.drum) || hit.drum == Drum::Kick;
  return hit.time - run_->last < (lastHit ? kLastHitWait : Finale::kRollGap);
}

ClosingRoll::Sign ClosingRoll::hear(const Hit& hit, const Estimate& before) {
  if (hit.drum == Drum::HatPedal && run_ && hit.time - run_->last < Finale::kRollGap) {
    return ended_ ? Sign::Aside : Sign::None;
  }
  const bool afterPunch = punches_.punched();
  punches_.hear(hit);
  const Seconds gap = hit.time - std::exchange(lastHit_, hit.time);
  if (ended_ && belongsToTheEnd(hit)) {
    run_->last = gap < Finale::kRollGap && gap > Finale::kOneGesture ? hit.time : run_->last;
    return Sign::Aside;
  }
  if (std::exchange(ended_, false) || (run_ && (hit.time - run_->last >= Finale::kRollGap ||
                                                !(isRolledOn(hit.drum) || hit.drum == Drum::Kick)))) {
    run_.reset();
  }
  const bool inSong = before.lock == Lock::Locked || before.pause == Pause::Ending;
  if (!run_ && inSong && afterPunch && gap > PunchEar::kTogether && gap < kLatestRoll &&
      isRolledOn(hit.drum)) {
    run_ = Run{hit.time, hit.time, before.pause, before.timeline.tempo};
    run_->swells = before.pause != Pause::None && hit.drum == Drum::Crash && hit.velocity < kSoftCrash;
  }
  if (!run_ || hit.drum == Drum::Kick) {
    return Sign::None;
  }
  if (run_->strokes == 0 || hit.time - run_->last > Finale::kOneGesture) {
    run_->last = hit.time;
    ++run_->strokes;
    run_->crashes += hit.drum == Drum::Crash ? 1 : 0;
  }
  ended_ = run_->tooLongForAFill(before.lock == Lock::Locked);
  // While the last chord rings, a follower would take even a few strokes for a count.
  const bool ringing = run_->after == Pause::Ending && run_->strokes > 1;
  return ended_ ? Sign::Ends : run_->swells || ringing ? Sign::Aside : Sign::None;
}

} // namespace sideman
