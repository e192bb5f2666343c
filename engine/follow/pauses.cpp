#include "follow/pauses.hpp"

#include "follow/pulse/pulse.hpp"

#include <algorithm>
#include <vector>

namespace sideman::follow {
namespace {

constexpr double kSlowing = 1.09; ///< The ratio of tempos that leads into an ending,
constexpr std::size_t kBeatsOfTempo = 32; ///< against the usual one of so many beats.
/// A rest of two bars, with a few beats of space before it, must not end the song.
constexpr double kBarsOfRest = 2.9;

} // namespace

void Pauses::hear(const Hit& hit, Tempo tempo) {
  lastHit_ = hit.time;
  lastKick_ = hit.drum == Drum::Kick ? hit.time : lastKick_;
  lastCrash_ = hit.drum == Drum::Crash ? hit.time : lastCrash_;
  if (tempos_.empty() || hit.time - tempos_.back().time > tempo.period() * 0.9) {
    tempos_.push_back({hit.time, tempo});
  }
  if (tempos_.size() > kBeatsOfTempo) {
    tempos_.pop_front();
  }
}

bool Pauses::endedOnAnAccent() const {
  return lastKick_ && lastCrash_ && lastHit_ - std::min(*lastKick_, *lastCrash_) < kOneAccent;
}

bool Pauses::slowed(Tempo tempo) const {
  std::vector<Past> sorted{tempos_.begin(), tempos_.end()};
  std::ranges::sort(sorted, {}, &Past::tempo);
  return sorted[sorted.size() * 2 / 3].tempo.bpm > tempo.bpm * kSlowing;
}

Seconds Pauses::longestRest(Tempo tempo, const Metre& metre) {
  return tempo.duration(std::max(metre.bar(), 3_beats) * kBarsOfRest);
}

Pause Pauses::meaning(Seconds silence, Tempo tempo, const Metre& metre) const {
  // Where the beat is an eighth, a quarter note between two hits is still no pause.
  if (tempo.beatsIn(silence) * std::min(metre.quartersPerBeat(), 1.0) < kLongestGap) {
    return Pause::None;
  }
  if (!endedOnAnAccent()) {
    return Pause::Rest;
  }
  return silence > longestRest(tempo, metre) || slowed(tempo) ? Pause::Ending : Pause::Stop;
}

} // namespace sideman::follow
