#include "follow/place/own_groove.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::follow;

namespace {

/// One beat of a groove whose halves differ only in a kick before the three.
BeatTrace::Sketch beatOfTheGroove(int beat) {
  PlayedBeat played;
  played.note(0, beat % 2 == 0 ? Voice::Kick : Voice::Snare, 100);
  played.note(0, Voice::Hat, 80);
  played.note(-kPlacesPerBeat / 2, beat == 2 ? Voice::Kick : Voice::Hat, 80);
  return BeatTrace{played}.sketch;
}

/// Plays so many bars, and tells the groove that each beat was `shift` beats on from where it was.
void teach(OwnGroove& groove, int bars, int shift = 0) {
  for (int beat = 0; beat < 4 * bars; ++beat) {
    groove.learn(beatOfTheGroove(beat % 4),
                 ByBarBeat::PlainMatrix::Unit(BarBeat{4, (beat + shift) % 4}.index()));
  }
}

BarBeat likeliestPlace(const OwnGroove& groove, int beat) {
  int best = 0;
  groove.likelihoods(beatOfTheGroove(beat)).maxCoeff(&best);
  return BarBeat::at(best);
}

} // namespace

TEST_CASE("the drummer's own groove tells the one from the three by a single kick") {
  OwnGroove groove;
  teach(groove, 2);
  CHECK(likeliestPlace(groove, 0) == BarBeat{4, 0});
  CHECK(likeliestPlace(groove, 2) == BarBeat{4, 2});
}

TEST_CASE("two misplaced bars do not outvote the four before them, but a long change does") {
  OwnGroove groove;
  teach(groove, 4);
  teach(groove, 2, 2);
  CHECK(likeliestPlace(groove, 2) == BarBeat{4, 2});
  teach(groove, 8, 2);
  CHECK(likeliestPlace(groove, 2) == BarBeat{4, 0});
}

TEST_CASE("a rest says nothing of the place, and nor does a groove that has not been heard") {
  OwnGroove groove;
  CHECK(groove.likelihoods(beatOfTheGroove(0)).isZero());
  teach(groove, 4);
  CHECK(groove.likelihoods(BeatTrace::Sketch::Zero()).isZero());
}
