#include "microphone/echo_guard.hpp"

#include "music/drum_group.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr Seconds kAttackFrom = -3_ms;
constexpr Seconds kAttackTo = 20_ms;
constexpr Seconds kLeadUp = 25_ms;
constexpr Seconds kStillDrumming = 1.5_s; ///< After a clear stroke.
constexpr float kClearMargin = 40; ///< Over the expected echo's power. It is above the uncancelled band's.
constexpr float kEchoMargin = 4; ///< The same, while somebody is drumming.
constexpr float kSpill =
    0.01F; ///< Of the loudest band's echo, which a speaker's distortion puts in any other.
constexpr float kSmear = 0.04F; ///< Of a rise in one band's echo, which a sharp start puts in the next.
constexpr float kLeastRise = 1.6F; ///< Of the power in a band, at a stroke.

/// The first and the last band in which a drum shows.
std::pair<std::size_t, std::size_t> bandsOf(Drum drum) {
  switch (familyOf(drum)) {
  case DrumFamily::Kick:
    return {0, 1};
  case DrumFamily::Tom:
    return {0, 3};
  case DrumFamily::Cymbal:
  case DrumFamily::Pedal:
    return {4, 7};
  default:
    return {1, 6};
  }
}

/// Whether the power rises in one of the drum's bands to more than `margin` times the expected echo, or none
/// of its bands has any echo to speak of.
bool standsOut(Drum drum, const EchoReport& before, const EchoReport& attack, float margin) {
  const auto [first, last] = bandsOf(drum);
  const float spill = kSpill * std::ranges::max(attack.echo);
  const auto riseOfEcho = [&](std::size_t band) { // Below the first band, the index wraps round.
    return band < attack.echo.size() ? std::max(0.0F, attack.echo[band] - before.echo[band]) : 0;
  };
  bool suspect = false;
  for (std::size_t band = first; band <= last; ++band) {
    const float beside = std::max(riseOfEcho(band - 1), riseOfEcho(band + 1));
    if (attack.left[band] < margin * (attack.echo[band] + spill + kSmear * beside)) {
      suspect = true;
    } else if (attack.left[band] > kLeastRise * before.left[band]) {
      return true;
    }
  }
  return !suspect;
}

} // namespace

void EchoGuard::note(Seconds time, const EchoReport& report) noexcept {
  blocks_[count_++ % blocks_.size()] = {time, report};
}

EchoReport EchoGuard::meanBetween(Seconds from, Seconds to) const noexcept {
  EchoReport mean;
  float count = 0;
  for (const auto& [time, report] : blocks_) {
    if (time >= from && time < to) {
      ++count;
      for (std::size_t band = 0; band < mean.left.size(); ++band) {
        mean.left[band] += (report.left[band] - mean.left[band]) / count;
        mean.echo[band] += (report.echo[band] - mean.echo[band]) / count;
      }
    }
  }
  return mean;
}

bool EchoGuard::explains(const Hit& hit) noexcept {
  const Seconds start = hit.time + kAttackFrom;
  const EchoReport before = meanBetween(start - kLeadUp, start);
  const EchoReport attack = meanBetween(start, hit.time + kAttackTo);
  if (standsOut(hit.drum, before, attack, kClearMargin)) {
    lastClearStroke_ = hit.time;
    return false;
  }
  const bool drumming = lastClearStroke_ && hit.time - *lastClearStroke_ < kStillDrumming;
  return !drumming || !standsOut(hit.drum, before, attack, kEchoMargin);
}

} // namespace sideman
