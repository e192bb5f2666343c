#include "files/audio/audio_file.hpp"
#include "files/io/atomic_write.hpp"
#include "files/io/text.hpp"
#include "files/midi/midi_file.hpp"
#include "files/models/listening_models.hpp"
#include "files/songs/beats_file.hpp"
#include "import/song_import.hpp"
#include "support/places.hpp"
#include "support/record_scores.hpp"
#include "support/rendered_song.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

namespace fs = std::filesystem;

/// One import serves every test. Each works on a copy.
struct ImportedOnce {
  test::ScratchFolder scratch;
  test::RenderedSong rendered = test::renderSong(test::verseAndChorus());
  fs::path recording = scratch / "Café: {take} #1.flac";
  SongScore score;

  ImportedOnce() {
    writeAudio(recording, rendered.mix);
    Warnings warnings;
    score = importSong(recording, scratch / "song", {}, {}, warnings);
  }
};

struct SongCopy {
  static const ImportedOnce& original() {
    static const ImportedOnce once;
    return once;
  }

  SongCopy() { fs::copy(original().scratch / "song", folder, fs::copy_options::recursive); }

  test::ScratchFolder scratch;
  fs::path folder = scratch / "song";
  Warnings warnings;
};

std::ptrdiff_t entriesIn(const fs::path& folder) {
  return std::distance(fs::recursive_directory_iterator(folder), {});
}

TEST_CASE_FIXTURE(SongCopy, "an imported song reads back as it was made") {
  const SongScore read = readSongScore(folder / "song.yaml", warnings);
  const SongScore& made = original().score;
  CHECK(read.name == "Café: {take} #1");
  CHECK(read.form.sections == made.form.sections);
  CHECK(read.form.patterns.at(1).strokes == made.form.patterns.at(1).strokes);
  CHECK(lettersOf(read.form, read.form.sections.at(1)) == lettersOf(made.form, made.form.sections.at(1)));
  REQUIRE(read.hits.size() == made.hits.size());
  CHECK(abs(read.hits.back().time - made.hits.back().time) < 1_ms);

  const std::shared_ptr<const Song> song = loadSong(folder, warnings);
  CHECK(song->beats.size() == made.beats.size());
  CHECK(test::signalToDistortion(original().rendered.band, *song->audio) > 8);
  CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(SongCopy, "the drum part's bar lines fall on the downbeats") {
  const TempoMap map(readMidiFile(folder / "drums.mid", warnings).tempos);
  const auto& bars = original().score.form.bars;
  CHECK(map.quartersAt(bars.at(6).start) - map.quartersAt(bars[0].start) ==
        doctest::Approx(24).epsilon(0.001));
  CHECK(std::abs(std::remainder(map.quartersAt(bars[0].start), 1)) < 0.01);
}

TEST_CASE_FIXTURE(SongCopy, "a corrected downbeat moves the bars and the patterns, and keeps the old files") {
  const std::string before = readBytes(folder / "song.yaml", 1 << 20);
  correctSong(folder, {.beats = {.shift = 1}}, warnings);
  const SongScore score = readSongScore(folder, warnings);
  const SongScore& made = original().score;
  CHECK(abs(score.form.bars[0].start - made.beats[made.form.bars[0].firstBeat + 1].time) < 1_ms);
  CHECK(std::ranges::find(score.form.patterns[0].strokes, Drum::Snare, &Stroke::drum)->at == 0_beats);
  CHECK(readBytes(folder / "song.yaml.bak", 1 << 20) == before);
  CHECK(usualTempo(correctSong(folder, {.beats = {.octave = -1}}, warnings).beats).bpm ==
        doctest::Approx(55).epsilon(0.02));
}

TEST_CASE_FIXTURE(SongCopy, "a drumless track is lined up with the song, and another recording is refused") {
  Audio late = original().rendered.band;
  for (auto& channel : late.channels) {
    channel.insert(channel.begin(), late.rate * 3 / 2, 0.0F);
  }
  writeAudio(scratch / "late.wav", late);
  correctSong(folder, {.drumless = scratch / "late.wav"}, warnings);
  const Seconds length = loadSong(folder, warnings)->audio->duration();
  CHECK(abs(length - original().rendered.band.duration()) < 10_ms);

  late.rate = late.rate * 5 / 4;
  writeAudio(scratch / "fast.wav", late);
  CHECK_THROWS_WITH(correctSong(folder, {.drumless = scratch / "fast.wav"}, warnings),
                    doctest::Contains("fast.wav: it does not line up"));
}

TEST_CASE_FIXTURE(SongCopy, "a cancelled import leaves nothing behind, and an earlier song as it was") {
  const std::ptrdiff_t entries = entriesIn(scratch.path());
  for (const auto& [share, target] :
       {std::pair{0.2, scratch / "new"}, {0.85, scratch / "new"}, {0.85, folder}}) {
    const Progress cancelling = [limit = share](double done) {
      if (done > limit) {
        throw Cancelled();
      }
    };
    CHECK_THROWS_AS(importSong(original().recording, target, {.name = "Other"}, {}, warnings, cancelling),
                    Cancelled);
    CHECK(entriesIn(scratch.path()) == entries);
  }
  CHECK(readSongScore(folder, warnings).name == original().score.name);
}

TEST_CASE_FIXTURE(SongCopy, "an import overwrites neither other files nor its input") {
  CHECK_THROWS_WITH(importSong(original().recording, scratch.path(), {}, {}, warnings),
                    doctest::Contains("is not a song"));
  CHECK_THROWS_AS(importSong(folder / "drumless.flac", folder, {}, {}, warnings), Error);
}

TEST_CASE_FIXTURE(SongCopy, "sections can be edited, and mistakes name their line") {
  const auto withSections = [&](const std::string& sections) {
    writeAtomically(folder / "song.yaml", "song: Tune\nmetre: 4/4\nsections:\n" + sections);
    return readSongScore(folder, warnings).form.sections;
  };
  CHECK(withSections("- {name: Intro, bar: 1}\n- {name: Verse, bar: 3}\n").at(0) ==
        SongSection{"Intro", 0, 2});
  CHECK(withSections("").size() == 1);
  CHECK_THROWS_WITH(withSections("- {name: A, bar: 1}\n- {name: B, bar: 1}\n"),
                    doctest::Contains("song.yaml:5:"));
  CHECK_THROWS_WITH(withSections("- {name: A, bar: 99}\n"), doctest::Contains("song.yaml:4:"));
  CHECK_THROWS_WITH(withSections("- {name: A, bar: 1, patterns: A3}\n"),
                    doctest::Contains("a letter for each bar"));
  CHECK_THROWS_WITH(withSections("- {name: A, bar: 1, patterns: AZ}\n"), doctest::Contains("C.yaml"));
}

TEST_CASE("a table of beats is read as spreadsheets save it") {
  const test::ScratchFolder scratch;
  const auto read = [&](std::string_view text) {
    return readBeatsTable(scratch.write("beats.tsv", text), {});
  };
  for (const std::string_view text :
       {"time\tbeat\n0.5\t1\n1.25\t2\n", "\xEF\xBB\xBFTime;Beat\r\n0,5;1\r\n\r\n1,25;2",
        "\"time\",\"beat\"\n0.5,1\n1.25,2,x\n", "0.5 1\n  1.25   2\n", "beat\ttime\n1.0\t0.5\n2.0\t1.25\n"}) {
    CHECK(read(text).at(1).time == 1.25_s);
  }
  CHECK_THROWS_WITH(read("1\t1\nnan\t2\n"), doctest::Contains("beats.tsv:2:"));
  CHECK_THROWS_WITH(read("1\t1\n0.5\t2\n"), doctest::Contains("after the one before"));
  CHECK_THROWS_WITH(read("1\t2\n2\t3\n"), doctest::Contains("a beat 1"));
}

TEST_CASE("a model file keeps its values, and a damaged one is refused") {
  const test::ScratchFolder scratch;
  Matrix matrix(2, 3, 0.25F);
  matrix(1, 2) = -3;
  writeMatrices(scratch / "model.bin", {matrix});
  const Matrix read = readMatrices(scratch / "model.bin").at(0);
  CHECK(read(1, 2) == -3);
  CHECK(read(0, 1) == doctest::Approx(0.25).epsilon(1e-4));
  const std::string bytes = readBytes(scratch / "model.bin", 1000);
  CHECK_THROWS_WITH(readMatrices(scratch.write("cut.bin", bytes.substr(0, bytes.size() - 3))),
                    doctest::Contains("cut short"));
  scratch.write(kTemplatesFile, bytes);
  CHECK_THROWS_WITH(loadListeningModels(scratch.path()), doctest::Contains("another version"));
}

} // namespace
} // namespace sideman
