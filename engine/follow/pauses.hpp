#pragma once

#include "music/estimate.hpp"
#include "music/hit.hpp"

#include <deque>
#include <optional>

namespace sideman::follow {

/// Says what a silence means, from how the playing led into it.
class Pauses {
public:
  void hear(const Hit& hit, Tempo tempo);

  /// `silence` has passed since the last hit.
  Pause meaning(Seconds silence, Tempo tempo, const Metre& metre) const;

  /// How long the band carries on through a plain rest.
  static Seconds longestRest(Tempo tempo, const Metre& metre);

  /// Whether the last hits were a crash and a kick, within kOneAccent.
  bool endedOnAnAccent() const;
  static constexpr Seconds kOneAccent = 90_ms;

private:
  bool slowed(Tempo tempo) const;

  struct Past {
    Seconds time;
    Tempo tempo;
  };
  std::deque<Past> tempos_; ///< About one for each beat, oldest first.
  Seconds lastHit_;
  std::optional<Seconds> lastKick_;
  std::optional<Seconds> lastCrash_;
};

} // namespace sideman::follow
