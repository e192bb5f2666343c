#include "follow/pattern_namer.hpp"
#include "support/rehearsal.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

using namespace sideman;

namespace {

/// What the namer said as each beat came. From `jumpAt` on, the timeline counts `jump` further.
std::vector<Feel> feelsOf(const std::vector<test::Turn>& script, const PatternLibrary& library,
                          const test::Player& player = {}, Seconds jumpAt = 1000_s, Beats jump = 4_beats) {
  test::Player withoutCountIn = player;
  withoutCountIn.clicks = 0;
  const test::Scene scene = test::simulate(script, withoutCountIn);
  PatternNamer namer(library);
  Estimate estimate{.metre = script.front().pattern.metre};
  std::vector<Feel> feels;
  for (const Hit& hit : scene.hits) {
    while (feels.size() < scene.beats.size() && scene.beats[feels.size()].time + 60_ms < hit.time) {
      feels.push_back(estimate.feel);
    }
    estimate.timeline = test::clickOf(scene);
    estimate.timeline.beatOrigin += hit.time > jumpAt ? jump : 0_beats;
    estimate.lastHitPlace =
        Beats{std::round(estimate.timeline.beatAt(hit.time).value * kPlacesPerBeat) / kPlacesPerBeat};
    namer.hear(hit, estimate);
  }
  return feels;
}

bool allNamed(std::span<const Feel> feels, int pattern) {
  return std::ranges::all_of(feels, [=](const Feel& feel) { return feel.pattern == pattern; });
}

PatternLibrary namingLibrary() {
  return {test::backbeat(), test::pushedBackbeat(), test::ghostedFunk(), test::tripletShuffle(),
          test::tomFill()};
}

} // namespace

TEST_CASE("any change of groove is named within a bar, even by one kick") {
  const PatternLibrary library = namingLibrary();
  for (int from = 0; from < 4; ++from) {
    for (int to = 0; to < 4; ++to) {
      INFO(library[from].name, " to ", library[to].name);
      const std::vector<Feel> feels =
          feelsOf({{library[from], 4}, {library[to], 4}}, library, {.jitter = 5_ms});
      CHECK(allNamed(std::span(feels).subspan(4, 12), from));
      CHECK(allNamed(std::span(feels).subspan(20), to));
    }
  }
}

TEST_CASE("mistakes do not make the name flicker") {
  const PatternLibrary library = namingLibrary();
  int changes = 0;
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const test::Player player{.jitter = 15_ms, .missed = 0.08, .wrong = 0.02, .stray = 0.04, .seed = seed};
    const std::vector<Feel> feels = feelsOf({{library[seed % 4], 50}}, library, player);
    for (std::size_t beat = 13; beat < feels.size(); ++beat) {
      changes += feels[beat].pattern != feels[beat - 1].pattern ? 1 : 0;
    }
    CHECK(feels.back().pattern == seed % 4);
  }
  CHECK(changes <= 2);
}

TEST_CASE("a fill is known as one, keeps the groove's name, and lands on its crash") {
  Pattern crashing = test::backbeat();
  crashing.strokes.insert(crashing.strokes.begin(), {Beats{}, Drum::Crash});
  for (const PatternLibrary& library :
       {namingLibrary(), PatternLibrary{test::backbeat(), test::ghostedFunk()}}) {
    const std::vector<Feel> feels =
        feelsOf({{test::backbeat(), 3}, {test::tomFill(), 1}, {crashing, 3}}, library);
    CHECK(allNamed(std::span(feels).subspan(4), 0));
    CHECK(std::ranges::none_of(std::span(feels).first(15), &Feel::inFill));
    CHECK(feels[15].inFill);
    CHECK(std::ranges::none_of(std::span(feels).subspan(17), &Feel::inFill));
    CHECK(feels[15].fillsLanded == 0);
    CHECK(feels[16].fillsLanded == 1);
    CHECK(feels.back().fillsLanded == 1);
  }
}

TEST_CASE("a groove on the toms is no fill, even if the library lacks it") {
  const Pattern toms =
      test::sketch("toms", {{Drum::TomLow, "x-xxx-xxx-xxx-xx"}, {Drum::Kick, "x---x---x---x---"}});
  CHECK(std::ranges::none_of(feelsOf({{toms, 8}}, namingLibrary()), &Feel::inFill));
}

TEST_CASE("the name survives a jump of the timeline") {
  CHECK(allNamed(
      std::span<const Feel>(feelsOf({{test::pushedBackbeat(), 8}}, namingLibrary(), {}, 9.1_s)).subspan(4),
      1));
}

TEST_CASE("a groove is named even if the follower has the wrong downbeat") {
  const std::vector<Feel> feels = feelsOf({{test::pushedBackbeat(), 8}}, namingLibrary(), {}, 0_s, 1_beats);
  CHECK(allNamed(std::span(feels).subspan(8), 1));
}

TEST_CASE("each shipped groove is told from all the others") {
  const PatternLibrary& library = test::shippedPatterns();
  for (int index = 0; index < std::ssize(library); ++index) {
    const Pattern& pattern = library[index];
    if (!pattern.fill) {
      INFO(pattern.name);
      const test::Player player{.tempo = pattern.usualTempo.value_or(Tempo{}), .jitter = 4_ms};
      const std::vector<Feel> feels = feelsOf({{pattern, 8}}, library, player);
      CHECK(allNamed(std::span(feels).subspan(2 * pattern.metre.beatsPerBar() + 1), index));
    }
  }
}
