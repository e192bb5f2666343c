#include "files/drummer/take_file.hpp"
#include "import/song_import.hpp"
#include "jam/replay.hpp"
#include "session/session.hpp"
#include "session/settings_store.hpp"
#include "support/sound_servers.hpp"
#include "support/steady_rock.hpp"
#include "support/tab_song.hpp"

#include <doctest/doctest.h>

namespace sideman::test {
namespace {

/// A session with no devices, and a set of three short songs, of which the second is missing.
struct GigRig {
  GigRig() {
    TabSong tab = rockSong("AAAA");
    tab.tempo = 240_bpm;
    MidiFile midi = tab.midi();
    midi.tracks[0].others = {{2_s, 0xFF, 6, "Chorus"}};
    writeMidiFile(folder / "tune.mid", midi);
    for (const char* name : {"one", "three"}) {
      importSong(folder / "tune.mid", folder / name, {.name = name}, {}, warnings);
    }
    const std::filesystem::path file =
        folder.write("set.yaml", "songs: [one, two, {song: three, transpose: 2, tempo: 200}]");
    restart();
    session->changeSettings([&](Settings& settings) { settings.stage.set = file.string(); });
  }

  void restart() {
    session.reset();
    session.emplace(SessionSetup{loadSettings(savedSettingsFile(), warnings), savedSettingsFile()});
  }

  bool hasSong(std::string_view name, int section = 0) {
    return waitUntil([&] {
      const BandStatus band = session->view().band;
      return band.song && band.song->name == name && band.section == section;
    });
  }

  PrivateMachine machine;
  ScratchFolder folder;
  Warnings warnings;
  std::optional<Session> session;
};

TEST_CASE_FIXTURE(
    GigRig,
    "a set reports a missing song at once, loads ahead, moves on at an ending and survives a restart") {
  REQUIRE(hasSong("one"));
  CHECK(waitUntil([&] { return session->view().gig.nextReady; }));
  CHECK(std::ranges::any_of(*session->view().notices, [](const Notice& notice) {
    return notice.text.find("song 2, \"two\"") != std::string::npos;
  }));

  session->playTake(steadyRock(240_bpm, 4), "take");
  REQUIRE(hasSong("three"));
  CHECK(session->settings().jam.band.transpose == 2);
  session->control(Control::NextSection);
  CHECK(waitUntil([&] { return session->settings().stage.section == 2; }));

  restart();
  CHECK(hasSong("three", 1));
  session->control(Control::PreviousSong);
  CHECK(hasSong("one"));
  CHECK(session->settings().jam.band.transpose == 0);
  session->control(Control::KeyDown);
  CHECK(waitUntil([&] { return session->view().band.transposition == -1; }));
}

TEST_CASE_FIXTURE(GigRig, "a take notes its song, a replay borrows the band, and Stop gives it back") {
  REQUIRE(hasSong("one"));
  session->beginTake(TakeKind::Practice);
  session->pad(Drum::Snare, 90);
  session->control(Control::NextSong);
  REQUIRE(hasSong("three"));
  REQUIRE(waitUntil([&] { return session->view().recorder.takesSaved == 1; }));
  const TakeNotes notes = readTakeNotes(listTakes(Session::takesFolder()).at(0), warnings);
  CHECK(notes.kind == TakeKind::Practice);

  session->playTake(steadyRock(240_bpm, 200), "take", Replay(notes, {}, warnings));
  CHECK(waitUntil([&] {
    const SessionView view = session->view();
    return view.band.backing == "one" && view.band.transposition == 0;
  }));
  session->control(Control::Stop);
  CHECK(hasSong("three"));
  CHECK(waitUntil([&] {
    return session->view().playback.drummer == Drummer::Kit && session->view().band.transposition == 2;
  }));
}

} // namespace
} // namespace sideman::test
