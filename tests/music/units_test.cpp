#include "music/drum.hpp"
#include "music/metre.hpp"
#include "music/timeline.hpp"

#include <doctest/doctest.h>

using namespace sideman;

TEST_CASE("a timeline converts both ways") {
  const Timeline timeline{120_bpm, 4_beats, 10_s};
  CHECK(timeline.beatAt(11_s) == 6_beats);
  CHECK(timeline.timeAt(3_beats) == 9.5_s);
}

TEST_CASE("compound metres count dotted quarters") {
  CHECK(Metre{6, 8}.beatsPerBar() == 2);
  CHECK(Metre{12, 8}.quartersPerBeat() == 1.5);
  CHECK(Metre{7, 8}.beatsPerBar() == 7);
  CHECK(Metre{7, 8}.quartersPerBeat() == 0.5);
}

TEST_CASE("every drum is found by its name") {
  for (const Drum drum : kDrums) {
    CHECK(drumNamed(nameOf(drum)) == drum);
  }
  CHECK_FALSE(drumNamed("bongo"));
}
