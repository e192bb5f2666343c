#include "band/transport/transport.hpp"

#include <doctest/doctest.h>

#include <random>
#include <vector>

using namespace sideman;

namespace {

/// Runs a transport, and checks every promise that Passage makes.
struct TransportRun {
  void until(Seconds end, std::size_t block = 128) {
    constexpr Seconds kFrame{1.0 / 48000};
    while (now < end) {
      const Transport::Step step = transport.advance(estimate, now, kFrame, block);
      const Passage& next = step.passage;
      bool kept =
          step.frames >= 1 && step.frames <= block && next.from <= next.to && next.to <= next.metre.bar();
      if (last.moving() && next.moving()) {
        const bool continues =
            next.bar == last.bar ? next.from == last.to : last.to == last.metre.bar() && next.from == 0_beats;
        const bool ahead = std::pair{next.bar, next.from} >= std::pair{last.bar, last.to};
        kept = kept && ahead &&
               (continues || (next.relocated && next.from.value == std::floor(next.from.value)));
      }
      broken += kept ? 0 : 1;
      relocations += next.relocated ? 1 : 0;
      forEachBeat(next, kNoPattern, [this](const BeatMark& beat) { beats.push_back(beat); });
      now += next.duration;
      last = next;
    }
    CHECK(broken == 0);
  }

  Transport transport;
  Estimate estimate{.lock = Lock::Locked, .timeline = {120_bpm, 0_beats, 1_s}, .lastHit = 1000_s};
  Seconds now;
  Passage last;
  std::vector<BeatMark> beats;
  int relocations = 0;
  int broken = 0;
};

} // namespace

TEST_CASE("the transport waits for beat 0 and then plays the estimate's beats, whatever the block") {
  for (const std::size_t block : {1, 64, 4096}) {
    TransportRun run;
    run.until(3.2_s, block);
    REQUIRE(run.beats.size() == 5);
    for (int beat = 0; beat < 5; ++beat) {
      CHECK(abs(run.beats[beat].time - (1_s + 0.5_s * beat)) < 0.1_ms);
      CHECK(run.beats[beat].beat == beat % 4 + 1);
    }
  }
}

TEST_CASE("a small error is steered out by the next beat, with no jump") {
  for (const Seconds error : {-60_ms, 60_ms}) {
    TransportRun run;
    run.until(2.05_s);
    run.estimate.timeline.timeOrigin += error;
    run.until(2.7_s);
    CHECK(run.relocations == 1);
    CHECK(run.beats.size() == 4);
    CHECK(abs(run.beats.back().time - (2.5_s + error)) < 1_ms);
  }
}

TEST_CASE("a wrong downbeat is mended on the next beat, which is played once") {
  TransportRun run;
  run.until(2.2_s);
  run.estimate.timeline.beatOrigin = 1_beats;
  run.until(2.7_s);
  REQUIRE(run.beats.size() == 4);
  CHECK(run.beats.back().beat == 1);
  CHECK(abs(run.beats.back().time - 2.5_s) < 0.1_ms);
}

TEST_CASE("under any run of estimates the band neither goes back nor stutters") {
  std::mt19937 random{11};
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution{low, high}(random);
  };
  TransportRun run;
  for (int change = 0; change < 1500; ++change) {
    constexpr std::array<Metre, 4> kMetres{{{4, 4}, {3, 4}, {6, 8}, {7, 8}}};
    const Beats position =
        run.estimate.timeline.beatAt(run.now) + Beats{between(-1, 1) * (change % 3 == 0 ? 3 : 0.3)};
    run.estimate.timeline = {Tempo{between(50, 240)}, position, run.now};
    run.estimate.metre = random() % 8 == 0 ? kMetres[random() % 4] : run.estimate.metre;
    run.estimate.lock = random() % 6 == 0 ? Lock::Idle : Lock::Locked;
    const auto block = 32 + random() % 1000;
    run.until(run.now + Seconds{between(0.01, 0.8)}, block);
  }
  CHECK(run.beats.size() > 500);
  for (std::size_t index = 1; index < run.beats.size(); ++index) {
    REQUIRE(run.beats[index].time - run.beats[index - 1].time > 110_ms);
  }
}
