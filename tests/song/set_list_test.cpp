#include "song_rig.hpp"

#include "files/drummer/take_file.hpp"
#include "files/drummer/take_recorder.hpp"
#include "files/io/text.hpp"
#include "files/songs/song_folder.hpp"
#include "import/song_import.hpp"
#include "jam/replay.hpp"
#include "support/band_rig.hpp"
#include "support/places.hpp"

#include <doctest/doctest.h>
#include <fmt/ranges.h>

namespace sideman::test {
namespace {

std::string pitchesOf(const JamRecord& record) {
  std::vector<int> pitches;
  for (const MidiMessage& message : record.bandMidi) {
    if (message.isNoteOn()) {
      pitches.push_back(message.bytes[1]);
    }
  }
  return fmt::format("{}", fmt::join(pitches, " "));
}

struct SetFolder {
  SetFolder() {
    writeMidiFile(folder / "one.mid", tabSong("DAAf").midi());
    importSong(folder / "one.mid", folder / "one", {}, {}, warnings);
  }

  SetList open(std::string_view songs) {
    SetList set = readSetList(folder.write("set.yaml", "set: Friday\nsongs:\n" + std::string(songs)));
    checkSet(set, shippedRepertoire(), warnings);
    return set;
  }

  ScratchFolder folder;
  Warnings warnings;
};

TEST_CASE_FIXTURE(SetFolder, "a set list is read, checked when it opens, and written back the same") {
  const std::string chart = shippedRepertoire().charts.front()->name;
  const SetList set =
      open("- {song: one, key: Eb minor, tempo: 104, note: 'Ann: \"go\" #1', mix: {bass: -3, Basoon: mute}}\n"
           "- gone\n- {chart: " +
           chart + ", style: funk, times: 3, metre: 3/4}\n- {chart: no such}\n");
  CHECK(set.entries[0] ==
        SetEntry{{folder / "one"}, 4, 0, {"bass: -3", "Basoon: 0, mute"}, 104, "Ann: \"go\" #1", "one"});
  CHECK(set.entries[2].source.plan == ChartPlan{"funk", 3, Metre{3, 4}});
  CHECK(set.playableFrom(1, 1) == 2);
  CHECK_FALSE(set.playableFrom(3, 1));
  REQUIRE(warnings.size() == 3);
  CHECK(warnings[0].find("unknown part \"Basoon\"") != std::string::npos);
  CHECK(warnings[1].find("set.yaml: song 2, \"gone\": it will be left out") != std::string::npos);

  writeSetList(set);
  SetList again = readSetList(set.file);
  checkSet(again, shippedRepertoire(), warnings);
  CHECK(again.entries == set.entries);
  CHECK_THROWS_WITH(open("- {song: one, key: H#x}\n"), doctest::Contains("set.yaml:3: key"));
  CHECK_THROWS_WITH(open("- {song: one, mix: {bass: loud}}\n"), doctest::Contains("set.yaml:3: bass"));
  CHECK_THROWS_WITH(open("- {song: one, times: 2}\n"), doctest::Contains("for a chart"));
}

TEST_CASE_FIXTURE(SetFolder, "a set's chart may be a file in any notation, and its key in any spelling") {
  folder.write("mine.txt", "Title: Mine\n| C | G |\n");
  const SetEntry entry = open("- {chart: mine.txt, key: C#}\n").entries.at(0);
  CHECK(entry.title == "Mine");
  CHECK(kKeyNames[entry.key] == "Db");
  CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(SetFolder, "a set finds the user's songs by their titles, in any case") {
  setenv("XDG_DATA_HOME", (folder / "data").c_str(), 1);
  importSong(folder / "one.mid", userSongsFolder() / "track-07", {.name = "Slow one"}, {}, warnings);
  const SetList set = open("- slow ONE\n- Track-07\n");
  unsetenv("XDG_DATA_HOME");
  for (const SetEntry& entry : set.entries) {
    CHECK(entry.title == "Slow one");
    CHECK(entry.problem.empty());
  }
}

TEST_CASE_FIXTURE(SetFolder, "after one song's ending, a count starts the next in its own key") {
  SetReplay set(open("- one\n- gone\n- {song: one, transpose: 3}\n"));
  SongRig rig(songOf("AA"));
  rig.options.tick = [&](Seconds) { set.tick(rig.jam, warnings); };
  std::vector<Hit> hits = Reading{}.play("DAAf gC"); // The flourish at the end starts nothing.
  std::ranges::copy(Reading{.start = 24_s}.play("DAAf"), std::back_inserter(hits));
  CHECK(rig.play(hits).bars() == runs({{0, 4}, {0, 4}}));
  CHECK(pitchesOf(rig.record) == "33 29 36 31 36 32 39 34");
}

TEST_CASE_FIXTURE(SetFolder, "a take keeps its kind, name, song and changes, and is replayed with them") {
  TakeNotes notes{.kind = TakeKind::Lesson, .song = {folder / "one"}};
  notes.add(TakeSettings{0_s, {.transpose = -2}});
  notes.add(TakeSettings{6_s, {.transpose = 5}});
  notes.add(TakeSettings{6.5_s, {.transpose = 1}});
  notes.add(TakeControl{8_s, Control::Stop});
  TakeRecorder recorder(folder / "takes", [] { return "take"; });
  for (const Hit& hit : Reading{}.play("DAAf")) {
    recorder.record(hit);
  }
  recorder.annotate(0_s, [&](TakeNotes& kept, Seconds) { kept = notes; });
  REQUIRE(recorder.close().empty());
  const std::filesystem::path take = listTakes(folder / "takes").at(0);
  nameTake(take, notes.name = "Tuesday: null");
  CHECK(readTakeNotes(take, warnings) == notes);

  Replay replay(notes, {}, warnings);
  SongRig rig(songOf("AA"));
  rig.options.tick = [&](Seconds time) { replay.tick(rig.jam, time); };
  rig.play(cleanHits(readMidiFile(take, warnings).messages(), generalMidiKit()));
  CHECK(pitchesOf(rig.record) == "31 27 30 37");
  CHECK(warnings.empty());

  CHECK(readTakeNotes(folder / "one.mid", warnings) == TakeNotes{});
  folder.write("one.yaml", "name: a chart of mine\n");
  CHECK_THROWS_AS(nameTake(folder / "one.mid", "x"), Error);
  CHECK(readBytes(folder / "one.yaml", 100) == "name: a chart of mine\n");
}

} // namespace
} // namespace sideman::test
