#include "files/io/folders.hpp"
#include "files/io/text.hpp"
#include "files/patterns/pattern_file.hpp"
#include "panel/library/pattern_editor.hpp"
#include "panel/library/pattern_store.hpp"
#include "support/places.hpp"

#include <doctest/doctest.h>

#include <random>

using namespace sideman;

namespace {

Pattern backbeat() {
  Pattern pattern;
  pattern.name = "Backbeat";
  pattern.strokes = {
      {0_beats, Drum::Kick}, {1_beats, Drum::Snare}, {2.5_beats, Drum::Kick}, {3_beats, Drum::Snare}};
  return pattern;
}

std::vector<double> placesOf(const PatternEditor& editor, Drum drum) {
  std::vector<double> places;
  for (const Stroke& stroke : editor.pattern().strokes) {
    if (stroke.drum == drum) {
      places.push_back(std::round(stroke.at.value * kPlacesPerBeat));
    }
  }
  return places;
}

void editAtRandom(PatternEditor& editor, std::mt19937& random) {
  const auto below = [&](std::size_t count) { return static_cast<int>(random() % count); };
  constexpr std::array<Metre, 5> kMetres{{{4, 4}, {3, 4}, {6, 8}, {7, 8}, {12, 8}}};
  constexpr std::array<int, 5> kGrids{2, 3, 4, 6, 12};
  const int choice = below(12);
  if (choice == 0) {
    editor.setBars(1 + below(3));
  } else if (choice == 1) {
    editor.setMetre(kMetres[below(kMetres.size())]);
  } else if (choice == 2) {
    editor.setStepsPerBeat(kGrids[below(kGrids.size())]);
  } else {
    const auto brush = static_cast<Brush>(below(4));
    const auto step = below(editor.steps());
    editor.toggle(kDrums[below(kDrumCount - 1)], step, brush);
  }
}

} // namespace

TEST_CASE("a click places a note, changes its kind, or clears it") {
  PatternEditor editor(backbeat());
  editor.toggle(Drum::Snare, 7, Brush::Ghost);
  REQUIRE(editor.strokeAt(Drum::Snare, 7) != nullptr);
  CHECK(*editor.strokeAt(Drum::Snare, 7) == Stroke{1.75_beats, Drum::Snare, kGhostVelocity});
  CHECK(editor.modified());

  editor.toggle(Drum::Snare, 7, Brush::Accent);
  CHECK(editor.strokeAt(Drum::Snare, 7)->velocity == kAccentVelocity);
  editor.toggle(Drum::Snare, 7, Brush::Accent);
  CHECK(editor.strokeAt(Drum::Snare, 7) == nullptr);
  CHECK_FALSE(editor.modified());

  editor.toggle(Drum::Snare, 16, Brush::Plain);
  CHECK_FALSE(editor.modified());
}

TEST_CASE("bars, metre and grid change the notes as a drummer would expect") {
  PatternEditor editor(backbeat());
  editor.setBars(2);
  CHECK(placesOf(editor, Drum::Snare) == std::vector<double>{12, 36, 60, 84});
  editor.setMetre({3, 4});
  CHECK(placesOf(editor, Drum::Snare) == std::vector<double>{12, 48});
  CHECK(placesOf(editor, Drum::Kick) == std::vector<double>{0, 30, 36, 66});
  editor.setBars(1);
  editor.setStepsPerBeat(3); // The off-beat kick becomes a swung one.
  CHECK(placesOf(editor, Drum::Kick) == std::vector<double>{0, 32});
  editor.setStepsPerBeat(5);
  CHECK(editor.pattern().stepsPerBeat == 3);

  editor.toggle(Drum::Kick, 1, Brush::Accent);
  editor.setStepsPerBeat(1); // Two kicks meet on the downbeat, and a third comes round to it.
  CHECK(placesOf(editor, Drum::Kick) == std::vector<double>{0});
  CHECK(editor.strokeAt(Drum::Kick, 0)->velocity == kAccentVelocity);
}

TEST_CASE("typing a name is one step to undo, and a new edit forgets what was undone") {
  PatternEditor editor(backbeat());
  editor.erase(Drum::Crash, 0);
  CHECK_FALSE(editor.canUndo());
  editor.rename("F");
  editor.rename("Funk");
  editor.setFill(true);
  editor.undo();
  CHECK(editor.pattern().name == "Funk");
  editor.undo();
  CHECK(editor.pattern() == backbeat());
  CHECK(editor.canRedo());
  editor.setBacking("pop");
  CHECK_FALSE(editor.canRedo());
}

TEST_CASE("any edits can be undone and redone exactly, and what is saved reads back as it was drawn") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    PatternEditor editor(backbeat());
    std::vector<Pattern> history{editor.pattern()};
    for (int edit = 0; edit < 40; ++edit) {
      editAtRandom(editor, random);
      if (editor.pattern() != history.back()) {
        history.push_back(editor.pattern());
      }
    }
    const Pattern read = parsePattern(patternText(editor.pattern()), "edited.yaml");
    CHECK(read.bars == editor.pattern().bars);
    CHECK(read.strokes == editor.pattern().strokes);
    for (std::size_t left = history.size(); left > 0; --left) {
      REQUIRE(editor.pattern() == history[left - 1]);
      editor.undo();
    }
    for (const Pattern& state : history) {
      REQUIRE(editor.pattern() == state);
      editor.redo();
    }
  }
}

TEST_CASE("a shipped pattern is saved as the user's own, and its file is never touched") {
  const test::ScratchFolder own;
  const PatternLibrary library = loadPatterns(shippedFolder() / "patterns");
  const Pattern& shipped = library.front();
  const std::string before = readBytes(shipped.source, 1 << 20);
  PatternEditor editor(shipped);
  editor.toggle(Drum::TomMid, 1, Brush::Accent);

  editor.markSaved(storePattern(editor.pattern(), library, own.path()));
  const std::filesystem::path file = editor.saved().source;
  CHECK(file.parent_path() == own.path());
  CHECK(PatternEditor(readPattern(file)).strokeAt(Drum::TomMid, 1) != nullptr);

  editor.undo();
  CHECK(editor.modified());
  CHECK(storePattern(editor.pattern(), {editor.saved()}, own.path()).source == file);
  CHECK(readPattern(file).strokes == shipped.strokes);

  // Neither a link nor the shipped folder given as the user's own is a way in.
  Pattern linked = shipped;
  linked.source = own / "link.yaml";
  std::filesystem::create_symlink(shipped.source, linked.source);
  CHECK(isShipped(linked.source));
  CHECK_THROWS_AS(storePattern(shipped, library, shipped.source.parent_path()), Error);
  CHECK_THROWS_AS(discardPattern(shipped), Error);
  CHECK(readBytes(shipped.source, 1 << 20) == before);
}

TEST_CASE("a pattern that cannot be saved says why, and a deleted one is kept aside") {
  const test::ScratchFolder own;
  Pattern pattern = backbeat();
  pattern.name = "../50% ##ドラム";
  const Pattern stored = storePattern(pattern, {}, own.path());
  CHECK(stored.name == pattern.name);
  CHECK(stored.source.parent_path() == own.path());
  CHECK(unusedName(pattern.name, {stored}) == pattern.name + " 2");

  CHECK_THROWS_WITH(storePattern(pattern, {stored}, own.path()), doctest::Contains("already called"));
  pattern.name = "  ";
  CHECK_THROWS_WITH(storePattern(pattern, {}, own.path()), doctest::Contains("a name"));
  pattern = {.name = "Silence"};
  CHECK_THROWS_WITH(storePattern(pattern, {}, own.path()), doctest::Contains("a note"));

  const std::filesystem::path aside = discardPattern(stored);
  CHECK(yamlFilesIn(own.path()).empty());
  CHECK(readPattern(aside).strokes == stored.strokes);
}

TEST_CASE("a search needs each of its words, and an audition plays optional notes every second time") {
  Pattern pattern = backbeat();
  pattern.name = "Медленный Rock";
  pattern.backing = "hard-rock";
  CHECK(matchesSearch(pattern, ""));
  CHECK(matchesSearch(pattern, " HARD  4/4 медленный"));
  CHECK_FALSE(matchesSearch(pattern, "rock 3/4"));

  pattern.strokes[2].optional = true;
  const std::vector<Hit> hits = roundsOf(pattern, 120_bpm, 2);
  REQUIRE(hits.size() == 7);
  CHECK(hits[5] == Hit{3.25_s, Drum::Kick, kPlainVelocity});
}
