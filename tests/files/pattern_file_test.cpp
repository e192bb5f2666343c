#include "files/patterns/drum_tab.hpp"
#include "files/patterns/pattern_file.hpp"
#include "support/places.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <set>

using namespace sideman;
using doctest::Contains;

namespace {

Pattern patternOfTab(const std::string& rows) {
  return parsePattern("name: test\ntab: |\n" + rows, "p.yaml");
}

Pattern randomPattern(std::mt19937& random) {
  const std::array<Metre, 6> metres{{{4, 4}, {3, 4}, {6, 8}, {12, 8}, {5, 4}, {7, 8}}};
  const std::array<int, 6> steps{1, 2, 3, 4, 6, 12};
  const std::array<int, 3> velocities{kGhostVelocity, kPlainVelocity, kAccentVelocity};
  Pattern pattern{"Зойка: #1", metres[random() % 6], 1 + static_cast<int>(random() % 5), steps[random() % 6]};
  for (int place = 0; place < pattern.bars * pattern.metre.placesPerBar();
       place += kPlacesPerBeat / pattern.stepsPerBeat) {
    for (const Drum drum : kDrums) {
      if (random() % 9 == 0 || pattern.strokes.empty()) {
        pattern.strokes.push_back({Beats{place / 12.0}, drum, velocities[random() % 3], random() % 4 == 0});
      }
    }
  }
  pattern.usualTempo = Tempo{97.3};
  pattern.fill = random() % 2 == 0;
  pattern.backing = "funk";
  return pattern;
}

} // namespace

TEST_CASE("tab reads as drummers write it") {
  const Pattern pattern = patternOfTab("     1 + 2 + 3 + 4 +\n"
                                       "  HH|x-------o-------|  # the hat opens on three\n");
  CHECK(pattern.strokes == std::vector<Stroke>{{0_beats, Drum::HatClosed}, {2_beats, Drum::HatOpen}});
}

TEST_CASE("rows may differ in steps, and blocks follow one another") {
  const Pattern pattern = patternOfTab("  Snare |--- O-g --- ---|\n  BD:   |? . . .|\n\n  ride? |---X|\n");
  CHECK(pattern.bars == 2);
  CHECK(pattern.stepsPerBeat == 3);
  CHECK(pattern.strokes == std::vector<Stroke>{{0_beats, Drum::Kick, kPlainVelocity, true},
                                               {1_beats, Drum::Snare, kAccentVelocity},
                                               {Beats{20 / 12.0}, Drum::Snare, kGhostVelocity},
                                               {7_beats, Drum::Ride, kAccentVelocity, true}});
  CHECK(parsePattern("tab:\n  kick: |o-o-|\n  snare: -o-o\n", "two.yaml").strokes ==
        patternOfTab("  kick|o-o-|\n  snare|-o-o|\n").strokes);
}

TEST_CASE("a fault in tab is reported on its own line") {
  CHECK_THROWS_WITH(patternOfTab("  kick |o---|\n  snar |-o-o|\n"),
                    "p.yaml:4: unknown drum \"snar\"; the nearest is \"snare\"");
  CHECK_THROWS_WITH(patternOfTab("  kick |o--------------|\n"),
                    "p.yaml:3: bar 1 has 15 steps; a bar of 4/4 has 4, 8, 12, 16, 24, 32 or 48");
  CHECK_THROWS_WITH(patternOfTab("  kick |o-z-|\n"), Contains("p.yaml:3: \"z\" is not a stroke"));
  CHECK_THROWS_WITH(patternOfTab("  kick |o---|\n  snare|o---|o---|\n"),
                    Contains("p.yaml:4: this row has 2 bars"));
  CHECK_THROWS_WITH(patternOfTab("  kick |o---|\n  kick |-o--|\n"), Contains("p.yaml:4: a second row"));
  CHECK_THROWS_WITH(patternOfTab("  kick |o---|\n  bd |o---|\n"), Contains("struck twice"));
  CHECK_THROWS_WITH(patternOfTab("  kick |----|\n"), Contains("no strokes"));
  CHECK_THROWS_WITH(patternOfTab("  kick o---\n"), Contains("expected a row"));
}

TEST_CASE("any pattern on the grid reads back the same") {
  const test::ScratchFolder folder;
  std::mt19937 random{11};
  for (int trial = 0; trial < 150; ++trial) {
    Pattern pattern = randomPattern(random);
    pattern.source = folder / "p.yaml";
    pattern.loop = LoopFile{trial % 2 == 0 ? folder / "loops/my loop.wav" : "/elsewhere/a.mid", 4};
    const std::string text = patternText(pattern, pattern.source);
    CAPTURE(text);
    REQUIRE(parsePattern(text, pattern.source) == pattern);
  }
}

TEST_CASE("damaged pattern text is read or refused, and nothing worse") {
  std::mt19937 random{13};
  const std::string_view noise = "|-xo? \n\t:#&*[{\"\xC3\xFF";
  int accepted = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = "metre: 3/4\ntab: |\n  hh |x-x-o-|x-x-x-|\n  sd |--o|-oo|\n";
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const char added = noise[random() % noise.size()];
      const auto removed = random() % 3;
      text.replace(random() % text.size(), removed, 1, added);
    }
    try {
      const Pattern pattern = parsePattern(text, "p.yaml");
      REQUIRE(pattern.strokes.back().at < pattern.length());
      ++accepted;
    } catch (const Error& problem) {
      REQUIRE(std::string_view{problem.what()}.starts_with("p.yaml:"));
    }
  }
  CHECK(accepted > 20);
}

TEST_CASE("the shipped library covers the metres, and its patterns all differ") {
  const PatternLibrary library = loadPatterns(test::sourceFolder() / "patterns");
  std::set<std::string> metres;
  std::set<std::vector<std::string>> tabs;
  for (const Pattern& pattern : library) {
    CAPTURE(pattern.name);
    CHECK(pattern.usualTempo);
    CHECK(std::filesystem::exists(test::sourceFolder() / "patterns/styles" / (pattern.backing + ".yaml")));
    CHECK(tabs.insert(tabLines(pattern)).second);
    metres.insert(pattern.metre.text());
  }
  CHECK(library.size() >= 24);
  CHECK(metres == std::set<std::string>{"4/4", "3/4", "5/4", "6/8", "7/8", "12/8"});
}

TEST_CASE("a user's patterns join the shipped ones, and override by name") {
  const test::ScratchFolder home;
  setenv("XDG_DATA_HOME", home.path().c_str(), 1);
  Warnings warnings;
  const std::size_t shipped = loadLibrary({}, warnings).size();
  home.write("sideman/patterns/drums/mine.YML", "name: Disco\ntab: kick |o-o-|");
  home.write("sideman/patterns/new.yaml", "tab: kick |oooo|");
  home.write("sideman/patterns/drums/bad.yaml", "tab: kick |ooo|");
  home.write("sideman/patterns/drums/._mine.yaml", "\x01");
  const PatternLibrary library = loadLibrary({}, warnings);
  unsetenv("XDG_DATA_HOME");

  CHECK(library.size() == shipped + 1);
  CHECK(library.back().name == "new");
  CHECK(std::count_if(library.begin(), library.end(), [](const Pattern& p) { return p.name == "Disco"; }) ==
        1);
  CHECK(warnings.size() == 1);
  CHECK_THROWS_WITH(loadLibrary(home / "sideman/patterns", warnings),
                    Contains("bad.yaml:1: bar 1 has 3 steps"));
  CHECK_THROWS_WITH(loadLibrary(home.path(), warnings), Contains("there are no patterns here"));
}
