#include "band/transport/transport.hpp"
#include "band_checks.hpp"
#include "files/drummer/kit_file.hpp"
#include "jam/offline_jam.hpp"
#include "support/following.hpp"

#include <utility>

using namespace sideman;
using namespace sideman::test;

namespace {

/// Plays a pattern note for note, and lets the band hear it as the pattern `named`.
void drumAlong(BandRig& rig, const Pattern& pattern, int named, int bars) {
  rig.block = kQuickBlock;
  rig.tempo = pattern.usualTempo.value_or(rig.tempo);
  rig.metre = pattern.metre;
  rig.feel.pattern = named;
  for (int bar = 0; bar < bars; bar += pattern.bars) {
    Beats at;
    for (const Stroke& stroke : pattern.strokes) {
      rig.play(stroke.at - std::exchange(at, stroke.at));
      rig.strike({stroke.drum}, stroke.velocity);
    }
    rig.play(pattern.length() - at);
  }
}

int numberOfPattern(const char* name) {
  return static_cast<int>(std::ranges::find(shippedPatterns(), name, &Pattern::name) -
                          shippedPatterns().begin());
}

/// Five bars at 120 BPM, and a crash with the kick.
std::vector<Hit> rockUpToACrash() {
  Scene scene = simulate({{shippedPattern("rock-eighths"), 6}}, {.tempo = 120_bpm});
  const Seconds crash = scene.beats.at(20).time;
  std::erase_if(scene.hits, [&](const Hit& hit) { return hit.time > crash - 50_ms; });
  scene.hits.insert(scene.hits.end(), {{crash - 4_ms, Drum::Kick, 110}, {crash, Drum::Crash, 115}});
  return scene.hits;
}

std::vector<MidiMessage> popPlayedTo(const std::vector<Hit>& hits) {
  Jam jam(shippedModel(), shippedPatterns(), {.band = {.style = "pop", .chart = "four-chords"}});
  jam.band().setRepertoire(shippedRepertoire());
  return playOffline(jam, hits, {.keepBandMidi = true}).bandMidi;
}

struct TimedTransport {
  void until(Seconds end) {
    while (now < end) {
      transport.setNextBar(!last.moving() || last.bar != 0 ? 0 : secondBarBeats);
      last = transport.advance(estimate, now, Seconds{1.0 / 48000}, 128).passage;
      forEachBeat(last, kNoPattern, [this](const BeatMark& beat) { counted += std::to_string(beat.beat); });
      now += last.duration;
    }
  }

  Transport transport;
  Estimate estimate{.lock = Lock::Locked, .timeline = {60_bpm, 0_beats, 0_s}, .lastHit = 1000_s};
  int secondBarBeats = 0;
  Seconds now;
  Passage last;
  std::string counted;
};

} // namespace

TEST_CASE("the transport counts through a stop, and gives no beat after an ending or into a count") {
  TimedTransport run;
  run.until(1.2_s);
  run.estimate.pause = Pause::Stop;
  run.until(5.5_s);
  CHECK(run.last.motion == Motion::Holding);
  SUBCASE("an ending") {
    run.estimate.lock = Lock::Idle;
    run.estimate.pause = Pause::Ending;
    run.until(6_s);
    run.estimate.pause = Pause::None; // A roll.
    run.until(20_s);
    CHECK(run.last.ringing);
  }
  run.estimate.lock = Lock::CountingIn;
  run.until(30_s);
  CHECK_FALSE(run.last.ringing);
  CHECK(run.counted == "123412");
}

TEST_CASE("a chart's odd bar is played, whenever the follower notices it") {
  for (const Seconds noticed : {5.5_s, 8.5_s, 100_s}) {
    for (const auto& [beats, counted] : {std::pair{2, "12341212341234"}, {5, "12341234512341"}}) {
      TimedTransport run{.secondBarBeats = beats};
      run.until(std::min(noticed, 13.5_s));
      run.estimate.timeline.beatOrigin = Beats{8.0 - beats};
      run.until(13.5_s);
      CHECK(run.counted == counted);
    }
  }
}

TEST_CASE("a shipped pattern that is played note for note has its own style by the third bar") {
  for (int index = 0; index < std::ssize(shippedPatterns()); ++index) {
    if (const Pattern& pattern = shippedPatterns()[index]; !pattern.fill) {
      BandRig rig({});
      rig.band.setLibrary(shippedPatterns());
      drumAlong(rig, pattern, index, 2);
      rig.play(0.1_beats);
      INFO(pattern.name);
      CHECK(rig.log.status.backing == pattern.backing);
    }
  }
}

TEST_CASE("the drumming chooses the style, unless the user taught the pattern") {
  PatternLibrary library = shippedPatterns();
  const int named = numberOfPattern("rock-ride");
  std::string wanted = "jazz-swing";
  SUBCASE("shipped") {}
  SUBCASE("taught") {
    library[named].source = "mine.yaml";
    wanted = "rock";
  }
  BandRig rig({});
  rig.band.setLibrary(library);
  drumAlong(rig, shippedPattern("jazz-swing"), named, 4);
  CHECK(rig.log.status.backing == wanted);
}

TEST_CASE("a new groove changes the style within five bars") {
  BandRig rig({});
  rig.band.setLibrary(shippedPatterns());
  drumAlong(rig, shippedPattern("rock-eighths"), numberOfPattern("rock-eighths"), 12);
  drumAlong(rig, shippedPattern("samba"), numberOfPattern("samba"), 5);
  CHECK(rig.log.status.backing == "samba");
}

TEST_CASE("a keyboard's notes are chords, and never drums") {
  Jam jam(shippedModel(), shippedPatterns());
  jam.band().setRepertoire(shippedRepertoire());
  Warnings warnings;
  jam.kit().setProfile(3, findKit("keyboard", warnings));
  for (const int key : {38, 42, 45}) {
    MidiMessage message = noteOn(1_s, key, 90);
    message.input = 3;
    CHECK_FALSE(jam.receive(message));
  }
  for (int block = 0; block < 10; ++block) {
    jam.renderNotes(1_s + 10_ms * block, 480);
  }
  CHECK(jam.estimate().lock == Lock::Idle);
  CHECK(jam.band().status().keyboardChord == "D");
  CHECK(jam.receive(noteOn(2_s, 38, 90)));
}

TEST_CASE("from real hits, a roll after the last crash swells the tonic, and the last hit cuts it") {
  struct Roll {
    Drum drum;
    Seconds wait;
    Seconds gap;
  };
  for (const Roll roll : {Roll{Drum::Crash, 1.5_s, 70_ms},
                          {Drum::Crash, 1.5_s, 170_ms},
                          {Drum::Crash, 0.2_s, 105_ms},
                          {Drum::TomLow, 1.5_s, 90_ms},
                          {Drum::TomLow, 0.2_s, 110_ms},
                          {Drum::TomLow, 6.5_s, 150_ms}}) {
    INFO(nameOf(roll.drum), " after ", roll.wait.value);
    std::vector<Hit> hits = rockUpToACrash();
    const Seconds start = hits.back().time + roll.wait;
    for (Seconds time = start; time < start + 6_s; time += roll.gap) {
      hits.push_back({time, roll.drum, 50 + static_cast<int>(10 * (time - start).value)});
    }
    const Seconds last = start + 6.5_s;
    hits.insert(hits.end(), {{last, Drum::Kick, 120}, {last + 4_ms, Drum::Crash, 120}});
    const BandLog log{popPlayedTo(hits)};
    std::vector<PlayedNote> late = log.notes();
    std::erase_if(late, [&](const PlayedNote& note) { return note.on < start + 4.5_s; });
    REQUIRE(late.size() > 30);
    CHECK(spell(late, "Cadd9"));
    CHECK(abs(late.back().on - last) < 40_ms);
    CHECK(std::ranges::max(late, {}, &PlayedNote::off).off < last + 0.4_s);
  }
}

TEST_CASE("a roll ends a song again once a dictated tempo has been stopped") {
  Jam jam(shippedModel(), shippedPatterns());
  jam.dictate(Timeline{120_bpm, 0_beats, 0_s});
  SUBCASE("by Stop") {
    jam.control(Control::Stop, -5_s);
  }
  SUBCASE("by a restart") {
    jam.restart();
  }
  std::vector<Hit> hits = rockUpToACrash();
  const Seconds crash = hits.back().time;
  for (int stroke = 0; stroke < 50; ++stroke) {
    hits.push_back({crash + 0.2_s + 105_ms * stroke, Drum::Crash, 90});
  }
  for (const Hit& hit : hits) {
    jam.receive(hit);
  }
  CHECK(jam.estimate().pause == Pause::Ending);
}

TEST_CASE("a bar of toms after a stop is a fill, and the band plays on") {
  std::vector<Hit> hits = rockUpToACrash();
  const Seconds crash = hits.back().time;
  const std::vector<Hit> groove = hits;
  for (int step = 0; step < 16; ++step) {
    hits.push_back({crash + 2_s + 125_ms * step, step < 8 ? Drum::TomHigh : Drum::TomLow, 100});
  }
  for (Hit hit : groove) {
    hit.time += 8_s;
    if (hit.time > crash + 3.95_s) {
      hits.push_back(hit);
    }
  }
  std::vector<PlayedNote> later = BandLog{popPlayedTo(hits)}.notesOf(Part::Bass);
  std::erase_if(later, [&](const PlayedNote& note) { return abs(note.on - crash - 7_s) > 0.9_s; });
  CHECK(later.size() >= 3);
}

TEST_CASE("bars of sixteenths on the toms after a crash are a groove, and the band plays on") {
  std::vector<Hit> hits = rockUpToACrash();
  const Seconds crash = hits.back().time;
  for (int step = 1; step < 80; ++step) {
    hits.push_back({crash + 125_ms * step, Drum::TomLow, step % 4 == 0 ? 105 : 75});
    if (step % 4 == 0) {
      hits.push_back({crash + 125_ms * step + 2_ms, Drum::Kick, 100});
    }
  }
  Jam jam(shippedModel(), shippedPatterns());
  jam.band().setRepertoire(shippedRepertoire());
  const auto beats = playOffline(jam, hits, {}).beats;
  CHECK(std::ranges::count_if(beats,
                              [&](const auto& beat) { return abs(beat.time - crash - 7.75_s) < 2_s; }) == 8);
}

TEST_CASE("neither the count nor an early downbeat chooses the first bar's style") {
  for (const Drum cymbal : {Drum::HatClosed, Drum::HatOpen, Drum::Ride, Drum::Crash}) {
    Jam jam(shippedModel(), shippedPatterns());
    jam.band().setRepertoire(shippedRepertoire());
    std::vector<Hit> hits(4);
    for (int beat = 0; beat < 4; ++beat) {
      hits[beat] = {1_s + 550_ms * beat, Drum::SideStick, 90};
    }
    hits.insert(hits.end(), {{3.175_s, Drum::Kick, 95},
                             {3.178_s, cymbal, 80},
                             {3.475_s, cymbal, 70},
                             {3.75_s, Drum::Snare, 105}});
    CHECK(playOffline(jam, hits, {}).beats.at(0).style.text() == "rock");
  }
}

TEST_CASE("from real hits, the band plays nothing new from a beat after the last crash but the tonic") {
  const std::vector<Hit> hits = rockUpToACrash();
  const Seconds crash = hits.back().time;
  const BandLog log{popPlayedTo(hits)};
  CHECK(log.midi == popPlayedTo(hits));
  std::vector<PlayedNote> late = log.notes();
  std::erase_if(late, [&](const PlayedNote& note) { return note.on < crash + 0.55_s; });
  CHECK(spell(late, "Cadd9"));
  CHECK(late.front().on == late.back().on);
  CHECK(checkMusic(log).hanging == 0);
}
