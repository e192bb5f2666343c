#include "files/audio/audio_file.hpp"
#include "files/backing/repertoire_file.hpp"
#include "import/midi_song.hpp"
#include "support/places.hpp"
#include "support/tab_song.hpp"
#include "support/transfer_scores.hpp"
#include "transfer/form_finder.hpp"
#include "transfer/output.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

using namespace sideman;
using namespace sideman::transfer;
using doctest::Approx;
using doctest::Contains;
using test::funkDrummer;
using test::rockSong;
using test::TabSong;

namespace {

Input inputOf(const MidiFile& midi, const InputOptions& options = {}) {
  const test::ScratchFolder folder;
  writeMidiFile(folder / "song.mid", midi);
  Warnings warnings;
  return readInput(folder / "song.mid", options, warnings);
}

struct Transferred {
  Input base;
  Input source;
  Plan plan;
  std::vector<DrumNote> drums;

  Transferred(const TabSong& baseSong, const TabSong& sourceSong, Method method = Method::Roles)
      : base(inputOf(baseSong.midi())), source(inputOf(sourceSong.midi())),
        plan(makePlan(base.part, source.part, method)), drums(newDrums(base.part, source.part, plan)),
        sourceKeys_(sourceSong.form) {
    std::erase(sourceKeys_, ' ');
  }

  /// The key of the source's bar in each bar of the result.
  std::string keys() const {
    std::string keys;
    for (const int bar : castBars(base.part, source.part, plan)) {
      keys += bar == kDrumless ? '-' : sourceKeys_[bar];
    }
    return keys;
  }

  std::vector<BarNote> notesIn(std::size_t bar) const {
    return layOut(drums, writtenBeats(base.midi.value_or(MidiFile{}))).bars[bar].notes;
  }

private:
  std::string sourceKeys_;
};

/// The same performance in a file whose tempo says nothing about it.
MidiFile offTheGrid(MidiFile midi, double stretch, Seconds delay) {
  std::mt19937 random{29};
  for (MidiTrack& track : midi.tracks) {
    for (MidiMessage& message : track.messages) {
      message.time = message.time * stretch + delay + Seconds{static_cast<double>(random() % 8) / 1000};
    }
  }
  midi.tempos.clear();
  midi.metres.clear();
  return midi;
}

double powerOf(const std::vector<float>& samples, double from, double to, int rate) {
  const auto first = samples.begin() + std::lround(from * rate);
  return std::inner_product(first, samples.begin() + std::lround(to * rate), first, 0.0);
}

} // namespace

TEST_CASE("grooves go to grooves and fills to fills, whatever the source's own order") {
  const Transferred result{rockSong(), funkDrummer("CBBBBBBg AAAAAAAf AAAAAAAf AAAAAAAg")};
  CHECK(result.plan.base.text() == "- Ax7 f1 Ax7 f2 Bx7 f2 Ax7 f1 -");
  CHECK(result.keys() == "-AAAAAAAfAAAAAAAgCBBBBBBgAAAAAAAf-");
  CHECK(test::fillMatchRate(result.plan, test::fillsByRule(result.base.part),
                            test::fillsByRule(result.source.part)) == 1);
}

TEST_CASE("the number of clusters suits each song, and several may share a target") {
  const Transferred result{rockSong(), funkDrummer("AAAf AAAf AAAf")};
  CHECK(result.plan.source.clusters.size() == 2);
  CHECK(result.keys() == "-AAAAAAAfAAAAAAAfAAAAAAAfAAAAAAAf-");

  const Transferred plain{rockSong("AAAAAAAf AAAA"), funkDrummer("A")};
  CHECK(plain.plan.sourceLacksFills());
  CHECK(plain.keys() == "AAAAAAAAAAAA");
}

TEST_CASE("a two-bar groove keeps alternating, and starts each phrase on its first bar") {
  TabSong source = funkDrummer("AaAaAaAf AaAaAaAf AaAaAaAa");
  source.bars['a'] = "hh|x-x-x-x-x-x-x-x-,sd|----O--g----O---,bd|--o---o-o-----o-";
  CHECK(Transferred{rockSong("- AAAAAAf AAAAAAAA"), source}.keys() == "-AaAaAafAaAaAaAa");

  TabSong base = rockSong("AzAzAzAz AzAzAzAf AzAz");
  base.bars['z'] = "hh|x-x-x-x-x-x-x-x-,sd|----o-------o-o-,bd|--o-----o-o-----";
  const Transferred both{base, source};
  CHECK(both.plan.base.clusters[0].period == 2);
  CHECK(both.keys() == "AaAaAaAaAaAaAaAfAaAa");
}

TEST_CASE("odd bars keep their length, and breaks stay") {
  TabSong base = rockSong("AAAA s AAAA l AAAA e AAAA e");
  base.bars['s'] = "hh|x-x-x-x-,sd|----o---,bd|o-------";
  base.bars['l'] = "hh|x-x-x-x-x-x-x-x-x-x-,sd|----o-------o-------,bd|o-------o-------o---";
  base.bars['e'] = "cr|X---------------,bd|o---------------";
  const Transferred result{base, funkDrummer()};
  const auto hatsIn = [&](std::size_t bar) {
    const std::vector<BarNote> notes = result.notesIn(bar);
    return std::count_if(notes.begin(), notes.end(), [](const BarNote& note) { return isHat(note.drum); });
  };
  CHECK(hatsIn(4) == 4);
  CHECK(hatsIn(5) == 8);
  CHECK(hatsIn(9) == 10);
  for (const std::size_t stop : {14, 19}) {
    REQUIRE_FALSE(result.notesIn(stop).empty());
    CHECK(result.notesIn(stop).back().at < 0.1_beats);
  }
}

TEST_CASE("MIDI to MIDI keeps every other event, and the source's notes, velocities and feel") {
  const Transferred result{rockSong(), funkDrummer()};
  const Input output = inputOf(asMidi(result.base, result.drums));
  const MidiFile before = result.base.midi.value_or(MidiFile{});
  const MidiFile after = output.midi.value_or(MidiFile{});
  REQUIRE(after.tracks.size() == 2);
  CHECK(after.tracks[1].messages == before.tracks[1].messages);
  CHECK(after.length == before.length);
  CHECK(output.part.bars.front().notes.empty());
  CHECK(output.part.bars.back().notes.empty());

  const std::vector<BarNote>& played = output.part.bars[2].notes;
  const std::vector<BarNote>& model = result.source.part.bars[1].notes;
  CHECK(std::equal(played.begin(), played.end(), model.begin(), model.end(),
                   [](const BarNote& a, const BarNote& b) {
                     return a.note == b.note && a.velocity == b.velocity && abs(a.at - b.at) < 0.002_beats;
                   }));
  const auto snare =
      std::find_if(played.begin(), played.end(), [](const BarNote& note) { return note.note == 40; });
  REQUIRE(snare != played.end());
  CHECK(snare->at.value == Approx(1.02).epsilon(0.002));
}

TEST_CASE("the paper's method plays the bar nearest each centroid, one to one") {
  const Transferred result{rockSong(), funkDrummer(), Method::Paper};
  CHECK(result.plan.base.clusters.size() == 5);
  CHECK(result.keys() == "-AAAAAAAfAAAAAAAgCBBBBBBgAAAAAAAf-");
}

TEST_CASE("bars are found when the file's grid does not fit its notes") {
  const Input song = inputOf(offTheGrid(rockSong().midi(), 1.13, 0.37_s));
  CHECK(song.barsFrom == BarsFrom::Notes);
  const Input take = inputOf(offTheGrid(funkDrummer().midi(), 0.93, 0.81_s));
  CHECK(take.barsFrom == BarsFrom::Follower);
  MidiFile toClick = offTheGrid(funkDrummer().midi(), 1, 15_ms);
  toClick.tempos = {{0_s, 96_bpm}};
  CHECK(inputOf(toClick).barsFrom == BarsFrom::File);
  const Plan plan = makePlan(song.part, take.part);
  CHECK(plan.base.text().find("Ax7 f1 Ax7 f2 Bx7 f2 Ax7 f1") != std::string::npos);
  CHECK(plan.source.text().find("Ax7 f1 Ax7 f2 Bx7 f2 Ax7 f1") != std::string::npos);
}

TEST_CASE("a beats file gives the bars") {
  const test::ScratchFolder folder;
  std::string table = "time;beat\r\n";
  for (int beat = 0; beat < 16; ++beat) {
    table += std::to_string(1 + beat / 2) + (beat % 2 == 0 ? ",03;" : ",53;") + std::to_string(beat % 4 + 1) +
             "\r\n";
  }
  const Input song = inputOf(rockSong("AAAAA").midi(), {.beatsFile = folder.write("beats.csv", table)});
  CHECK(song.barsFrom == BarsFrom::User);
  CHECK(song.part.bars[1].beats[0].value == Approx(1)); // Settled onto the notes.
}

TEST_CASE("a song without drums, or in another metre, is refused with the cause") {
  CHECK_THROWS_WITH(inputOf(rockSong("--------").midi()), Contains("song.mid: it has no drums"));
  const TabSong waltz{{{'W', "hh|x---x---x---,bd|o-----------"}}, "WWWWWWWW", 140_bpm};
  CHECK_THROWS_WITH(Transferred(rockSong(), waltz), Contains("the base is in 4/4 and the source in 3/4"));
}

TEST_CASE("a recording gets new drums on its own beats, at the level of the old") {
  const test::ScratchFolder folder;
  const auto font = loadSoundFont();
  const Audio recording = renderMidi(*font, rockSong("AAAg AAAg AAAA --").midi().messages(), {.rate = 22050});
  writeAudio(folder / "song.flac", recording);
  Warnings warnings;
  const Input base = readInput(folder / "song.flac", {.keepSound = true}, warnings);
  const Input source = inputOf(funkDrummer("AAAg AAAg").midi());
  const Plan plan = makePlan(base.part, source.part);
  CHECK(plan.base.text().starts_with("Ax3 f1 Ax3 f1 Ax4"));

  const std::vector<DrumNote> drums = newDrums(base.part, source.part, plan);
  for (const DrumNote& note : drums) {
    REQUIRE(std::abs(std::remainder(note.hit.time.value, 0.125)) < 0.03);
  }
  const Audio result = asAudio(base, drums, *font);
  REQUIRE(result.frames() == recording.frames());
  const auto gainIn = [&](double from, double to) {
    return 10 * std::log10(powerOf(result.channels[0], from, to, 22050) /
                           powerOf(recording.channels[0], from, to, 22050));
  };
  CHECK(std::abs(gainIn(0, 24)) < 3);
  CHECK(std::abs(gainIn(26, 28)) < 1.5);
}

TEST_CASE("in a transcription, congas that pass for toms now and then make no fills") {
  DrumPart part = inputOf(rockSong("AAAAAAAA AAAAAAAg").midi()).part;
  for (const std::size_t bar : {1U, 6U, 8U, 11U}) {
    for (const Beats at : {0.75_beats, 2.25_beats}) {
      part.bars[bar].notes.push_back({at, Drum::TomMid, 47, 110});
      part.bars[bar].saliency[BarSketch::stepAt(at)] = 110;
    }
    std::ranges::sort(part.bars[bar].notes, {}, &BarNote::at);
  }
  const auto fillBars = [&] {
    const Form form = findForm(part);
    return std::ranges::count_if(
        form.bars, [&](const auto& bar) { return form.clusters[bar.cluster].role == Role::Fill; });
  };
  CHECK(fillBars() == 5);
  part.heard = true;
  CHECK(fillBars() == 1);
}
