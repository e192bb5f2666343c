#include "files/backing/repertoire_file.hpp"
#include "jam/demo_drummer.hpp"
#include "jam/offline_jam.hpp"
#include "jam/summary.hpp"
#include "support/allocation_guard.hpp"
#include "support/following.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <thread>

using namespace sideman;
using namespace sideman::test;

namespace {

const JamSettings kClickOnly{.band = {.style = std::string{kClickStyle}}};

std::vector<Hit> demoUntil(Seconds end) {
  std::vector<Hit> hits = demoDrumming();
  std::erase_if(hits, [&](const Hit& hit) { return hit.time >= end; });
  return hits;
}

void giveBand(Jam& jam) {
  Warnings warnings;
  jam.band().setRepertoire(loadRepertoire(jam.settings().band, jam.library(), Sounds::Load, warnings));
  REQUIRE(warnings.empty());
}

} // namespace

TEST_CASE("the demo drummer is followed through three grooves") {
  const JamRecord record = followHits(shippedModel(), shippedPatterns(), {}, demoDrumming());
  REQUIRE(record.beats.size() > 96);
  const auto backingAt = [&](int beat) { return shippedPatterns().at(record.beats[beat].pattern).backing; };
  CHECK(backingAt(3) == "rock"); // The clicks of the count are no groove.
  CHECK(backingAt(20) == "rock");
  CHECK(backingAt(52) == "funk");
  CHECK(backingAt(84) == "disco");
  CHECK(record.beats[96].beat == 1);
  CHECK(abs(record.beats[96].time - demoDrumming().back().time) < 30_ms);
  CHECK(beatTable(record.beats, shippedPatterns())
            .starts_with("time\tbeat\tbpm\tpattern\tstyle\tsong-time\n2.8"));
}

TEST_CASE("a hit affects nothing sooner than the latency") {
  const std::vector<BeatMark> whole =
      followHits(shippedModel(), shippedPatterns(), {}, demoUntil(20_s)).beats;
  for (const int cut : {9, 22}) {
    const std::vector<BeatMark> part =
        followHits(shippedModel(), shippedPatterns(), {}, demoUntil(whole[cut].time - 10_ms)).beats;
    CHECK(part.at(cut).time == whole[cut].time);
    CHECK(part.at(cut + 4).time != whole[cut + 4].time);
  }
}

TEST_CASE("each click starts on its beat, and nothing else sounds") {
  Jam jam{shippedModel(), shippedPatterns(), kClickOnly};
  std::vector<Seconds> clicks;
  long frame = 0;
  const auto listen = [&](StereoBlock block) {
    for (const float sample : block.left) {
      const Seconds time{static_cast<double>(frame++) / 48000};
      if (std::abs(sample) > 0.001F && (clicks.empty() || time - clicks.back() > 50_ms)) {
        clicks.push_back(time);
      }
    }
  };
  const JamRecord record = playOffline(jam, demoUntil(12_s), {.audio = listen});
  REQUIRE(clicks.size() == record.beats.size());
  for (std::size_t index = 0; index < clicks.size(); ++index) {
    CHECK(abs(clicks[index] - record.beats[index].time) < 1_ms);
  }
}

TEST_CASE("rendering allocates nothing, and a muted band is silent but keeps its place") {
  Jam jam{shippedModel(), shippedPatterns()};
  giveBand(jam);
  std::array<float, 128> left{};
  std::array<float, 128> right{};
  std::array<float, 2> peak{};
  std::size_t allocations = 0;
  const std::vector<Hit> hits = demoUntil(16_s);
  auto next = hits.begin();
  for (Seconds now; now < 16_s; now += 1_s * 128 / 48000) {
    for (; next != hits.end() && next->time < now; ++next) {
      jam.receive(*next);
    }
    jam.muteBand(now > 10_s);
    const AllocationGuard guard;
    jam.render(now, {left, right});
    allocations += guard.count();
    float& part = peak[now > 15_s ? 1 : 0];
    part = std::max(part, std::ranges::max(left));
  }
  CHECK(allocations == 0);
  CHECK(peak[0] > 0.05F);
  CHECK(peak[1] < 0.001F);
  CHECK(jam.passage().bar == 5);

  const AllocationGuard guard;
  CHECK(demoDrumming().size() > 100);
  CHECK(guard.count() > 0);
}

TEST_CASE("any stream of bytes, times and controls gives finite sound and a band that never runs backwards") {
  for (const unsigned seed : {1U, 2U, 3U, 4U}) {
    std::mt19937 random{seed};
    JamSettings settings = kClickOnly;
    Jam jam{shippedModel(), seed == 4 ? PatternLibrary{} : shippedPatterns(), settings};
    std::array<float, 480> samples{};
    Seconds now;
    Seconds lastBeat{-1};
    bool sound = true;
    int beats = 0;
    for (int event = 0; event < 1200; ++event) {
      // Chance hits seldom bring the band in, so taps do.
      for (int tap = 0; event % 200 == 0 && tap < 4; ++tap) {
        jam.control(Control::Tap, now - 500_ms * (3 - tap));
      }
      const auto byte = [&] { return static_cast<std::uint8_t>(random()); };
      const Seconds stamp = now - 1_ms * static_cast<double>(random() % 16 == 0 ? random() % 500 : 0);
      // Braces fix the order of the draws, which compilers would otherwise choose for themselves.
      const MidiMessage any{stamp, {byte(), byte(), byte()}};
      jam.receive(random() % 4 == 0 ? any : noteOn(stamp, 35 + any.bytes[1] % 20, any.bytes[2] % 128));
      if (random() % 40 == 0) {
        jam.control(static_cast<Control>(1 + random() % (kControlNames.size() - 1)), now);
      } else if (random() % 60 == 0) {
        settings.follow = {
            .model = random() % 4 == 0 ? FollowModel::Paper : FollowModel::Extended,
            .sigma2 = random() % 2 == 0 ? FollowSettings::kLeastSigma2 : FollowSettings::kMostSigma2,
            .alpha = random() % 2 == 0 ? FollowSettings::kLeastAlpha : FollowSettings::kMostAlpha,
            .metre = static_cast<MetreHint>(random() % kMetreHintNames.size())};
        jam.configure(settings);
      }
      auto blocks = random();
      for (blocks %= random() % 100 == 0 ? 1500 : 24; blocks > 0; --blocks, now += 10_ms) {
        jam.tick(now);
        jam.render(now, {samples, samples});
        sound = sound && std::abs(samples[random() % samples.size()]) <= 1;
      }
      const Estimate& estimate = jam.estimate();
      sound = sound && std::isfinite(estimate.timeline.beatAt(now).value) && estimate.feel.confidence >= 0 &&
              estimate.feel.confidence <= 1;
      for (std::optional<BeatMark> beat; (beat = jam.takeBeat()); ++beats) {
        sound = sound && beat->time > lastBeat + 50_ms && beat->beat >= 1 &&
                beat->beat <= beat->metre.beatsPerBar();
        lastBeat = beat->time;
      }
    }
    CAPTURE(seed);
    CHECK(sound);
    CHECK(beats > 20);
  }
}

TEST_CASE("after four hours the band is as precise as after a minute") {
  const Pattern sparse = sketch("sparse", {{Drum::Kick, "x-x-"}, {Drum::Snare, "-x-x"}});
  const Scene scene = simulate({{sparse, 4 * 60 * 80 / 4}}, {.tempo = 80_bpm, .jitter = 0_ms});
  const std::vector<BeatMark> band = newJam().play(scene.hits, 0.1_s);
  REQUIRE(band.size() == scene.beats.size());
  const std::size_t last = band.size() - 4;
  CHECK(band[last].beat == 1);
  CHECK(abs((band[last].time - scene.beats[last].time) - (band[80].time - scene.beats[80].time)) < 0.1_ms);
}

TEST_CASE("a control thread and an audio thread share a jam") {
  Jam jam{shippedModel(), shippedPatterns()};
  giveBand(jam);
  std::atomic<double> heard = 0;
  std::atomic<double> allowed = 0;
  std::jthread audio{[&](const std::stop_token& stop) {
    std::array<float, 256> left{};
    std::array<float, 256> right{};
    while (!stop.stop_requested()) {
      // Relaxed, so that only the jam's own buffers order the two threads.
      const double now = heard.load(std::memory_order_relaxed);
      if (now < allowed.load(std::memory_order_relaxed)) {
        jam.render(Seconds{now}, {left, right});
        heard.store(now + 256.0 / 48000, std::memory_order_relaxed);
      } else {
        std::this_thread::yield();
      }
    }
  }};
  JamSettings settings;
  for (const Hit& hit : demoUntil(10_s)) {
    allowed.store(hit.time.value + 0.05, std::memory_order_relaxed);
    while (heard.load(std::memory_order_relaxed) < hit.time.value) {
      std::this_thread::yield();
    }
    jam.receive(hit);
    settings.band.volume = -hit.velocity / 20.0;
    jam.configure(settings);
    jam.band().status();
  }
  CHECK(jam.passage().bar == 2);
}
