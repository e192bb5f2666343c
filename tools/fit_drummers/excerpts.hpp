#pragma once

#include "played_bars.hpp"

#include <random>

namespace sideman::fit {

/// Some seconds of playing, as the critic would remember them at their end.
struct Excerpt {
  struct Note {
    float place = 0; ///< As played. Multiples of a bar are downbeats.
    int voice = 0;
    float weight = 0;
  };

  std::vector<Note> notes;
  float seconds = 0; ///< Faded like the notes.
  double period = 0; ///< Of a beat, in seconds.
};

/// Draws excerpts from 4/4 takes, giving each take about the same weight.
class ExcerptSource {
public:
  explicit ExcerptSource(const std::vector<PlayedBar>& bars);

  Excerpt draw(std::mt19937& random) const;

private:
  struct Take {
    double period = 0;
    std::vector<PlayedHit> hits; ///< Placed from the start of the take.
  };
  std::vector<Take> takes_;
  std::vector<std::size_t> tickets_; ///< Indices of takes. A short take has fewer.
};

/// The same playing by another drummer on another day: other cymbals, touch, swing and tempo, and some notes
/// lost.
void vary(Excerpt& excerpt, std::mt19937& random);

} // namespace sideman::fit
