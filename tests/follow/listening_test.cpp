#include "support/following.hpp"

#include <doctest/doctest.h>

#include <random>

using namespace sideman;
using namespace sideman::test;

namespace {

/// Rock at 120 BPM, stopped just after the hits on beat `beat` (from 0), where a test steps in.
struct Interrupted {
  explicit Interrupted(int beat, const Player& player = {.tempo = 120_bpm})
      : scene(simulate({{shippedPattern("rock-push"), 16}}, player)), now(scene.beats[beat].time + 40_ms) {
    for (; scene.hits[heard].time < now; ++heard) {
      jam.hear(scene.hits[heard]);
    }
    jam.runTo(now);
  }

  void ask(Control control) { jam.follower().control(control, now); }
  const std::vector<BeatMark>& playOn() { return jam.play(std::span{scene.hits}.subspan(heard), 0_s); }

  Scene scene;
  Seconds now;
  BareJam jam = newJam();
  std::size_t heard = 0;
};

Feel feelOf(const Pattern& pattern) {
  BareJam jam = newJam();
  jam.play(simulate({{pattern, 8}}, {.tempo = 95_bpm}).hits, 0_s);
  return jam.follower().estimate().feel;
}

} // namespace

TEST_CASE("hold keeps the tempo whatever the drummer does, until it is released") {
  Interrupted take{16, {.tempo = 120_bpm, .push = 0.01}};
  take.ask(Control::HoldTempo);
  const Tempo held = take.jam.follower().estimate().timeline.tempo;
  const std::vector<BeatMark> band = take.playOn();
  CHECK((band.back().time - (band.end() - 21)->time).value == doctest::Approx(held.duration(20_beats).value));
  take.jam.follower().control(Control::HoldTempo, take.scene.hits.back().time);
  CHECK(take.jam.hear({take.scene.hits.back().time + 1_ms, Drum::Crash, 90}).tempo.bpm > held.bpm * 1.08);
}

TEST_CASE("half and double time stay as the drummer asked") {
  for (const auto& [control, bpm] : {std::pair{Control::HalfTime, 60.0}, {Control::DoubleTime, 240.0}}) {
    Interrupted take{17};
    take.ask(control);
    const BeatMark last = take.playOn().back();
    CHECK(last.tempo.bpm == doctest::Approx(bpm).epsilon(0.02));
    CHECK(std::abs(std::remainder((last.time - take.scene.start).value, 0.25)) < 0.03);
  }
}

TEST_CASE("beat one moves the downbeat for good, and keeps the beat") {
  Interrupted take{18};
  take.ask(Control::BeatOne);
  const std::vector<BeatMark> band = take.playOn();
  for (const int beat : {22, 58}) {
    CHECK(nearestBeat(band, take.scene.beats[beat].time).beat == 1);
    CHECK(abs(nearestBeat(band, take.scene.beats[beat].time).time - take.scene.beats[beat].time) < 20_ms);
  }
}

TEST_CASE("four taps count the band in, and three change its tempo") {
  BareJam jam = newJam();
  for (const Seconds time : {1_s, 1.6_s, 2.2_s, 2.8_s}) {
    jam.runTo(time);
    jam.follower().control(Control::Tap, time);
  }
  for (const Seconds time : {5_s, 5.4_s, 5.8_s}) {
    jam.runTo(time);
    jam.follower().control(Control::Tap, time);
  }
  jam.runTo(6.7_s);
  CHECK(jam.beats().front().time.value == doctest::Approx(3.4).epsilon(0.001));
  CHECK(jam.beats().front().beat == 1);
  CHECK(jam.beats().back().time.value == doctest::Approx(6.6).epsilon(0.001));
}

TEST_CASE("stop ends the band with the next bar although the drummer plays on") {
  Interrupted take{17};
  take.ask(Control::Stop);
  CHECK(take.playOn().size() == 24);
}

TEST_CASE("the band plays through a rest of two bars, ends after a longer one, and starts the next song") {
  const Pattern rock = shippedPattern("rock-eighths");
  const Scene first = simulate({{rock, 4}}, {.tempo = 120_bpm});
  BareJam jam = newJam();
  jam.play(first.hits, 4.2_s);
  CHECK(jam.passage().motion == Motion::Resting);
  jam.runTo(first.hits.back().time + 7_s);
  CHECK(jam.passage().motion == Motion::Ending);
  jam.runTo(30_s);
  CHECK(jam.passage().motion == Motion::Stopped);
  CHECK(jam.beats().back().beat == 4);

  for (const Hit& hit : simulate({{rock, 2}}, {.tempo = 80_bpm}).hits) {
    jam.hear({hit.time + 30_s, hit.drum, hit.velocity});
  }
  CHECK(jam.passage().bar == 1);
  CHECK(jam.passage().tempo.bpm == doctest::Approx(80).epsilon(0.02));
}

TEST_CASE("a few stray hits do not start the band") {
  const std::vector<Hit> hits{
      {1_s, Drum::Snare, 90}, {2.9_s, Drum::TomLow, 70}, {3.1_s, Drum::Crash, 99}, {9_s, Drum::Kick, 80}};
  CHECK(newJam().play(hits, 10_s).empty());
}

TEST_CASE("confidence is high in a groove and low in chaos") {
  Interrupted take{32};
  CHECK(take.jam.follower().estimate().feel.confidence > 0.9F);
  std::mt19937 random{3};
  double sum = 0;
  for (int index = 0; index < 120; ++index) {
    take.now += 1_ms * static_cast<double>(20 + random() % 300);
    take.jam.hear({take.now, kDrums[random() % 11], static_cast<int>(30 + random() % 90)});
    sum += index >= 40 ? take.jam.follower().estimate().feel.confidence / 80 : 0;
  }
  CHECK(sum < 0.35);
}

TEST_CASE("swing, intensity and the kick pattern are measured") {
  const Feel straight = feelOf(
      sketch("a", {{Drum::HatClosed, "XXXXXXXX"}, {Drum::Snare, "--X---X-"}, {Drum::Kick, "X--XX---"}}));
  const Feel shuffled = feelOf(sketch(
      "b", {{Drum::HatClosed, "g-gg-gg-gg-g"}, {Drum::Snare, "---g-----g--"}, {Drum::Kick, "g-----g-----"}}));
  const Feel sixteenths = feelOf(shippedPattern("hip-hop-swung"));
  CHECK(straight.eighthSwing < 0.52F);
  CHECK(shuffled.eighthSwing == doctest::Approx(0.667).epsilon(0.02));
  CHECK(shuffled.sixteenthSwing < 0.56F);
  CHECK(sixteenths.eighthSwing < 0.52F);
  CHECK(sixteenths.sixteenthSwing > 0.58F);
  CHECK(straight.intensity > 0.8F);
  CHECK(shuffled.intensity < 0.2F);
  CHECK(straight.kick[18] > 0.8F);
  CHECK(straight.kick[12] < 0.1F);
}

TEST_CASE("a new library keeps the band's place") {
  Interrupted take{21};
  take.jam.follower().setLibrary({shippedPattern("disco"), shippedPattern("rock-push")});
  CHECK(beatsUntilRight(take.scene, take.playOn(), 0_s, 60) == 0);
  CHECK(take.jam.follower().estimate().feel.pattern == 1);
}
