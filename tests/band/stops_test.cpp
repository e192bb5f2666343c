#include "band/arranging/score.hpp"
#include "band_checks.hpp"

using namespace sideman;
using namespace sideman::test;

namespace {

/// Plays on to just after `beat`, when a stroke there has been heard.
void punchAt(BandRig& rig, double beat) {
  rig.play(Beats{beat + 0.02} - rig.tempo.beatsIn(rig.now()));
  rig.strike({Drum::Kick, Drum::Crash});
}

/// A groove's next stroke follows, so that it is no stop.
void accentAt(BandRig& rig, double beat) {
  punchAt(rig, beat);
  rig.play(0.25_beats);
  rig.strike({Drum::HatClosed});
}

/// The drummer stops on the downbeat of the third bar, at 4 s, where minor-riff has G. The follower says so
/// after a beat.
void stopInThirdBar(BandRig& rig) {
  punchAt(rig, 8);
  rig.play(1.18_beats);
  rig.play(2.8_beats, Motion::Holding);
}

int swellAt(const BandRig& rig, Seconds time) {
  int level = -1;
  for (const MidiMessage& message : rig.log.midi) {
    const bool swell = message.isController() && message.bytes[1] == kExpressionController;
    level = swell && message.channel() == 0 && message.time <= time ? message.bytes[2] : level;
  }
  return level;
}

} // namespace

TEST_CASE("every style lands within a beat of a stop, holds, and comes back in its place") {
  for (const auto& style : shippedRepertoire().styles) {
    INFO(style->name);
    BandRig rig({.style = style->name, .chart = "minor-riff", .lead = {}});
    stopInThirdBar(rig);
    rig.playBars(1, Motion::Holding);
    rig.play(0.03_beats, Motion::Holding);
    CHECK(rig.log.status.holding);
    rig.strike({Drum::Kick});
    rig.play(3.97_beats);
    CHECK(rig.log.status.bar == 4);
    rig.finish();
    CHECK(notesBetween(rig, 4.51_s, 8_s).empty());
    CHECK(spell(soundingAt(rig, 7.9_s), "Gadd9"));
    CHECK(soundingAt(rig, 7.9_s).size() >= 3);
    CHECK(soundingAt(rig, 8.1_s) != soundingAt(rig, 7.9_s));
    CHECK_FALSE(notesBetween(rig, 8_s, 8.05_s).empty());
    requireClean(rig);
  }
}

TEST_CASE("a crash in the groove, and a plain rest, stop nothing") {
  const auto notesWith = [](auto drumming) {
    BandRig rig({.style = "rock"});
    drumming(rig);
    rig.play(16_beats - rig.tempo.beatsIn(rig.now()), Motion::Resting);
    return notesBetween(rig, 4.95_s, 7.9_s).size();
  };
  const std::size_t plain = notesWith([](BandRig&) {});
  CHECK(plain > 20);
  CHECK(notesWith([](BandRig& rig) { accentAt(rig, 8); }) == plain);
  CHECK(notesWith([](BandRig& rig) { punchAt(rig, 8); }) == plain);
}

TEST_CASE("the tonic rings after an ending") {
  BandRig rig({.style = "pop", .chart = "minor-riff"});
  stopInThirdBar(rig);
  rig.wait(1_s, true);
  CHECK(spell(soundingAt(rig, 6.5_s), "Em"));
  const auto roll = [&] {
    for (int stroke = 0; stroke < 70; ++stroke) {
      rig.strike({stroke % 2 == 0 ? Drum::TomLow : Drum::Crash}, 50 + stroke);
      rig.wait(80_ms, true);
    }
  };
  SUBCASE("and dies away") {
    rig.strike({Drum::Snare});
    rig.wait(5_s, true);
    CHECK(notesBetween(rig, 6.1_s, 12_s).empty());
    CHECK(swellAt(rig, 10_s) < swellAt(rig, 7_s) / 2);
  }
  SUBCASE("swells under a roll, and is cut by the last hit") {
    roll();
    CHECK(swellAt(rig, rig.now()) > swellAt(rig, 8_s) + 12);
    CHECK(spell(soundingAt(rig, rig.now()), "Em"));
    rig.wait(0.5_s, true);
    const Seconds lastHit = rig.now();
    rig.strike({Drum::Crash, Drum::Kick});
    rig.wait(0.35_s, true);
    CHECK(notesBetween(rig, lastHit, lastHit + 10_ms).size() > 6);
  }
  SUBCASE("until the next song is counted in") {
    rig.wait(10_ms);
  }
  CHECK(soundingAt(rig, rig.now()).empty());
  const Seconds next = rig.now();
  rig.playBars(1);
  rig.finish();
  CHECK(swellAt(rig, next + 1_ms) == 127);
  requireClean(rig);
}

TEST_CASE("with a break there is no last chord, and the band keeps its section") {
  BandRig rig({.style = "pop", .onStop = OnStop::Break});
  rig.band.goToSection(1);
  stopInThirdBar(rig);
  rig.playBars(1, Motion::Holding);
  rig.wait(1_s, true);
  CHECK(barOfPart(rig, Part::Bass, 3).size() == 1);
  CHECK(soundingAt(rig, 6.5_s).empty());
  CHECK(soundingAt(rig, 8.5_s).empty());
  CHECK(rig.log.status.section == 1);
}

TEST_CASE("a repeated accent is caught by the whole band, until the drummer drops it") {
  for (const bool follows : {true, false}) {
    BandRig rig({.style = "soul", .lead = {}, .followAccents = follows});
    for (const int bar : {1, 3}) {
      accentAt(rig, 4 * bar + 1.25);
    }
    rig.playBars(6);
    rig.wait(0.1_s);
    for (const Part part : {Part::Bass, Part::Keys, Part::Guitar, Part::Pad, Part::Horns, Part::Lead}) {
      CHECK_FALSE(strikesAt(rig, part, 3, 1.25));
      CHECK(strikesAt(rig, part, 5, 1.25) == follows);
      CHECK_FALSE(strikesAt(rig, part, 7, 1.25));
    }
    requireClean(rig);
  }
}

TEST_CASE("a pushed accent takes the next chord, and is tied over the bar line") {
  BandRig rig({.style = "pop", .chart = "four-chords", .lead = {}});
  for (const int bar : {0, 2, 4}) {
    accentAt(rig, 4 * bar + 3.5);
  }
  rig.playBars(1);
  rig.wait(0.1_s);
  CHECK(spell(notesBetween(rig, 9.75_s, 9.8_s), "F"));
  CHECK(notesBetween(rig, 9.8_s, 10.05_s).empty());
  CHECK(spell(soundingAt(rig, 10.05_s), "F"));
  requireClean(rig);
}

TEST_CASE("a figure of accents is caught when its bar of the song comes round, but riding the crash is not") {
  BandRig rig({.style = "soul", .chart = "twelve-bar-blues", .repeatSection = true});
  for (const double beat : {8.75, 10.25, 16.25, 17.25, 18.25, 19.25}) {
    accentAt(rig, beat);
  }
  rig.playBars(13);
  CHECK(strikesAt(rig, Part::Horns, 14, 0.75));
  CHECK(strikesAt(rig, Part::Horns, 14, 2.25));
  CHECK(barOfPart(rig, Part::Horns, 16).empty());
}
