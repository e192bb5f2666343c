#include "band/arranging/score.hpp"
#include "band_checks.hpp"
#include "files/backing/style_file.hpp"

using namespace sideman;
using namespace sideman::test;

namespace {

BandRig& quick(BandRig& rig, float intensity = 0.5F) {
  rig.block = kQuickBlock;
  rig.feel.intensity = intensity;
  return rig;
}

/// Pitches, each with its sixteenth of the bar.
std::vector<std::pair<long, int>> phraseOf(const BandRig& rig, Part part, int bar) {
  std::vector<std::pair<long, int>> phrase;
  for (const auto& [beat, pitch] : barOfPart(rig, part, bar)) {
    phrase.emplace_back(std::lround(4 * beat), pitch);
  }
  return phrase;
}

std::vector<long> stepsOf(const BandRig& rig, Part part, int bar) {
  std::vector<long> steps;
  for (const auto& [step, pitch] : phraseOf(rig, part, bar)) {
    steps.push_back(step);
  }
  return steps;
}

void pressKeys(BandRig& rig, std::initializer_list<int> pitches, int velocity = 90) {
  for (const int pitch : pitches) {
    rig.band.hearKeyboard(noteOn(rig.now(), pitch, velocity, 0));
  }
}

} // namespace

TEST_CASE("the lead states a tune that returns, breathes, and solos the second time round") {
  BandRig silent({.style = "pop"});
  silent.playBars(2);
  CHECK(silent.log.notesOf(Part::Lead).empty());
  for (const std::string chart : {"four-chords", "three-chords", "minor-riff", "garage"}) {
    INFO(chart);
    BandRig rig({.style = "pop", .chart = chart, .lead = {}});
    quick(rig).playBars(1);
    int bars = 0;
    for (const int section : rig.log.status.chart->form) {
      bars += static_cast<int>(rig.log.status.chart->sections[section].bars.size());
    }
    rig.playBars(2 * bars + 3);
    rig.finish();
    CHECK(stepsOf(rig, Part::Lead, 0).size() >= 3);
    CHECK(stepsOf(rig, Part::Lead, 4) == stepsOf(rig, Part::Lead, 0));
    CHECK(phraseOf(rig, Part::Lead, 2 * bars) == phraseOf(rig, Part::Lead, 0));
    CHECK(phraseOf(rig, Part::Lead, bars) != phraseOf(rig, Part::Lead, 0));
    std::array<int, 2> notes{};
    for (const PlayedNote& note : rig.log.notesOf(Part::Lead)) {
      const double beat = note.on.value * 2;
      notes[beat < 4 * bars ? 0 : 1] += beat < 8 * bars ? 1 : 0;
      CHECK(std::fmod(note.off.value * 2, 16) < 14.01); // The last two beats of four bars are the drummer's.
      if (std::fmod(beat, 2) < 0.05) {
        const auto span = std::ranges::upper_bound(rig.log.spans, note.on, {}, &ChordSpan::from) - 1;
        CHECK(span->chord.contains(note.pitch));
      }
    }
    CHECK(notes[1] > notes[0] * 9 / 8);
    requireClean(rig);
  }
}

TEST_CASE("over a twelve-bar blues the lead says its line twice, and closes on the root") {
  BandRig rig({.style = "pop", .chart = "twelve-bar-blues", .lead = {}});
  quick(rig).playBars(13);
  for (int bar = 0; bar < 4; ++bar) {
    CHECK(stepsOf(rig, Part::Lead, bar + 4) == stepsOf(rig, Part::Lead, bar));
  }
  CHECK(phraseOf(rig, Part::Lead, 6) == phraseOf(rig, Part::Lead, 2));
  CHECK(phraseOf(rig, Part::Lead, 10) != phraseOf(rig, Part::Lead, 2));
  std::vector<PlayedNote> notes = rig.log.notesOf(Part::Lead);
  std::erase_if(notes, [](const PlayedNote& note) { return note.on >= 24_s; });
  CHECK(pitchClass(notes.back().pitch) == parseChord("A7").root);
}

TEST_CASE("a lead that syncopates is a sixteenth ahead of beats two and four") {
  const auto notesAhead = [](const char* style) {
    BandRig rig({.style = style, .chart = "four-chords", .lead = {}});
    quick(rig).playBars(9);
    long ahead = 0;
    for (int bar = 0; bar < 8; ++bar) {
      ahead += std::ranges::count_if(stepsOf(rig, Part::Lead, bar), [](long step) { return step % 8 == 3; });
    }
    return ahead;
  };
  CHECK(notesAhead("salsa") >= 2);
  CHECK(notesAhead("pop") == 0);
}

TEST_CASE("a walking bass has its line for the tune, and finds another under a solo") {
  BandRig rig({.style = "jazz-swing", .chart = "twelve-bar-blues"});
  quick(rig).playBars(1);
  const int bars = 12 * static_cast<int>(rig.log.status.chart->form.size());
  rig.playBars(3 * bars);
  const auto barsAlike = [&](int later) {
    int alike = 0;
    for (int bar = 0; bar < 12; ++bar) {
      alike += phraseOf(rig, Part::Bass, bar) == phraseOf(rig, Part::Bass, bar + later) ? 1 : 0;
    }
    return alike;
  };
  CHECK(barsAlike(2 * bars) >= 8);
  CHECK(barsAlike(bars) < 6);
}

TEST_CASE("the lead plays higher and more when the drummer does, and waits in a fill") {
  const auto leadAt = [](float intensity, bool inFill = false) {
    BandRig rig({.style = "soul", .lead = {}});
    rig.feel.inFill = inFill;
    quick(rig, intensity).playBars(24);
    return rig.log.notesOf(Part::Lead);
  };
  const auto top = [](const auto& notes) { return std::ranges::max(notes, {}, &PlayedNote::pitch).pitch; };
  CHECK(leadAt(0.9F).size() > leadAt(0.1F).size());
  CHECK(top(leadAt(0.9F)) > top(leadAt(0.1F)));
  CHECK(leadAt(0.5F, true).empty());
}

TEST_CASE("in a trade the band leaves the drummer's bars, and keeps the form") {
  BandSettings settings{
      .style = "jazz-swing", .chart = "twelve-bar-blues", .lead = {}, .trade = Trade::Fours};
  int turn = 4;
  SUBCASE("fours") {}
  SUBCASE("eights") {
    settings.trade = Trade::Eights;
    turn = 8;
  }
  SUBCASE("sections") {
    settings.trade = Trade::Sections;
    turn = 12;
  }
  BandRig rig(settings);
  for (int bar = 0; bar < 4 * turn; ++bar) {
    ++rig.feel.fillsLanded;
    quick(rig).playBars(1);
    CHECK(rig.log.status.drumSolo == (bar / turn % 2 == 1));
    CHECK(notesBetween(rig, 2_s * bar, 2_s * (bar + 1)).empty() == rig.log.status.drumSolo);
    CHECK(rig.log.status.bar == bar % 12);
  }
  rig.finish();
  requireClean(rig);
}

TEST_CASE("a drum solo can have a vamp or stop-time under it") {
  BandRig vamp({.style = "pop",
                .chart = "four-chords",
                .lead = {},
                .trade = Trade::Fours,
                .underSolo = UnderSolo::Vamp});
  BandRig hits({.style = "pop",
                .chart = "four-chords",
                .lead = {},
                .trade = Trade::Fours,
                .underSolo = UnderSolo::StopTime});
  for (BandRig* rig : {&vamp, &hits}) {
    quick(*rig).playBars(10);
    rig->finish();
    requireClean(*rig);
  }
  for (int bar = 4; bar < 8; ++bar) {
    CHECK(pitchClass(barOfPart(vamp, Part::Bass, bar).at(0).second) == 0);
    CHECK(barOfPart(vamp, Part::Lead, bar).empty());
    CHECK(stepsOf(hits, Part::Bass, bar) == std::vector<long>{0});
    CHECK(soundingAt(hits, 2_s * bar + 0.3_s).empty());
  }
  CHECK(spell(notesBetween(hits, 10_s, 12_s), "F"));
}

TEST_CASE("parts enter and leave, and the third chorus is bigger than the first") {
  for (const auto& style : shippedRepertoire().styles) {
    for (const float intensity : {0.1F, 0.5F, 0.9F}) {
      INFO(style->name, " ", intensity);
      BandRig rig({.style = style->name, .chart = "twelve-bar-blues"});
      quick(rig, intensity).playBars(72);
      const auto weight = [&](int round) {
        int sum = 0;
        for (const PlayedNote& note : notesBetween(rig, 24_s * round, 24_s * (round + 1))) {
          sum += note.velocity;
        }
        return sum;
      };
      CHECK(weight(5) > 1.05 * weight(1));
    }
  }
  BandRig rig({.style = "soul", .chart = "twelve-bar-blues"});
  quick(rig).playBars(48);
  const auto plays = [&](Part part, int bar) { return !barOfPart(rig, part, bar).empty(); };
  CHECK((!plays(Part::Guitar, 3) && plays(Part::Guitar, 4)));
  CHECK((!plays(Part::Horns, 13) && plays(Part::Horns, 37)));
  CHECK((!plays(Part::Keys, 25) && plays(Part::Keys, 28) && plays(Part::Pad, 28)));
}

TEST_CASE("the keys fill after four bars, and the bass after eight") {
  Repertoire repertoire = shippedRepertoire();
  repertoire.styles = {
      std::make_shared<Style>(parseStyle("parts:\n  bass: {instrument: 34, verse: 1 1 1 1}\n"
                                         "  keys: {instrument: 1, verse: x x x x, fill: abc x}\n",
                                         "plain.yaml"))};
  for (const bool arrange : {true, false}) {
    BandRig rig({.style = "plain", .chart = "four-chords", .arrange = arrange}, repertoire);
    quick(rig).playBars(8);
    for (int bar = 0; bar < 8; ++bar) {
      CHECK(strikesAt(rig, Part::Keys, bar, 2.33) == (arrange && bar == 3));
      CHECK((barOfPart(rig, Part::Bass, bar).size() > 4) == (arrange && bar == 7));
    }
  }
  CHECK_THROWS_WITH(
      parseStyle("parts:\n  bass:\n    instrument: 34\n    verse: 1 1 1 1\n    fill: 1 1 1 1\n", "a.yaml"),
      doctest::Contains("a.yaml:5: fill: it has 4 beats"));
  CHECK_THROWS_WITH(parseStyle("parts:\n  bass: {instrument: 34, verse: 1 1 1 1, drive: 1}\n", "a.yaml"),
                    doctest::Contains("amplifier"));
}

TEST_CASE("a figure may have a curly apostrophe") {
  const FigureBeat beat = parseFigure("1’5<", 1).at(0).at(0);
  REQUIRE(beat.size() == 2);
  CHECK((beat[0].staccato && beat[1].slide));
}

TEST_CASE("players slide, shake, mute and pedal, and leave it all at rest") {
  BandRig rig({.style = "rock", .lead = {}});
  quick(rig).playBars(48);
  rig.finish();
  const auto sends = [&](Part part, int kind, int first) {
    return std::ranges::any_of(rig.log.midi, [&](const MidiMessage& message) {
      return message.channel() == channelOf(part) && message.kind() == kind && message.bytes[1] == first;
    });
  };
  CHECK(sends(Part::Bass, 0xE0, 0));
  CHECK(sends(Part::Lead, 0xE0, 0));
  CHECK(sends(Part::Lead, 0xB0, kModulationController));
  CHECK(sends(Part::Keys, 0xB0, kSustainController));
  CHECK_FALSE(sends(Part::Keys, 0xE0, 0));
  CHECK(std::ranges::count(rig.log.notes(), mutedChannelOf(Part::Guitar), &PlayedNote::channel) > 20);
  requireClean(rig);
}

TEST_CASE("the new styles keep their idioms") {
  SUBCASE("the tumbao skips the downbeat and takes the next root early") {
    BandRig rig({.style = "salsa", .chart = "montuno"});
    quick(rig, 0.1F).playBars(3);
    CHECK(stepsOf(rig, Part::Bass, 1) == std::vector<long>{3, 6, 11, 14});
    CHECK(pitchClass(barOfPart(rig, Part::Bass, 1).back().second) == parseChord("G7").root);
  }
  SUBCASE("the surdo leans on two") {
    BandRig rig({.style = "samba"});
    quick(rig, 0.1F).playBars(2);
    const std::vector<PlayedNote> bass = rig.log.notesOf(Part::Bass);
    CHECK(bass.at(1).velocity > bass.at(0).velocity);
    CHECK(bass.at(1).off - bass.at(1).on > (bass.at(0).off - bass.at(0).on) * 2);
  }
  SUBCASE("metal chugs with each stroke of a double kick") {
    BandRig rig({.style = "metal"});
    std::vector<long> kicks{0, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 14, 15};
    for (const long step : kicks) {
      rig.feel.kick[3 * step] = 1;
    }
    quick(rig, 0.1F).playBars(1);
    CHECK(stepsOf(rig, Part::Bass, 0) == kicks);
    CHECK(stepsOf(rig, Part::Guitar, 0) == kicks);
  }
  SUBCASE("the bass gallops under an unbroken roll") {
    BandRig rig({.style = "metal"});
    for (std::size_t step = 0; step < 16; ++step) {
      rig.feel.kick[3 * step] = 1;
    }
    quick(rig, 0.1F).playBars(1);
    CHECK(stepsOf(rig, Part::Bass, 0) == std::vector<long>{0, 2, 3, 4, 6, 7, 8, 10, 11, 12, 14, 15});
    CHECK(stepsOf(rig, Part::Guitar, 0).size() == 16);
  }
}

TEST_CASE("a keyboard's chords are named as a musician would") {
  const auto nameOfKeys = [](std::initializer_list<int> keys) {
    BandRig rig({});
    pressKeys(rig, keys);
    rig.wait(50_ms);
    return rig.log.status.keyboardChord;
  };
  CHECK(nameOfKeys({60, 64, 67}) == "C");
  CHECK(nameOfKeys({64, 67, 72}) == "C");
  CHECK(nameOfKeys({42, 57, 62}) == "D/F#");
  CHECK(nameOfKeys({57, 60, 64, 67}) == "Am7");
  CHECK(nameOfKeys({60, 64, 67, 69}) == "C6");
  CHECK(nameOfKeys({55, 59, 65}) == "G7");
  CHECK(nameOfKeys({59, 62, 65, 69}) == "Bm7b5");
  CHECK(nameOfKeys({52, 59}) == "E5");
  CHECK(nameOfKeys({58, 62, 65, 85}) == "Bb");
  CHECK(nameOfKeys({60}).empty());
  CHECK(nameOfKeys({60, 61, 62}).empty());
}

TEST_CASE("a keyboard takes the chart's place at once, until the song ends") {
  BandRig rig({.style = "ballad", .chart = "four-chords"});
  rig.play(4.02_beats);
  pressKeys(rig, {51, 55, 58, 61});
  rig.play(0.5_beats);
  CHECK(spell(soundingAt(rig, 2.06_s), "Eb7"));
  pressKeys(rig, {56, 60, 63});
  pressKeys(rig, {51, 55, 58, 61}, 0);
  rig.play(0.2_beats);
  pressKeys(rig, {56, 60, 63}, 0);
  rig.play(7.28_beats);
  CHECK(rig.log.status.keyboardChord == "Ab");
  CHECK(spell(soundingAt(rig, 4.1_s), "Ab"));
  rig.wait(0.5_s, true);
  CHECK(spell(soundingAt(rig, 6.3_s), "Ab"));
  rig.wait(0.1_s);
  CHECK(rig.log.status.keyboardChord.empty());
  CHECK(checkMusic(rig.log).hanging == 0);
}
