#include "support/evening/gig.hpp"
#include "support/evening/invented_grooves.hpp"
#include "support/following.hpp"
#include "support/rehearsal.hpp"

#include <doctest/doctest.h>

#include <algorithm>

using namespace sideman;
using namespace sideman::test;

namespace {

/// How many of so many gigs on invented grooves have no wreck and no beat out of turn.
int faultlessGigs(std::string_view name, unsigned gigs = 20) {
  static const Material kMaterial{{}, shippedPatterns()};
  int faultless = 0;
  for (unsigned seed = 0; seed < gigs; ++seed) {
    Dice dice(seed, 1000);
    const Groove groove = inventBackbeat(Tempo{dice.scaleBetween(70, 170)}, dice);
    const GigScore score = scoreGig(makeGig(name, kMaterial, groove, dice), newJam());
    faultless += score.clean && score.tactful ? 1 : 0;
  }
  return faultless;
}

/// Rock at 120 BPM that slows by `slowing` in each of its last four bars, and lands on a crash.
std::vector<Hit> songIntoACrash(double slowing) {
  const Pattern rock = shippedPattern("rock-eighths");
  const Pattern crash = sketch("crash", {{Drum::Kick, "X---"}, {Drum::Crash, "X---"}});
  std::vector<Hit> hits = simulate({{rock, 12}, {crash, 1}}, {.tempo = 120_bpm}).hits;
  for (Hit& hit : hits) {
    const double bars = std::max((hit.time - 19_s) / 2_s, 0.0);
    hit.time += 1_s * (slowing * bars * bars);
  }
  return hits;
}

} // namespace

TEST_CASE("the band comes in on any kind of count") {
  CHECK(faultlessGigs("count-offs") >= 18);
  CHECK(faultlessGigs("rough-counts") >= 18);
}

TEST_CASE("the last song does not spoil the next one's count, even while the band is carrying on") {
  CHECK(faultlessGigs("sets") >= 18);
  CHECK(faultlessGigs("recounts") >= 18);
}

TEST_CASE("a count on a drum takes over from a band that is carrying on") {
  const Pattern rock = shippedPattern("rock-eighths");
  const std::vector<Hit> before = simulate({{rock, 8}}, {.tempo = 100_bpm}).hits;
  for (const Drum pad : {Drum::Kick, Drum::Snare}) {
    for (const Tempo tempo : {72_bpm, 128_bpm, 165_bpm}) {
      CAPTURE(tempo.bpm);
      Gig gig{simulate({{rock, 4}}, {.tempo = tempo})};
      const Seconds shift = before.back().time + 1.3_s - gig.hits.front().time;
      for (Hit& hit : gig.hits) {
        hit = {hit.time + shift, hit.drum == Drum::SideStick ? pad : hit.drum, hit.velocity};
      }
      std::ranges::for_each(gig.beats, [&](BeatMark& beat) { beat.time += shift; });
      gig.hits.insert(gig.hits.begin(), before.begin(), before.end());
      CHECK(scoreGig(gig, newJam()).right > 0.9);
    }
  }
}

TEST_CASE("a song with no count is found after another one") {
  CHECK(faultlessGigs("cold-sets") >= 13);
}

TEST_CASE("stray hits after the last crash do not keep the band playing") {
  const std::vector<Hit> song = songIntoACrash(0);
  const Seconds end = song.back().time;
  for (unsigned seed = 0; seed < 10; ++seed) {
    Dice dice(seed, 0);
    Gig gig{{song}, {{end + 12_s, end + 60_s}}};
    for (Seconds time = end + 2_s; time < end + 30_s; time += Seconds{dice.between(1, 3)}) {
      gig.hits.push_back({time, dice.oneOf({Drum::Kick, Drum::Snare, Drum::TomLow, Drum::TomHigh}), 80});
    }
    CAPTURE(seed);
    CHECK(scoreGig(gig, newJam()).tactful);
  }
}

TEST_CASE("the band stays in through a row of accents") {
  const Pattern sevens =
      sketch("accents", {{Drum::Kick, "X--X-X---X--X-"}, {Drum::Crash, "X--X-X---X--X-"}}, {7, 8});
  const Pattern fours = sketch("accents", {{Drum::Kick, "X--X---X"}, {Drum::Crash, "X--X---X"}});
  for (const auto& [name, accents] : {std::pair{"seven-eight-rock", sevens}, {"rock-eighths", fours}}) {
    const Pattern groove = shippedPattern(name);
    for (unsigned seed = 1; seed <= 5; ++seed) {
      CAPTURE(groove.name);
      CAPTURE(seed);
      const Scene scene =
          simulate({{groove, 8}, {accents, 2}, {groove, 2}}, {.tempo = *groove.usualTempo, .seed = seed});
      BareJam jam = newJam();
      int unaccompanied = 0;
      for (const Hit& hit : scene.hits) {
        unaccompanied += !jam.hear(hit).locked && hit.time > scene.start + 2_s ? 1 : 0;
      }
      CHECK(unaccompanied == 0);
      CHECK(scoreScene(scene, jam.beats()).beat > 0.95);
    }
  }
}

TEST_CASE("after a long break, a half-time or double-time feel does not change the song's tempo") {
  const Pattern rock = shippedPattern("rock-eighths");
  for (const Tempo tempo : {70_bpm, 80_bpm, 150_bpm, 180_bpm}) {
    CAPTURE(tempo.bpm);
    std::vector<Hit> hits = simulate({{rock, 8}}, {.tempo = tempo}).hits;
    const Seconds later = hits.back().time + tempo.duration(12.3_beats) - 1_s;
    const Tempo feel{tempo.bpm * (tempo < 100_bpm ? 2 : 0.5)};
    for (Hit hit : simulate({{rock, 4}}, {.tempo = feel, .clicks = 0}).hits) {
      hit.time += later;
      hits.push_back(hit);
    }
    CHECK(newJam().play(hits).back().tempo.bpm == doctest::Approx(tempo.bpm).epsilon(0.05));
  }
}

TEST_CASE("a drummer who is looser than sigma2 says is still followed") {
  double beat = 0;
  for (unsigned seed = 1; seed <= 10; ++seed) {
    Player player = sloppyPlayer(seed);
    player.jitter = 33_ms;
    const Scene scene = simulate(songScript(2), player);
    beat += scoreScene(scene, newJam().play(scene.hits)).beat / 10;
  }
  CHECK(beat > 0.92);
}

TEST_CASE("a fill brings the band in, and a stumble does not put it out") {
  CHECK(faultlessGigs("fill-ins") >= 16);
  CHECK(faultlessGigs("stumbles") >= 16);
}

TEST_CASE("after a stumble of any length, the band is back within two bars, on or from the top of the bar") {
  const Scene scene = simulate({{shippedPattern("rock-eighths"), 10}}, {.tempo = 100_bpm, .jitter = 5_ms});
  const Seconds stop = scene.beats[19].time - 50_ms;
  for (const std::size_t again : {19, 16}) {
    for (const Seconds pause : {0.3_s, 0.45_s, 0.75_s, 0.9_s, 1.35_s}) {
      CAPTURE(again);
      CAPTURE(pause.value);
      const Seconds delay = scene.beats[19].time - scene.beats[again].time + pause;
      Gig gig;
      std::ranges::copy_if(scene.hits, std::back_inserter(gig.hits),
                           [&](const Hit& hit) { return hit.time < stop; });
      for (Hit hit : scene.hits) {
        if (hit.time > scene.beats[again].time - 50_ms) {
          hit.time += delay;
          gig.hits.push_back(hit);
        }
      }
      gig.beats.assign(scene.beats.begin() + static_cast<long>(again) + 8, scene.beats.end() - 1);
      std::ranges::for_each(gig.beats, [&](BeatMark& beat) { beat.time += delay; });
      CHECK(scoreGig(gig, newJam()).right == 1);
    }
  }
}

TEST_CASE("from cold, a pickup on the snare is not taken for the downbeat") {
  const Pattern pickup = sketch("pickup", {{Drum::Snare, "------------x-xx"}});
  for (const Tempo tempo : {80_bpm, 105_bpm, 130_bpm}) {
    CAPTURE(tempo.bpm);
    Gig gig{simulate({{pickup, 1}, {shippedPattern("rock-eighths"), 8}}, {.tempo = tempo, .clicks = 0})};
    gig.beats = {gig.beats.begin() + 12, gig.beats.end() - 1};
    CHECK(scoreGig(gig, newJam()).right == 1);
  }
}

TEST_CASE("swing is followed from 120 to 300 BPM, on the ride alone too, and so are jazz waltzes") {
  CHECK(faultlessGigs("swing") >= 19);
  CHECK(faultlessGigs("jazz-waltz") >= 18);
}

TEST_CASE("whole songs keep their bars in every metre") {
  for (const char* metre : {"4/4", "3/4", "6/8", "12/8", "5/4", "7/8"}) {
    CAPTURE(std::string{metre});
    CHECK(faultlessGigs(metre, 40) >= 26);
  }
}

TEST_CASE("trying the pads does not start the band") {
  // Two even taps on the rim or the pedal of a silent kit are a count, so some of these must start it.
  CHECK(faultlessGigs("sound-checks") >= 17);
}

TEST_CASE("the band follows a slowing, and ends on its crash") {
  CHECK(faultlessGigs("endings") >= 17);
  const std::vector<Hit> hits = songIntoACrash(0.07);
  BareJam jam = newJam();
  jam.play(hits, 1.2_s);
  CHECK(jam.follower().estimate().pause == Pause::Ending);
  CHECK(jam.follower().estimate().lock == Lock::Idle);
}

TEST_CASE("a crash with no slowing is a stop, until the silence has lasted about three bars") {
  const std::vector<Hit> hits = songIntoACrash(0);
  BareJam jam = newJam();
  jam.play(hits, 3_s);
  CHECK(jam.follower().estimate().pause == Pause::Stop);
  CHECK(jam.follower().estimate().lock == Lock::Locked);
  jam.runTo(hits.back().time + 6.5_s);
  CHECK(jam.follower().estimate().pause == Pause::Ending);
}

TEST_CASE("from cold, no groove in 4/4 brings the band in as a waltz") {
  for (const Pattern& pattern : shippedPatterns()) {
    if (pattern.metre == Metre{} && !pattern.fill) {
      CAPTURE(pattern.name);
      BareJam jam = newJam();
      const auto& band = jam.play(simulate({{pattern, 4}}, {.tempo = *pattern.usualTempo, .clicks = 0}).hits);
      CHECK(std::ranges::count(band, Metre{3, 4}, &BeatMark::metre) == 0);
    }
  }
}

TEST_CASE("a drummer who comes back from a rest is taken to be where the band is") {
  // Every beat sounds alike, and in the rest the band plays a bar of two.
  const Pattern plain = sketch("plain", {{Drum::Kick, "x-x-x-x-"}, {Drum::HatClosed, "xxxxxxxx"}});
  const Scene scene =
      simulate({{plain, 4}, {sketch("rest", {}), 2}, {plain, 2}}, {.tempo = 120_bpm, .jitter = 3_ms});
  const auto beatsFromTheBand = [&](bool bandSync) {
    Follower follower{shippedModel(), shippedPatterns(), {.bandSync = bandSync}};
    Timeline band{120_bpm, 0_beats, scene.start};
    for (const Hit& hit : scene.hits) {
      band.beatOrigin = hit.time > scene.beats[20].time ? 2_beats : 0_beats;
      follower.hearBand(hit.time > scene.start ? std::optional{band} : std::nullopt);
      follower.hear(hit);
    }
    const Seconds end = scene.hits.back().time;
    return std::abs(std::remainder((follower.estimate().timeline.beatAt(end) - band.beatAt(end)).value, 4));
  };
  CHECK(beatsFromTheBand(true) < 0.1);
  CHECK(beatsFromTheBand(false) > 1.9);
}
