#include "follow/place/place_model.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::follow;

TEST_CASE("with no count, the band's place stands while no other is better") {
  const DrummerModel undecided; // With no weights, the network likes every place as well.
  const Ear ear{undecided};
  for (int beat = 0; beat < 4; ++beat) {
    PlaceModel places{{}, {.metre = MetreHint::FourFour}, undecided.parts};
    PlayedBeat played{.period = 0.5_s, .origin = Origin::Opening};
    const auto start = ear.start(played, {});
    played.age = 1;
    const auto last = ear.hear(start, played, BarBeat{4, beat});
    CHECK(places.find(*last, played, 0).place.beat == (beat + 1) % 4);
  }
}
