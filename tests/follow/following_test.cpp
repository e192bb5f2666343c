#include "support/following.hpp"

#include <doctest/doctest.h>

#include <algorithm>

using namespace sideman;
using namespace sideman::test;

namespace {

void checkFollowed(const Scene& scene, const FollowSettings& settings = {}) {
  const SceneScore score = scoreScene(scene, newJam(settings).play(scene.hits));
  CHECK(score.beat > 0.97);
  CHECK(score.bar > 0.95);
}

/// `second` begins where `first` would have played its beat number `cut`, after `pause`.
Scene spliced(Scene first, int cut, const Scene& second, Seconds pause = {}) {
  const Seconds at = first.beats[cut].time;
  const Seconds shift = at + pause - second.hits.front().time;
  std::erase_if(first.hits, [&](const Hit& hit) { return hit.time > at - 60_ms; });
  first.beats.resize(cut);
  for (const Hit& hit : second.hits) {
    first.hits.push_back({hit.time + shift, hit.drum, hit.velocity});
  }
  for (BeatMark beat : second.beats) {
    beat.time += shift;
    first.beats.push_back(beat);
  }
  first.start = second.start + shift;
  return first;
}

int beatsToRecover(const Scene& scene) {
  const int beats = beatsUntilRight(scene, newJam().play(scene.hits), scene.start);
  return beats < 0 ? 1000 : beats;
}

} // namespace

TEST_CASE("after a count-in, every shipped groove is followed at its own tempo and in its own metre") {
  for (const Pattern& pattern : shippedPatterns()) {
    if (!pattern.fill) {
      CAPTURE(pattern.name);
      checkFollowed(
          simulate({{pattern, 16}}, {.tempo = *pattern.usualTempo, .wander = 0.002, .missed = 0.02}));
    }
  }
}

TEST_CASE("the band comes in on the one after a count of four, from 50 to 240 BPM") {
  for (const Tempo tempo : {50_bpm, 80_bpm, 130_bpm, 190_bpm, 240_bpm}) {
    for (const char* name : {"rock-eighths", "jazz-swing"}) {
      CAPTURE(tempo.bpm);
      const Scene scene = simulate({{shippedPattern(name), 12}}, {.tempo = tempo});
      const std::vector<BeatMark> band = newJam().play(scene.hits);
      CHECK(beatsUntilRight(scene, band, 0_s, 48) == 0);
      CHECK(abs(band.front().time - scene.start) < 25_ms);
    }
  }
}

TEST_CASE("four fast clicks are a bar of 4/4, and not the start of seven") {
  for (const Tempo tempo : {190_bpm, 240_bpm}) {
    CAPTURE(tempo.bpm);
    Follower follower{shippedModel(), shippedPatterns()};
    for (const Hit& hit : simulate({{shippedPattern("rock-eighths"), 1}}, {.tempo = tempo}).hits) {
      const PlacedHit placed = follower.hear(hit);
      CHECK((!placed.locked || placed.metre == Metre{4, 4}));
    }
  }
}

TEST_CASE("with a metre given, its own count brings the band in on the one") {
  for (const auto& [name, hint] : {std::pair{"waltz", MetreHint::ThreeFour},
                                   {"six-eight-rock", MetreHint::SixEight},
                                   {"twelve-eight-blues", MetreHint::TwelveEight},
                                   {"five-four-rock", MetreHint::FiveFour},
                                   {"seven-eight-rock", MetreHint::SevenEight}}) {
    const Pattern pattern = shippedPattern(name);
    CAPTURE(pattern.name);
    const Scene scene = simulate({{pattern, 8}}, {.tempo = *pattern.usualTempo});
    const std::vector<BeatMark> band = newJam({.metre = hint}).play(scene.hits);
    REQUIRE_FALSE(band.empty());
    CHECK(abs(band.front().time - scene.start) < 30_ms);
    CHECK(band.front().metre == pattern.metre);
    CHECK(beatsUntilRight(scene, band, 0_s, 16) == 0);
  }
}

TEST_CASE("with no metre given, five or seven clicks give the bar") {
  for (const char* name : {"five-four-rock", "seven-eight-rock"}) {
    const Pattern pattern = shippedPattern(name);
    for (const double pace : {0.8, 1.0, 1.3}) {
      CAPTURE(pattern.name);
      CAPTURE(pace);
      const Scene scene = simulate({{pattern, 6}}, {.tempo = Tempo{pattern.usualTempo->bpm * pace}});
      CHECK(beatsToRecover(scene) <= 2);
    }
  }
}

TEST_CASE("a count of three holds although the groove starts on the pad that counted") {
  const Pattern waltz =
      sketch("waltz", {{Drum::HatClosed, "x-x-x-"}, {Drum::Kick, "x-----"}, {Drum::Snare, "--x-x-"}}, {3, 4});
  for (const Seconds kickLate : {-6_ms, 6_ms}) {
    CAPTURE(kickLate.value);
    Scene scene = simulate({{waltz, 12}}, {.tempo = 130_bpm, .jitter = 1_ms});
    for (Hit& hit : scene.hits) {
      hit.time += hit.drum == Drum::Kick ? kickLate : 0_s;
      hit.drum = hit.drum == Drum::SideStick ? Drum::HatClosed : hit.drum;
    }
    std::ranges::sort(scene.hits, {}, &Hit::time);
    CHECK(beatsToRecover(scene) <= 6);
  }
}

TEST_CASE("from cold, a groove that repeats every half bar is counted from where it came in") {
  const Pattern rock =
      sketch("rock", {{Drum::HatClosed, "xxxxxxxx"}, {Drum::Kick, "x---x---"}, {Drum::Snare, "--X---X-"}});
  for (const char* pickup : {"----------------", "------------X-xx", "--------xxxxX-xx"}) {
    CAPTURE(std::string{pickup});
    const Scene scene = simulate({{sketch("pickup", {{Drum::Snare, pickup}}), 1}, {rock, 16}}, {.clicks = 0});
    CHECK(scoreScene(scene, newJam().play(scene.hits), scene.beats[12].time).bar > 0.95);
  }
}

TEST_CASE("a bar played a beat late, for effect, does not cost the downbeat for good") {
  const Pattern groove =
      sketch("groove", {{Drum::HatClosed, "xxxxxxxx"}, {Drum::Kick, "x--x-x--"}, {Drum::Snare, "--X---X-"}});
  const Pattern late =
      sketch("late", {{Drum::HatClosed, "xxxxxxxx"}, {Drum::Kick, "--x--x-x"}, {Drum::Snare, "X---X---"}});
  for (const int bars : {1, 2, 4}) {
    CAPTURE(bars);
    const Scene scene = simulate({{groove, 8}, {late, bars}, {groove, 10}});
    CHECK(scoreScene(scene, newJam().play(scene.hits), scene.beats[4 * (8 + bars + 2)].time).bar > 0.95);
  }
}

TEST_CASE("two slow clicks may lead into the count") {
  Scene scene = spliced(simulate({{sketch("lead", {{Drum::SideStick, "x-x-"}}), 2}}, {.clicks = 0}), 4,
                        simulate({{shippedPattern("rock-eighths"), 8}}));
  const std::vector<BeatMark> band = newJam().play(scene.hits);
  CHECK(abs(band.front().time - scene.start) < 30_ms);
  CHECK(band.front().beat == 1);
}

TEST_CASE("from cold, ordinary grooves are found") {
  for (const char* name :
       {"rock-eighths", "funk-ghost-notes", "disco", "blues-shuffle", "hip-hop-boom-bap", "jazz-swing"}) {
    const Pattern pattern = shippedPattern(name);
    CAPTURE(pattern.name);
    checkFollowed(simulate({{pattern, 32}}, {.tempo = *pattern.usualTempo, .clicks = 0}));
  }
}

TEST_CASE("from cold, a waltz is found within eight bars") {
  const Pattern waltz = shippedPattern("waltz");
  CHECK(beatsToRecover(simulate({{waltz, 24}}, {.tempo = *waltz.usualTempo, .clicks = 0})) <= 24);
}

TEST_CASE("the band lays back with a backbeat that is always late") {
  Scene scene = simulate({{shippedPattern("rock-eighths"), 24}}, {.tempo = 120_bpm, .jitter = 2_ms});
  for (Hit& hit : scene.hits) {
    const BeatMark& beat = nearestBeat(scene.beats, hit.time);
    hit.time += beat.beat % 2 == 0 && abs(hit.time - beat.time) < 50_ms ? 16_ms : 0_s;
  }
  const std::vector<BeatMark> band = newJam().play(scene.hits);
  const auto bandAt = [&](std::size_t beat) { return nearestBeat(band, scene.beats[beat].time).time; };
  Seconds laidBack;
  for (std::size_t beat = 48; beat < 88; beat += 2) {
    laidBack += (bandAt(beat + 1) - (bandAt(beat) + bandAt(beat + 2)) / 2) / 20;
  }
  CHECK(laidBack / 1_ms == doctest::Approx(11).epsilon(0.4));
}

TEST_CASE("a tempo hint settles half or double time") {
  const Scene scene = simulate({{shippedPattern("rock-eighths"), 24}}, {.tempo = 200_bpm, .clicks = 0});
  checkFollowed(scene, {.bpmHint = 195});
  CHECK(newJam({.bpmHint = 100}).play(scene.hits).back().tempo.bpm == doctest::Approx(100).epsilon(0.03));
}

TEST_CASE("it stays through fills, rests, pushes and a beginner's mistakes") {
  const Pattern rock = shippedPattern("rock-eighths");
  checkFollowed(simulate({{rock, 3},
                          {shippedPattern("fill-triplets"), 1},
                          {rock, 4},
                          {sketch("rest", {}), 2},
                          {shippedPattern("funk-displaced"), 8}}));
  checkFollowed(simulate({{rock, 16}}, {.tempo = 90_bpm, .push = 0.025}));
  checkFollowed(simulate({{rock, 32}},
                         {.jitter = 22_ms, .wander = 0.006, .missed = 0.08, .wrong = 0.04, .stray = 0.03}));
}

TEST_CASE("after a dropped or an added beat, the band is right again within two bars") {
  for (const char* name : {"rock-push", "funk-ghost-notes", "hip-hop-boom-bap", "rock-eighths"}) {
    const std::vector<Turn> script{{shippedPattern(name), 10}};
    for (const int cut : {31, 33}) {
      CAPTURE(script.front().pattern.name);
      CAPTURE(cut);
      CHECK(beatsToRecover(spliced(simulate(script), cut, simulate(script, {.clicks = 0, .seed = 2}))) <= 8);
    }
  }
}

TEST_CASE("with one backbeat a bar, a dropped beat takes three bars to mend") {
  const std::vector<Turn> script{{shippedPattern("half-time"), 10}};
  CHECK(beatsToRecover(spliced(simulate(script), 31, simulate(script, {.clicks = 0, .seed = 2}))) <= 12);
}

TEST_CASE("after a fresh start at an unrelated tempo, the band is right again within two bars") {
  const std::vector<Turn> script{{shippedPattern("rock-push"), 10}};
  for (const Tempo tempo : {78_bpm, 148_bpm}) {
    for (const Seconds pause : {0_s, 0.7_s, 3_s}) {
      CAPTURE(tempo.bpm);
      CAPTURE(pause.value);
      CHECK(beatsToRecover(
                spliced(simulate(script), 32, simulate(script, {.tempo = tempo, .clicks = 0}), pause)) <= 8);
    }
    CHECK(beatsToRecover(spliced(simulate(script), 32, simulate(script, {.tempo = tempo}), 3_s)) <= 1);
  }
}

TEST_CASE("sextuplets after a count-in are not taken for a faster tempo") {
  const Pattern sixes = sketch(
      "sixes", {{Drum::HatClosed, "xgxxxgxgxxxgxgxxxgxgxxxg"}, {Drum::Kick, "x---x-x---x-x---x-x---x-"}});
  checkFollowed(simulate({{sixes, 16}}, {.tempo = 80_bpm}));
}

TEST_CASE("an unannounced change of metre is followed within eight bars") {
  const Scene scene = simulate({{shippedPattern("rock-eighths"), 8}, {shippedPattern("waltz"), 16}});
  const int beats = beatsUntilRight(scene, newJam().play(scene.hits), scene.beats[32].time, 12);
  CHECK(beats >= 0);
  CHECK(beats <= 24);
}

TEST_CASE("a drummer who listens and the band do not drag each other") {
  for (const Seconds latency : {5_ms, 40_ms}) {
    const Duet duet = playDuet(shippedPattern("rock-eighths"), {.latency = latency, .beats = 550});
    const Seconds lastEightBars = duet.band.back().time - (duet.band.end() - 33)->time;
    CHECK(std::abs(lastEightBars / (110_bpm).duration(32_beats) - 1) < 0.01);
  }
}

TEST_CASE("fast triplets are not heard as late sixteenths, which would drag a drummer who listens") {
  const Duet duet =
      playDuet(shippedPattern("half-time-shuffle"), {.tempo = 150_bpm, .beats = 400, .seed = 12});
  CHECK(duet.band.back().tempo.bpm == doctest::Approx(150).epsilon(0.05));
}

TEST_CASE("a drummer may rest and rejoin on any beat") {
  for (const char* name : {"funk-displaced", "rock-eighths", "disco", "blues-shuffle", "soul-stomp"}) {
    CAPTURE(std::string{name});
    const Duet duet = playDuet(shippedPattern(name), {.tempo = 100_bpm, .beats = 160, .playedBeats = 18});
    CHECK(duet.rejoins.size() >= 5);
    CHECK(scoreScene({.beats = duet.drummer}, duet.band, 0_s).bar > 0.97);
  }
}

TEST_CASE("alpha sets how fast the tempo follows, and sigma2 which player is likeliest") {
  const std::vector<Turn> script{{shippedPattern("rock-eighths"), 12}};
  const Scene stepping = spliced(simulate(script, {.jitter = 0_ms}), 32,
                                 simulate(script, {.tempo = 112_bpm, .jitter = 0_ms, .clicks = 0}));
  const auto gainedInABar = [&](double alpha) {
    return newJam({.alpha = alpha}).play(stepping.hits).at(36).tempo.bpm - 110;
  };
  CHECK(gainedInABar(0.02) < 1);
  CHECK(gainedInABar(0.6) > 1.6);

  const auto evidence = [&](Seconds jitter, double sigma2) {
    BareJam jam = newJam({.sigma2 = sigma2});
    jam.play(simulate(script, {.jitter = jitter}).hits);
    return jam.follower().logEvidence();
  };
  CHECK(evidence(4_ms, 0.003) > evidence(4_ms, 0.06));
  CHECK(evidence(30_ms, 0.003) < evidence(30_ms, 0.06));
}
