#pragma once

#include "music/audio.hpp"
#include "music/pattern.hpp"
#include "panel/job.hpp"
#include "panel/view.hpp"

namespace sideman {

/// Lets the user hear a pattern on the SoundFont's drums. The follower does not hear it.
class Audition {
public:
  /// The tempo at which a pattern is played: its usual one, if it has one.
  static Tempo tempoOf(const Pattern& pattern);

  void start(Panel& panel, const Pattern& pattern);
  void stop(Panel& panel);
  void update(Panel& panel);

  bool playing() const { return rendering_.running() || start_.has_value(); }

  /// From the start of the first round.
  std::optional<Beats> position(Seconds now) const;

private:
  Job<Audio> rendering_;
  Tempo tempo_;
  Beats length_;
  std::optional<Seconds> start_;
};

} // namespace sideman
