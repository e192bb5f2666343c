#include "files/models/listening_models.hpp"
#include "learn/one_pass.hpp"
#include "learn/song_form.hpp"
#include "learn/song_sections.hpp"
#include "listen/beats/beat_grid.hpp"
#include "listen/drum_removal.hpp"
#include "listen/kit_recording.hpp"
#include "listen/strokes/drum_ranges.hpp"
#include "music/resample.hpp"
#include "support/record_scores.hpp"
#include "support/rendered_song.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace sideman::listen {
namespace {

using doctest::Contains;

const ListeningModels& shippedModels() {
  static const ListeningModels models = loadListeningModels();
  return models;
}

const test::RenderedSong& knownSong() {
  static const test::RenderedSong song =
      test::renderSong(test::verseAndChorus(), test::smallSoundFont(), 44100);
  return song;
}

const Analysis& knownAnalysis() {
  static const Analysis analysis = analyse(knownSong().mix, shippedModels());
  return analysis;
}

test::OnsetTally tallyOf(const std::vector<Hit>& truth, const std::vector<Hit>& found, Drum drum,
                         Seconds window = 25_ms) {
  test::OnsetTally tally;
  tally.add(test::strokeTimes(truth, drum), test::strokeTimes(found, drum), window);
  return tally;
}

std::vector<double> placesOf(const Pattern& pattern, Drum drum) {
  std::vector<double> places;
  for (const Stroke& stroke : pattern.strokes) {
    if (stroke.drum == drum) {
      places.push_back(stroke.at.value);
    }
  }
  return places;
}

/// Bars of eight columns, each one of `kinds` random shapes plus noise.
Matrix noisyBars(const std::vector<int>& kinds, float noise, std::mt19937& random) {
  std::normal_distribution<float> normal;
  Matrix shapes(8, 8 * (std::ranges::max(kinds) + 1));
  std::ranges::generate(shapes.values(), [&] { return normal(random); });
  Matrix bars(8, 8 * static_cast<int>(kinds.size()));
  for (int column = 0; column < bars.columns(); ++column) {
    for (int row = 0; row < 8; ++row) {
      bars(row, column) = shapes(row, 8 * kinds[column / 8] + column % 8) + noise * normal(random);
    }
  }
  return bars;
}

TEST_CASE("drums, beats and bars are heard in a mix") {
  const Analysis& heard = knownAnalysis();
  for (const Drum drum : kMainDrums) {
    CAPTURE(nameOf(drum));
    CHECK(tallyOf(knownSong().scene.hits, heard.hits, drum).f() > (isHat(drum) ? 0.7 : 0.9));
  }
  test::OnsetTally bars;
  bars.add(test::markTimes(knownSong().scene.beats, true), test::markTimes(heard.beats, true), 25_ms);
  CHECK(bars.f() > 0.9);
}

TEST_CASE("the result depends neither on the sample rate nor on the level") {
  Audio other = resampled(knownSong().mix, 48000);
  other = test::mixedAudio(other, other, -0.95);
  const Analysis heard = analyse(other, shippedModels());
  for (const Drum drum : kMainDrums) {
    CHECK(tallyOf(knownAnalysis().hits, heard.hits, drum, 10_ms).f() > 0.95);
  }
  test::OnsetTally beats;
  beats.add(test::markTimes(knownAnalysis().beats), test::markTimes(heard.beats), 5_ms);
  CHECK(beats.f() > 0.98);
}

TEST_CASE("each of Yoshii's variants hears a kit") {
  for (auto variant = Transcriber::Matching; variant <= Transcriber::ReadaptationAndRematching;
       variant = static_cast<Transcriber>(static_cast<int>(variant) + 1)) {
    CAPTURE(kTranscriberNames[static_cast<std::size_t>(variant)]);
    const Analysis heard = analyse(knownSong().drums, shippedModels(), {variant});
    CHECK(tallyOf(knownSong().scene.hits, heard.hits, Drum::Kick).f() > 0.8);
    CHECK(tallyOf(knownSong().scene.hits, heard.hits, Drum::Snare).f() >
          (variant == Transcriber::Matching ? 0.5 : 0.9));
  }
}

TEST_CASE("NMF times a kit's kick and snare to a few milliseconds") {
  const std::vector<Hit> hits = hearKit(knownSong().drums, shippedModels());
  for (const Drum drum : {Drum::Kick, Drum::Snare}) {
    const test::OnsetTally tally = tallyOf(knownSong().scene.hits, hits, drum);
    CHECK(tally.f() > 0.95);
    CHECK(tally.medianError() < 5_ms);
  }
}

TEST_CASE("a soft stroke gets a lower velocity") {
  std::vector<Hit> played;
  played.reserve(12);
  for (int stroke = 0; stroke < 12; ++stroke) {
    played.push_back({0.3_s + 0.4_s * stroke, Drum::Snare, stroke % 2 == 0 ? 115 : 55});
  }
  std::vector<Hit> hits =
      analyse(renderHits(test::smallSoundFont(), played, {.rate = 22050}), shippedModels()).hits;
  std::erase_if(hits, [](const Hit& hit) { return hit.drum != Drum::Snare; });
  REQUIRE(hits.size() == played.size());
  CHECK(hits[4].velocity > 95);
  CHECK(hits[5].velocity < 65);
}

TEST_CASE("taking the drums out brings the mix nearer to the band") {
  const test::RenderedSong& song = knownSong();
  const double before = test::signalToDistortion(song.band, song.mix);
  CHECK(test::signalToDistortion(song.band, removeDrums(song.mix, knownAnalysis())) > before + 5);
  const Analysis byPaper = analyse(song.mix, shippedModels(), {.separator = Separator::HarmonicPercussive});
  CHECK(test::signalToDistortion(song.band, removeDrums(song.mix, byPaper)) > before + 2);
}

TEST_CASE("silence, a moment of sound and a band without drums are refused in words") {
  CHECK_THROWS_WITH(analyse({8000, {std::vector<float>(40000)}}, shippedModels()), Contains("silent"));
  CHECK_THROWS_WITH(analyse({8000, {std::vector<float>(4000, 0.5F)}}, shippedModels()),
                    Contains("lasts 0.50 s"));
  CHECK_THROWS_WITH(analyse({}, shippedModels()), Contains("lasts 0.00 s"));
  CHECK_THROWS_WITH(findForm(analyse(knownSong().band, shippedModels())), Contains("no drums"));
}

TEST_CASE("the cost of the alignment never rises") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    std::vector<int> kinds(20);
    std::ranges::generate(kinds, [&] { return static_cast<int>(random() % 4); });
    const auto patterns = noisyBars({0, 1, 2}, 0, random);
    const PatternFit fit = fitPatterns(noisyBars(kinds, 1, random), patterns, 8);
    REQUIRE(fit.costs.size() >= 2);
    CHECK(fit.costs.back() < fit.costs.front());
    for (std::size_t round = 1; round < fit.costs.size(); ++round) {
      CHECK(fit.costs[round] <= fit.costs[round - 1] * (1 + 1e-6));
    }
  }
}

TEST_CASE("the number of patterns is found, or obeyed") {
  std::mt19937 random(5);
  for (int count = 1; count <= 5; ++count) {
    std::vector<int> kinds(40);
    for (std::size_t bar = 0; bar < kinds.size(); ++bar) {
      kinds[bar] = static_cast<int>(bar / 4) % count;
    }
    const Matrix bars = noisyBars(kinds, 0.4F, random);
    const std::vector<int> labels = clusterBars(bars, 8, {});
    for (std::size_t bar = 0; bar < kinds.size(); ++bar) {
      REQUIRE((labels[bar] == labels[0]) == (kinds[bar] == kinds[0]));
    }
    CHECK(std::ranges::max(labels) == count - 1);
    CHECK(std::ranges::max(clusterBars(bars, 8, 2)) == 1);
  }
}

TEST_CASE(
    "grooves that take turns every four bars make sections, and those that take turns every bar do not") {
  const auto sectionsOf = [](int turn) {
    SongForm form{PatternLibrary(2), barsOf(beatsOfClick({}, {}, 48_s))};
    for (int bar = 0; bar < std::ssize(form.bars); ++bar) {
      form.bars[bar].pattern = bar / turn % 2;
    }
    return findSections(form, Matrix(16, 4801, 0.5F));
  };
  REQUIRE(sectionsOf(4).size() == 6);
  CHECK(sectionsOf(4)[3] == SongSection{"B2", 12, 4});
  CHECK(sectionsOf(1).size() == 1);
}

TEST_CASE("a song's patterns are written down, with where they are played") {
  const SongForm form = findForm(knownAnalysis(), {.name = "Tune"});
  REQUIRE(form.patterns.size() == 2);
  CHECK(form.patterns[0].name == "Tune A");
  CHECK(placesOf(form.patterns[0], Drum::Kick) == std::vector{0.0, 2.0, 2.5});
  CHECK(placesOf(form.patterns[0], Drum::Snare) == std::vector{1.0, 3.0});
  CHECK(placesOf(form.patterns[1], Drum::Kick) == std::vector{0.0, 1.0, 2.0, 3.0});
  REQUIRE(form.sections.size() == 2);
  CHECK(lettersOf(form, form.sections[0]) == "AAAA");
  CHECK(lettersOf(form, form.sections[1]).starts_with("BBBB"));
}

} // namespace
} // namespace sideman::listen
