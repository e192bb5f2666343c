#include "band/arranging/finale.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

constexpr Seconds kFullRing = 2_s;
constexpr Seconds kDyingAway = 3_s;
constexpr Seconds kSwellTime = 350_ms;
constexpr Seconds kTremoloStep = 150_ms;
constexpr Seconds kLastChordLength = 280_ms;

/// A roll is this many strokes, each within kRollGap of the last.
constexpr int kStrokesInARoll = 4;
constexpr double kSoftestRoll = 0.6;
constexpr int kLoudCrash = 90;

} // namespace

bool Finale::rolling() const noexcept {
  return run_ >= kStrokesInARoll && sinceHit_ < kRollGap;
}

void Finale::hear(const Hit& hit, bool punch) noexcept {
  if (!lastGesture_ || hit.time - *lastGesture_ > kOneGesture) {
    run_ = lastGesture_ && hit.time - *lastGesture_ < kRollGap ? run_ + 1 : 1;
    lastGesture_ = hit.time;
    closing_ = struckLast_ = false;
  }
  // A crash alone may be the start or the middle of a cymbal roll, unless a roll has just led up to it.
  const bool afterRoll = rollLevel_ > kSoftestRoll && run_ == 1;
  closing_ = closing_ || punch || (afterRoll && hit.drum == Drum::Crash && hit.velocity >= kLoudCrash);
  if (run_ >= kStrokesInARoll) {
    rollLevel_ = std::lerp(kSoftestRoll, 1.0, hit.velocity / 127.0);
  }
  sinceHit_ = 0_s;
}

Finale::Sign Finale::advance(Seconds span) noexcept {
  Sign sign = Sign::Ring;
  if (closing_ && !struckLast_) {
    // If the roll goes on, this was only an accent in it.
    struckLast_ = true;
    level_ = 1;
    sinceRoll_ = 0_s;
    sign = Sign::LastHit;
  } else if (closing_) {
    sign = sinceHit_ >= kLastChordLength ? Sign::Cut : sign;
  } else if (rolling()) {
    level_ += (rollLevel_ - level_) * -std::expm1(-(span / kSwellTime));
    sinceRoll_ = 0_s;
    sign = sinceStruck_ >= kTremoloStep ? Sign::Tremolo : sign;
  } else if (sinceRoll_ > kFullRing) {
    level_ = std::max(0.0, level_ - span / kDyingAway);
    sign = level_ == 0 ? Sign::Cut : sign;
  }
  sinceStruck_ = sign == Sign::Ring ? sinceStruck_ + span : span;
  sinceHit_ += span;
  sinceRoll_ += span;
  return sign;
}

} // namespace sideman
