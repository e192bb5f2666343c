// These write into the checkout, so they run only when they are asked for.

#include "files/audio/audio_file.hpp"
#include "files/drummer/practice_history.hpp"
#include "files/drummer/take_file.hpp"
#include "import/song_import.hpp"
#include "panel_driver.hpp"
#include "support/jack_rig.hpp"
#include "support/live/room_rig.hpp"
#include "support/rendered_song.hpp"
#include "support/simulated_drummer.hpp"
#include "support/sound_servers.hpp"
#include "support/steady_rock.hpp"
#include "support/tab_song.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::test;

namespace {

const std::filesystem::path kPictures = sourceFolder() / "docs/images";

} // namespace

TEST_CASE("pictures for the manual: the animation" * doctest::skip()) {
  const PrivateMachine machine;
  const JackServer server;
  PanelDriver panel;
  panel.click("Demo");
  panel.film(kPictures / "jam.gif", 12_s);
}

TEST_CASE("pictures for the manual: the jam" * doctest::skip()) {
  const PrivateMachine machine;
  const JackServer server;
  PanelDriver panel;

  panel.click("Demo");
  REQUIRE(panel.shows("Bar 23", 180_s));
  REQUIRE(panel.reads("Beat", "3"));
  panel.screenshot(kPictures / "panel.png");
  for (const auto& [tab, file] :
       {std::pair{"Band", "panel-band.png"}, std::pair{"Library", "panel-library.png"}}) {
    panel.openTab(tab);
    panel.screenshot(kPictures / file);
  }
  panel.click("Stop demo");

  JackRig kit("test-drums");
  REQUIRE(waitUntil([&] { return kit.padsConnected(); }));
  panel.openTab("Kit");
  panel.click("Learn Next section");
  kit.play({channelMessage(kit.now(), 0xB0, 9, 64, 127)});
  REQUIRE(panel.reads("Next section", "controller 64"));
  const Seconds soon = kit.now() + 5_s; // When the notice of the kit has faded.
  kit.play({channelMessage(soon, 0xB0, 9, 4, 100), noteOn(soon, 42, 110), noteOn(soon + 4_ms, 38, 10),
            noteOn(soon + 0.2_s, 36, 104), noteOn(soon + 0.201_s, 36, 104)});
  REQUIRE(panel.shows("duplicate"));
  panel.screenshot(kPictures / "panel-kit.png");
  panel.openTab("Setup");
  panel.screenshot(kPictures / "panel-setup.png");
}

TEST_CASE("pictures for the manual: the microphone" * doctest::skip()) {
  const PrivateMachine machine;
  const JackServer server;
  RoomRig room{24_ms};
  PanelDriver panel({"--audio-in", "room"});
  REQUIRE(room.switchOnSpeakers(0.4F));
  panel.openTab("Kit");
  panel.click("Measure it with clicks");
  REQUIRE(panel.shows("The clicks came back"));
  panel.click("Start the sound check");
  for (const auto& [drum, name] : {std::pair{Drum::Kick, "Kick"}, {Drum::Snare, "Snare"}}) {
    REQUIRE(panel.shows(std::string{"Play: "} + name));
    room.play(strokesOn(drum, 6));
  }
  REQUIRE(panel.shows("Play: Hi-hat"));
  panel.click("End the sound check");
  room.play(steadyRock(110_bpm, 8));
  REQUIRE(panel.reads("Snare pad", "lit"));
  panel.screenshot(kPictures / "panel-microphone.png");
}

TEST_CASE("pictures for the manual: rehearsal" * doctest::skip()) {
  const PrivateMachine machine;
  const JackServer server;
  for (const auto& [day, score] : {std::pair{"09", 52.0}, {"11", 61.0}, {"12", 58.0}, {"16", 70.0}}) {
    savePracticeRecord(practiceFolder(),
                       {std::string{"2026-12-"} + day + " 18.00.00", "Verse groove", "", 8, score, 20, 100});
  }
  const Pattern groove = sketch("own", {{Drum::HatClosed, "x-x-x-x-x-x-x-x-"}, //
                                        {Drum::Snare, "----X--g----X--x"},
                                        {Drum::Kick, "x-x----xx----x--"}});
  PanelDriver panel;
  {
    JackRig kit("test-drums");
    REQUIRE(waitUntil([&] { return kit.padsConnected(); }));
    panel.openTab("Teach");
    panel.click("Record");
    kit.play(notesOf(
        simulate({{groove, 100}}, {.tempo = 100_bpm, .jitter = 11_ms, .missed = 0.015, .stray = 0.01}).hits,
        kit.now()));
    REQUIRE(panel.shows("One bar of 4/4", 90_s));
    panel.type("Name", "Verse groove");
    panel.screenshot(kPictures / "rehearsal-teach.png");
    panel.click("Add to the library");
    REQUIRE(panel.shows("Recognised: Verse groove"));

    panel.openTab("Practice");
    panel.choose("Pattern", "Verse groove");
    panel.click("Start");
    REQUIRE(panel.shows("4 of 8", 60_s));
    kit.waitFor(kit.now() + 1.6_s);
    panel.screenshot(kPictures / "rehearsal-practice.png");
    REQUIRE(panel.shows("Timing of each drum", 60_s));
    panel.screenshot(kPictures / "rehearsal-result.png");
    panel.openTab("Groove");
    kit.waitFor(kit.now() + 3_s);
    panel.screenshot(kPictures / "rehearsal-groove.png");
  }
  panel.click("Dismiss"); // The notice that the kit has gone.
  panel.openTab("Takes");
  panel.click("End this take");
  REQUIRE(waitUntil([&] { return !listTakes(machine.dataFolder() / "takes").empty(); }));
  panel.click(listTakes(machine.dataFolder() / "takes").back().stem().string());
  panel.screenshot(kPictures / "rehearsal-takes.png");
  panel.openTab("Tune");
  panel.click("Tune to these takes");
  REQUIRE(panel.shows("Best looseness", 120_s));
  panel.screenshot(kPictures / "rehearsal-tune.png");
}

TEST_CASE("pictures for the manual: songs and transfer" * doctest::skip()) {
  const PrivateMachine machine;
  const JackServer server;
  const std::filesystem::path recording = machine.home() / "Verse and chorus.flac";
  writeAudio(recording, renderSong(verseAndChorus(3)).mix);
  Warnings warnings;
  importSong(recording, userSongsFolder() / recording.stem(), {}, {}, warnings);
  PanelDriver panel({"--song", (userSongsFolder() / recording.stem()).string()});
  panel.click("Demo");
  panel.openTab("Songs");
  REQUIRE_MESSAGE(panel.shows("Bar 2 of 4, B1", 60_s), panel.screenText());
  panel.screenshot(kPictures / "songs.png");
  panel.click("Stop demo");

  writeMidiFile(machine.home() / "song.mid", rockSong().midi());
  writeMidiFile(machine.home() / "my-take.mid", funkDrummer().midi());
  panel.openTab("Transfer");
  panel.click("Open song…");
  panel.type("File name", machine.home() / "song.mid");
  panel.click("Open drummer…");
  panel.type("File name", machine.home() / "my-take.mid");
  panel.click("Play after");
  REQUIRE(panel.shows("Playing after"));
  panel.screenshot(kPictures / "transfer.png");
}
