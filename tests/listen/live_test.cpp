#include "basics/dice.hpp"
#include "files/audio/audio_file.hpp"
#include "files/models/listening_models.hpp"
#include "listen/live/recorded_strokes.hpp"
#include "listen/live/stroke_picker.hpp"
#include "music/resample.hpp"
#include "support/allocation_guard.hpp"
#include "support/following.hpp"
#include "support/kits/kit_room.hpp"
#include "support/places.hpp"
#include "support/record_scores.hpp"
#include "support/rendered_song.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sideman::listen {
namespace {

std::shared_ptr<const StrokeModel> liveModel() {
  static const auto model = loadStrokeModel();
  return model;
}

Audio recordedKit(std::span<const Hit> hits, int rate = 22050) {
  return {rate, {monoMix(renderHits(test::smallSoundFont(), hits, {.rate = rate, .tail = 0.3_s}))}};
}

Audio recordedAtUsualRate(std::span<const Hit> hits) {
  return recordedKit(hits);
}

/// The first two bars of a rock beat.
std::vector<Hit> twoBars() {
  std::vector<Hit> hits = test::verseAndChorus().hits;
  const Seconds end = hits.front().time + 4.3_s;
  std::erase_if(hits, [&](const Hit& hit) { return hit.time > end; });
  return hits;
}

test::OnsetTally tallyOf(std::span<const Hit> played, std::span<const Hit> heard) {
  test::OnsetTally tally;
  for (const Drum drum : {Drum::Kick, Drum::Snare, Drum::HatClosed}) {
    tally.add(test::strokeTimes(played, drum), test::strokeTimes(heard, drum), 20_ms);
  }
  return tally;
}

/// The network's outputs when it hears strokes of 24 ms ago with these chances.
Outputs outputsWith(std::initializer_list<std::pair<Source, float>> chances) {
  Outputs outputs{};
  for (const auto& [source, chance] : chances) {
    const int index = source;
    outputs[ChanceOutput + index] = chance;
    outputs[AgeOutput + index] = 24_ms / kFullAge;
    outputs[VelocityOutput + index] = 0.8F;
  }
  return outputs;
}

std::array<float, kBands> thumpAt(int band, float power = 0.01F) {
  std::array<float, kBands> added{};
  for (int other = 0; other < kBands; ++other) {
    added[other] = power * std::pow(0.5F, static_cast<float>(std::min(14, std::abs(other - band))));
  }
  return added;
}

TEST_CASE("a causal network's taps are its own frame and two earlier ones") {
  constexpr std::array kDilations{3};
  const NetworkShape shape{1, 1, 1, kDilations, true};
  std::vector<Matrix> weights = shape.zeros();
  weights[0](0, 0) = weights[4](0, 0) = weights[6](0, 0) = 1;
  std::ranges::copy(std::array{0.3F, 0.2F, 0.1F}, weights[2].values().begin());
  Matrix input(1, 16);
  input(0, 5) = 1;
  const Matrix chances = runNetwork(shape, weights, input);
  for (int frame = 0; frame < input.columns(); ++frame) {
    const double logit = frame == 5 ? 1.1 : (frame == 8 ? 0.2 : (frame == 11 ? 0.3 : 0));
    CHECK(chances(0, frame) == doctest::Approx(1 / (1 + std::exp(-logit))));
  }
}

TEST_CASE("the live detector names and times strokes at any rate, and allocates nothing") {
  const std::vector<Hit> played = twoBars();
  for (const int rate : {16000, 22050, 44100, 47983, 96000}) {
    CAPTURE(rate);
    const Audio audio = recordedKit(played, rate);
    StrokeDetector detector{liveModel(), rate};
    std::vector<Hit> heard;
    heard.reserve(1000);
    const test::AllocationGuard guard;
    detector.process(std::array{std::span(audio.channels.front())},
                     [&](const Hit& hit) { heard.push_back(hit); });
    detector.expect(Drum::Kick);
    detector.setSoundCheck(detector.soundCheck());
    const std::size_t allocations = guard.count();
    CHECK(allocations == 0);
    CHECK(tallyOf(played, heard).f() > (rate > 20000 ? 0.9 : 0.75)); // Most of a hat is above 8 kHz.
    CHECK(tallyOf(played, heard).medianError() < 3_ms);
  }
}

TEST_CASE("hits are in order and on time, and the same however the sound is cut") {
  const Audio audio = recordedKit(twoBars());
  const std::span<const float> sound = audio.channels.front();
  const std::vector<Hit> whole = hearLive(audio, liveModel());
  REQUIRE(whole.size() > 20);
  CHECK(std::ranges::is_sorted(whole, {}, &Hit::time));
  for (const int longest : {1, 700}) {
    Dice dice{1};
    StrokeDetector detector{liveModel(), audio.rate};
    std::vector<Hit> heard;
    Seconds latest;
    for (std::size_t done = 0; done < sound.size();) {
      const auto block =
          sound.subspan(done, std::min<std::size_t>(dice.below(longest + 1), sound.size() - done));
      done += block.size();
      detector.process(std::array{block}, [&](const Hit& hit) {
        heard.push_back(hit);
        latest = std::max(latest, Seconds{static_cast<double>(done) / audio.rate} - hit.time);
      });
    }
    CHECK(heard == whole);
    CHECK((longest > 1 || latest <= StrokeDetector::kLatest));
  }
}

TEST_CASE("a kit is heard across a hall, and through three microphones") {
  const std::vector<Hit> played = twoBars();
  CHECK(tallyOf(played, hearLive(test::inHall(recordedKit(played)), liveModel())).f() > 0.85);
  Audio three = test::withThreeMicrophones(recordedAtUsualRate, played);
  const std::vector roles{ChannelRole::Kit, ChannelRole::Kick, ChannelRole::Snare};
  CHECK(tallyOf(played, hearLive(three, liveModel(), roles)).f() > 0.85);

  // The kick's own microphone has the say: the same drums on the overhead alone are no kicks.
  three.channels[0] = three.channels[1];
  std::ranges::fill(three.channels[1], 0.0F);
  CHECK(test::strokeTimes(hearLive(three, liveModel(), roles), Drum::Kick).empty());
}

TEST_CASE("harder strokes have higher velocities") {
  std::vector<Hit> played;
  played.reserve(8);
  for (int stroke = 0; stroke < 8; ++stroke) {
    played.push_back({0.4_s * (stroke + 1), Drum::Snare, stroke % 2 == 0 ? 115 : 45});
  }
  const std::vector<Hit> heard = hearLive(recordedKit(played), liveModel());
  REQUIRE(heard.size() >= 6);
  for (const std::ptrdiff_t soft : {-1, -3, -5}) { // The first strokes set the scale.
    CHECK(heard.end()[soft].velocity < heard.end()[soft - 1].velocity - 30);
  }
}

TEST_CASE("sticks clicked together count the band in") {
  constexpr int kSticksNote = 31;
  std::vector<MidiMessage> clicks;
  clicks.reserve(4);
  for (int click = 0; click < 4; ++click) {
    clicks.push_back(noteOn(0.5_s * (click + 1), kSticksNote, 100, kDrumChannel));
  }
  const std::vector<Hit> heard = hearLive(renderMidi(test::smallSoundFont(), clicks), liveModel());
  REQUIRE(heard.size() == 4);
  CHECK(std::ranges::count(heard, Drum::SideStick, &Hit::drum) == 4);
  test::BareJam jam = test::newJam();
  const std::vector<BeatMark>& beats = jam.play(heard);
  REQUIRE(!beats.empty());
  CHECK(abs(test::nearestBeat(beats, 2.5_s).time - 2.5_s) < 15_ms);
  CHECK(test::nearestBeat(beats, 2.5_s).beat == 1);
}

TEST_CASE("a band with no drummer, noise and silence give no strokes") {
  const Audio band = test::renderSong(test::verseAndChorus()).band;
  CHECK(hearLive(band, liveModel()).empty());
  CHECK(hearLive(test::inHall(band), liveModel()).empty());
  Audio other{22050, {std::vector<float>(44100)}};
  CHECK(hearLive(other, liveModel()).empty());
  Dice dice{2};
  std::ranges::generate(other.channels.front(), [&] { return 0.01 + dice.normal(0.003); });
  // Just after the input opens, the network has yet to learn the noise.
  CHECK(std::ranges::none_of(hearLive(other, liveModel()), [](const Hit& hit) { return hit.time > 0.3_s; }));
}

TEST_CASE("talk does not start the band") {
  const test::ScratchFolder folder;
  for (const std::string voice : {"awb", "kal16", "rms", "slt"}) { // Flite's, which training never heard.
    CAPTURE(voice);
    const std::string command = fmt::format(
        "ffmpeg -nostdin -y -v error -f lavfi -i \"flite=voice={}:text='Check. Check. One. Two. Take it from "
        "the "
        "top. Pick up the sticks and keep the kick drum tight. Boom tap boom tap'\" -ar 48000 '{}'",
        voice, (folder / "talk.wav").string());
    REQUIRE(std::system(command.c_str()) == 0);
    Warnings warnings;
    const Audio talk = readAudio(folder / "talk.wav", warnings);
    REQUIRE(talk.duration() > 5_s);
    const std::vector<Hit> heard = hearLive(talk, liveModel());
    // The start of a first word, out of dead silence, may pass for a stroke.
    CHECK(std::ranges::none_of(heard, [](const Hit& hit) { return hit.time > 0.3_s; }));
    CHECK(test::newJam().play(heard).empty());
    CHECK(test::newJam().play(hearLive(test::inHall(talk), liveModel())).empty());
  }
}

TEST_CASE("a pickup's first stroke is heard out of silence") {
  for (const Drum drum : {Drum::Snare, Drum::TomHigh, Drum::TomLow}) {
    const std::vector<Hit> played{{0.5_s, drum, 110}, {0.9_s, drum, 105}};
    CHECK(std::ranges::any_of(hearLive(recordedKit(played), liveModel()), [&](const Hit& hit) {
      return abs(hit.time - 0.5_s) < 20_ms && sourceOf(hit.drum) == sourceOf(drum);
    }));
  }
}

TEST_CASE("samples that are no numbers do the detector no lasting harm") {
  const std::vector<Hit> played = twoBars();
  Audio audio = recordedKit(played);
  std::ranges::copy(std::array{NAN, INFINITY, -1e30F}, audio.channels.front().begin() + 100);
  CHECK(tallyOf(played, hearLive(audio, liveModel())).f() > 0.9);
}

TEST_CASE("the detector refuses a rate or channels that it cannot use") {
  CHECK_THROWS_WITH(StrokeDetector(liveModel(), 4000), doctest::Contains("4000 Hz"));
  CHECK_THROWS_WITH(StrokeDetector(liveModel(), 48000, {ChannelRole::Unused}),
                    doctest::Contains("no input channel"));
}

TEST_CASE("a sound check counts each stroke once, and names the kit's toms") {
  constexpr std::array kChecked{Drum::Kick, Drum::Snare, Drum::TomHigh, Drum::TomLow, Drum::HatClosed};
  // This drummer's low tom is the one that sounds high.
  const auto record = [](std::span<const Hit> hits) {
    std::vector<Hit> swapped{hits.begin(), hits.end()};
    for (Hit& hit : swapped) {
      hit.drum = !isTom(hit.drum) ? hit.drum : (hit.drum == Drum::TomLow ? Drum::TomHigh : Drum::TomLow);
    }
    return recordedKit(swapped);
  };
  const SoundCheck check = test::checkSound(record, kChecked);
  for (const Drum drum : kDrums) {
    CHECK(check.pieces[indexOf(drum)].strokes ==
          SoundCheck::kStrokesWanted * std::ranges::count(kChecked, drum));
  }
  const std::vector<Hit> played{{0.5_s, Drum::TomLow, 100}, {1.5_s, Drum::TomHigh, 100}};
  const std::vector<Hit> heard = hearLive(record(played), liveModel(), {}, check);
  CHECK(std::ranges::equal(heard, played, {}, &Hit::drum, &Hit::drum));
}

TEST_CASE("a sound check settles which drum a doubtful stroke is") {
  StrokePicker picker;
  const Outputs mistaken = outputsWith({{KickSource, 0.6F}, {TomSource, 0.3F}});
  CHECK(picker.pick(1_s, mistaken, thumpAt(9))[0].drum == Drum::Kick);

  picker.expect(Drum::Kick);
  picker.pick(2_s, mistaken, thumpAt(1, 1e-6F)); // A creak, before the drummer begins.
  picker.pick(3_s, mistaken, thumpAt(1));
  CHECK(picker.pick(4_s, mistaken, thumpAt(1, 1e-6F)).empty());
  picker.expect(Drum::TomLow);
  CHECK(picker.pick(5_s, mistaken, thumpAt(9))[0].drum == Drum::TomLow);
  picker.expect({});
  CHECK(picker.soundCheck().pieces[indexOf(Drum::Kick)].strokes == 1);

  const StrokePicker::Hits hits = picker.pick(6_s, mistaken, thumpAt(9));
  REQUIRE(hits.size() == 1);
  CHECK(hits[0].drum == Drum::TomLow);
  CHECK(picker.pick(7_s, mistaken, thumpAt(1))[0].drum == Drum::Kick);
  CHECK(picker.pick(8_s, {}, thumpAt(1)).empty());

  // A kick under a tom has the tom's tone, and a tone alone makes no stroke.
  CHECK(picker.pick(9_s, outputsWith({{KickSource, 0.8F}, {TomSource, 0.95F}}), thumpAt(9)).size() == 2);
  CHECK(picker.pick(10_s, outputsWith({{KickSource, 0.95F}, {TomSource, 0.8F}}), thumpAt(9)).size() == 2);
  CHECK(picker.pick(11_s, outputsWith({{TomSource, 0.2F}}), thumpAt(9)).empty());

  SoundCheck damaged = picker.soundCheck();
  damaged.pieces[indexOf(Drum::Kick)].level = NAN;
  picker.setSoundCheck(damaged);
  CHECK(picker.soundCheck().pieces[indexOf(Drum::Kick)].strokes == 0);
  CHECK(picker.soundCheck().pieces[indexOf(Drum::TomLow)].strokes == 1);
}

} // namespace
} // namespace sideman::listen
