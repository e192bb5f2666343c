#include "band/harmony/harmony.hpp"
#include "band_checks.hpp"
#include "basics/dice.hpp"
#include "files/charts/chart_file.hpp"
#include "support/band_rig.hpp"
#include "support/simulated_drummer.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>

using namespace sideman;
using namespace sideman::test;

TEST_CASE("the shipped styles are complete, and every pattern has one") {
  const Repertoire& repertoire = shippedRepertoire();
  CHECK(repertoire.styleNames() ==
        std::vector<std::string>{
            "afrobeat", "ballad",    "blues-shuffle", "bossa",       "click", "country", "disco", "funk",
            "gospel",   "hard-rock", "hip-hop",       "jazz-swing",  "metal", "pop",     "punk",  "reggae",
            "rock",     "salsa",     "samba",         "second-line", "soul",  "waltz"});
  CHECK(repertoire.charts.size() >= 12);
  for (const auto& style : repertoire.styles) {
    INFO(style->name);
    CHECK(style->parts.front().part == Part::Bass);
    for (std::size_t section = 0; section < 2; ++section) {
      for (std::size_t level = 0; level < 3; ++level) {
        CHECK(std::ranges::count_if(style->parts,
                                    [&](auto& part) { return !part.figures[section][level].empty(); }) >= 3);
      }
    }
    CHECK(std::ranges::none_of(style->parts, [](auto& part) { return part.ending.empty(); }));
  }
  for (const Pattern& pattern : shippedPatterns()) {
    CHECK((pattern.fill || repertoire.style(pattern.backing) != nullptr));
  }
}

TEST_CASE("any style plays any chart, in any key and metre") {
  constexpr std::array<Metre, 9> kMetres{
      {{4, 4}, {3, 4}, {6, 8}, {12, 8}, {5, 4}, {7, 8}, {2, 4}, {9, 8}, {7, 4}}};
  std::uint32_t seed = 0;
  for (const auto& style : shippedRepertoire().styles) {
    for (const auto& chart : shippedRepertoire().charts) {
      Dice dice(++seed, 0);
      if (seed % 2 == 0 && chart->name != style->chart) {
        continue;
      }
      BandRig rig({.style = style->name,
                   .chart = chart->name,
                   .key = static_cast<int>(seed % kKeyNames.size()),
                   .lead = {}});
      rig.block = kQuickBlock;
      rig.metre = kMetres.at(seed % kMetres.size());
      rig.tempo = Tempo{50 + 190 * dice.share()};
      rig.feel.eighthSwing = dice.chance(0.3) ? 0.66F : 0.5F;
      rig.feel.sixteenthSwing = dice.chance(0.3) ? 0.6F : 0.5F;
      for (std::size_t place = 0; place < rig.feel.kick.size(); ++place) {
        rig.feel.kick[place] = dice.chance(place % 3 == 0 ? 0.3 : 0.03) ? 1 : 0;
      }
      for (int phrase = 0; phrase < 6; ++phrase) {
        rig.feel.intensity = static_cast<float>(dice.share());
        rig.playBars(4);
      }
      rig.finish();
      INFO(style->name, " ", chart->name, " ", rig.metre.text(), " ", rig.tempo.bpm);
      requireClean(rig);
      CHECK(rig.log.notesOf(Part::Bass).size() >= 20);
    }
  }
}

TEST_CASE("the music check catches a wrong, a low, a hanging and a stuttering note") {
  BandRig rig({.style = "pop", .chart = "three-chords"});
  rig.playBars(2);
  rig.finish();
  const auto with = [&](std::initializer_list<MidiMessage> messages) {
    BandLog log = rig.log;
    log.midi.insert(log.midi.end(), messages);
    return checkMusic(log);
  };
  CHECK(with({}).faults() == 0);
  CHECK(with({noteOn(0.5_s, 70, 90, 1), noteOff(0.6_s, 70, 1)}).wrong == 1);
  CHECK(with({noteOn(0.5_s, 19, 90, 0), noteOff(0.6_s, 19, 0)}).outOfRange == 1);
  CHECK(with({noteOn(9_s, 67, 90, 1)}).hanging == 1);
  CHECK(with({noteOn(9_s, 67, 90, 1), noteOn(9.5_s, 67, 90, 1)}).doubled == 1);
  CHECK(with({noteOn(9_s, 67, 90, 1), noteOff(9.01_s, 67, 1), noteOn(9.02_s, 67, 90, 1)}).stutters == 1);
}

TEST_CASE("no bar is played the same way twice, even on one chord") {
  Repertoire repertoire = shippedRepertoire();
  repertoire.charts = {std::make_shared<Chart>(parseChart("bars: Am7", "vamp.yaml"))};
  for (const auto& style : repertoire.styles) {
    BandRig rig({.style = style->name, .repeatSection = true}, repertoire);
    rig.block = kQuickBlock;
    rig.playBars(16);
    std::array<std::vector<int>, 16> touches;
    std::array<std::vector<int>, 16> pitches;
    for (const PlayedNote& note : rig.log.notes()) {
      const auto bar = static_cast<std::size_t>(note.on.value / 2 + 1e-3);
      touches.at(bar).push_back(note.velocity);
      pitches.at(bar).push_back(note.pitch);
    }
    INFO(style->name);
    CHECK(std::set(touches.begin(), touches.end()).size() == 16);
    CHECK(std::set(pitches.begin(), pitches.end()).size() >= 2);
  }
}

TEST_CASE("the walking bass lands on each new root from a step away") {
  BandRig rig({.style = "jazz-swing", .chart = "two-five-one"});
  rig.playBars(32);
  const std::vector<PlayedNote> bass = rig.log.notesOf(Part::Bass);
  int steps = 0;
  for (std::size_t index = 1; index < rig.log.spans.size(); ++index) {
    const ChordSpan& span = rig.log.spans[index];
    const auto landing = std::ranges::lower_bound(bass, span.from - 1_ms, {}, &PlayedNote::on);
    CHECK(pitchClass(landing->pitch) == span.chord.bass);
    steps += std::abs(landing->pitch - (landing - 1)->pitch) <= 2 ? 1 : 0;
  }
  CHECK(steps >= 0.9 * static_cast<double>(rig.log.spans.size()));
}

TEST_CASE("voices move by step through a two-five-one, and a slash chord moves the bass") {
  const StylePart piano{
      .part = Part::Keys, .lowest = 50, .highest = 72, .voicing = Voicing::Rootless, .voices = 4};
  Voices last = voiceChord(parseChord("Dm7"), {}, piano, {});
  for (const char* symbol : {"G7", "Cmaj7"}) {
    const Voices next = voiceChord(parseChord(symbol), {}, piano, last);
    REQUIRE(next.size() == 4);
    for (std::size_t voice = 0; voice < 4; ++voice) {
      CHECK(std::abs(next[voice] - last[voice]) <= 3);
    }
    last = next;
  }
  BandRig rig({.style = "ballad", .chart = "falling-bass"});
  rig.playBars(2);
  CHECK(pitchName(barOfPart(rig, Part::Bass, 1).front().second) == "B1");
}

TEST_CASE("an arpeggio rings until the chord changes") {
  BandRig rig({.style = "ballad"});
  rig.feel.intensity = 0.1F;
  rig.playBars(4);
  rig.finish();
  const std::vector<PlayedNote> piano = rig.log.notesOf(Part::Keys);
  for (const Seconds barLine : {2_s, 4_s, 6_s}) {
    const auto heldAt = [&](Seconds time) {
      return std::ranges::count_if(piano,
                                   [&](auto& note) { return note.on < barLine - 1_ms && note.off > time; });
    };
    CHECK(heldAt(barLine - 0.1_s) >= 3);
    CHECK(heldAt(barLine) == 0);
  }
}

TEST_CASE("the notes do not depend on the size of a passage") {
  const auto notesWith = [](std::size_t block) {
    BandRig rig({.style = "funk"});
    rig.block = block;
    rig.playBars(1);
    rig.finish();
    return rig.log.notes();
  };
  const std::vector<PlayedNote> whole = notesWith(96000);
  const std::vector<PlayedNote> single = notesWith(1);
  REQUIRE(single.size() == whole.size());
  for (std::size_t index = 0; index < whole.size(); ++index) {
    CHECK(single[index].pitch == whole[index].pitch);
    CHECK(abs(single[index].on - whole[index].on) < 0.05_ms);
  }
}

TEST_CASE("dynamics follow the drummer") {
  const auto playAt = [](float intensity, bool follow) {
    BandRig rig({.style = "rock", .followDynamics = follow});
    rig.feel.intensity = intensity;
    rig.playBars(4);
    const std::vector<PlayedNote> bass = rig.log.notesOf(Part::Bass);
    return std::tuple(rig.log.status.intensity, rig.log.notes().size(), bass.front().velocity);
  };
  const auto [softLevel, softNotes, softVelocity] = playAt(0.1F, true);
  const auto [loudLevel, loudNotes, loudVelocity] = playAt(0.9F, true);
  CHECK(softLevel == 0);
  CHECK(loudLevel == 2);
  CHECK(loudNotes > softNotes * 3 / 2);
  CHECK(loudVelocity > softVelocity + 30);
  CHECK(playAt(0.1F, false) == playAt(0.9F, false));
}

TEST_CASE("the bass leans onto the kick, unless it walks") {
  const auto meetsKick = [](const char* style, bool follow) {
    BandRig rig({.style = style, .followKick = follow});
    rig.feel.kick[0] = rig.feel.kick[9] = rig.feel.kick[33] = 1;
    rig.playBars(1);
    return strikesAt(rig, Part::Bass, 0, 0) && strikesAt(rig, Part::Bass, 0, 0.75) &&
           strikesAt(rig, Part::Bass, 0, 2.75);
  };
  CHECK(meetsKick("pop", true));
  CHECK(meetsKick("rock", true));
  CHECK_FALSE(meetsKick("pop", false));
  CHECK_FALSE(meetsKick("jazz-swing", true));
}

TEST_CASE("swing follows the drummer") {
  BandRig rig({.style = "disco"});
  rig.feel.intensity = 0.9F;
  rig.playBars(1);
  rig.feel.eighthSwing = 0.62F;
  rig.playBars(1);
  rig.feel.eighthSwing = 0.5F;
  rig.feel.sixteenthSwing = 0.6F;
  rig.playBars(1);
  CHECK(strikesAt(rig, Part::Bass, 0, 0.5));
  CHECK(strikesAt(rig, Part::Bass, 1, 0.62));
  CHECK_FALSE(strikesAt(rig, Part::Bass, 1, 0.5));
  CHECK(strikesAt(rig, Part::Bass, 2, 0.8));
}

TEST_CASE("a fill into a crash moves to the next section") {
  BandRig rig({.style = "rock"});
  const auto crash = [&] { ++rig.feel.fillsLanded; };
  const auto place = [&] { return std::pair(rig.log.status.section, rig.log.status.bar); };
  SUBCASE("the crash is heard just after the bar line") {
    rig.play(16.05_beats);
    crash();
    rig.play(1_beats);
    CHECK(place() == std::pair(1, 0));
    CHECK(pitchClass(barOfPart(rig, Part::Bass, 4).back().second) == 0);
    rig.play(3_beats);
    CHECK(place() == std::pair(1, 1));
  }
  SUBCASE("the crash is pushed") {
    rig.play(15.55_beats);
    crash();
    rig.play(0.2_beats);
    CHECK(rig.log.status.cued);
    rig.play(0.5_beats);
    CHECK(place() == std::pair(1, 0));
  }
  SUBCASE("the form was moving on anyway, and moves only once") {
    rig.play(64.05_beats);
    crash();
    rig.play(4_beats);
    CHECK(place() == std::pair(1, 1));
  }
  SUBCASE("a blues keeps its twelve bars") {
    rig.band.configure({.style = "rock", .chart = "twelve-bar-blues"});
    rig.play(16.05_beats);
    CHECK(rig.log.notesOf(Part::Pad).empty());
    crash();
    rig.play(4_beats);
    CHECK(place() == std::pair(0, 5));
    CHECK_FALSE(rig.log.notesOf(Part::Pad).empty());
  }
  SUBCASE("the drummer has turned it off") {
    rig.band.configure({.style = "rock", .followFills = false});
    rig.play(16.05_beats);
    crash();
    rig.play(4_beats);
    CHECK(place() == std::pair(0, 5));
  }
  rig.wait(0.1_s);
  requireClean(rig);
}

TEST_CASE("a stop gets an ending or a break") {
  const auto stopWith = [](BandRig& rig) {
    rig.band.goToSection(1);
    rig.playBars(1);
    rig.playBars(1, Motion::Resting);
    rig.finish();
    requireClean(rig);
  };
  BandRig ending({.style = "pop"});
  stopWith(ending);
  CHECK(barOfPart(ending, Part::Bass, 1).size() > 2);
  CHECK(pitchName(barOfPart(ending, Part::Bass, 2).back().second) == "C2");
  CHECK(ending.log.notesOf(Part::Bass).back().off > 5.5_s);
  CHECK(ending.log.status.section == 0);

  BandRig pause({.style = "pop", .onStop = OnStop::Break});
  stopWith(pause);
  CHECK(barOfPart(pause, Part::Bass, 1).size() == 1);
  CHECK(pause.log.notes().back().off < 4.3_s);
  CHECK(pause.log.status.section == 1);
}

TEST_CASE("the band thins out when it is unsure") {
  BandRig rig({.style = "funk"});
  rig.playBars(1);
  rig.feel.confidence = 0.2F;
  rig.playBars(1);
  CHECK(rig.log.status.thinned);
  CHECK(barOfPart(rig, Part::Keys, 1).empty());
  CHECK(strikesAt(rig, Part::Bass, 1, 0));
  CHECK(barOfPart(rig, Part::Bass, 1).size() < barOfPart(rig, Part::Bass, 0).size());
}

TEST_CASE("the style changes at a bar line, once a new groove has held") {
  BandRig rig({});
  rig.band.setLibrary({{.backing = "rock"}, {.backing = "reggae"}, {.backing = "reggae"}});
  rig.feel.pattern = 0;
  rig.play(15_beats);
  rig.feel.pattern = 1;
  rig.play(2_beats);
  CHECK(rig.log.status.backing == "rock");
  rig.feel.pattern = 2;
  rig.play(2.9_beats);
  CHECK(rig.log.status.backing == "rock");
  rig.play(0.2_beats);
  CHECK(rig.log.status.backing == "reggae");
  CHECK(rig.log.status.chart->name == "three-chords");
  rig.playBars(3);
  CHECK(rig.log.status.chart->name == "roots");
  rig.band.configure({.style = "Hard Rock"});
  rig.playBars(1);
  CHECK(rig.log.status.backing == "hard-rock");
  rig.wait(0.1_s);
  requireClean(rig);
}

TEST_CASE("until a groove is named, the band plays what most grooves in the counted metre have") {
  BandRig rig({});
  rig.band.setLibrary({{.backing = "funk"},
                       {.metre = {3, 4}, .backing = "waltz"},
                       {.backing = "reggae"},
                       {.backing = "reggae"}});
  for (const auto& [beats, backing] : {std::pair{4, "reggae"}, {3, "waltz"}, {5, "reggae"}}) {
    rig.metre = {beats, 4};
    rig.play(1_beats);
    CHECK(rig.log.status.backing == backing);
    rig.wait(0.1_s);
  }
}

TEST_CASE("no note sticks or doubles, whatever happens when") {
  const std::vector<std::string> styles = shippedRepertoire().styleNames();
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    Dice dice(seed, 1);
    const auto below = [&](std::size_t count) {
      return static_cast<int>(dice.share() * static_cast<double>(count));
    };
    BandRig rig({});
    rig.block = kQuickBlock;
    for (int turn = 0; turn < 60; ++turn) {
      BandSettings settings = rig.band.settings();
      settings.style = dice.chance(0.2) ? styles.at(below(styles.size())) : settings.style;
      settings.key = dice.chance(0.1) ? below(kKeyNames.size()) : settings.key;
      settings.onStop = dice.chance(0.5) ? OnStop::Break : OnStop::Ending;
      settings.strip(dice.pick(kParts)).mute = dice.chance(0.2);
      settings.trade = dice.chance(0.8) ? settings.trade : static_cast<Trade>(below(kTradeNames.size()));
      settings.underSolo = static_cast<UnderSolo>(below(kUnderSoloNames.size()));
      rig.band.configure(settings);
      rig.feel.fillsLanded += dice.chance(0.2) ? 1 : 0;
      rig.feel.intensity = static_cast<float>(dice.share());
      if (dice.chance(0.15)) {
        rig.metre = {2 + below(6), 4};
        rig.relocate(Beats{1.0 * below(2)});
      } else if (dice.chance(0.1)) {
        rig.band.setRepertoire(shippedRepertoire());
        rig.band.goToSection(below(4));
      }
      if (dice.chance(0.4)) {
        rig.strike({Drum::Kick, dice.oneOf({Drum::Crash, Drum::Crash, Drum::Snare})});
      }
      if (dice.chance(0.2)) {
        const int velocity = dice.oneOf({0, 90, 90});
        rig.band.hearKeyboard(noteOn(rig.now(), 48 + dice.oneOf({0, 4, 7, 9, 10}), velocity, 0));
      }
      const Motion motion =
          dice.chance(0.7) ? Motion::Playing : dice.oneOf({Motion::Resting, Motion::Holding});
      rig.play(Beats{0.3 + 5 * dice.share()}, motion);
      if (dice.chance(0.05)) {
        rig.wait(Seconds{dice.share()}, true);
      }
    }
    rig.wait(0.1_s);
    const MusicCheck check = checkMusic(rig.log);
    INFO(seed, " ", check.firstFault);
    CHECK(check.hanging + check.doubled + check.outOfRange + check.stutters == 0);
    CHECK(leftUnsettled(rig) == 0);
    CHECK(std::ranges::is_sorted(rig.log.midi, {}, &MidiMessage::time));
    CHECK(rig.allocations == 0);
  }
}
