#include "files/audio/audio_file.hpp"
#include "import/song_import.hpp"
#include "panel_driver.hpp"
#include "support/rendered_song.hpp"
#include "support/sound_servers.hpp"

#include <doctest/doctest.h>

namespace sideman {
namespace {

TEST_CASE("a song is shown in the panel, corrected there, and another is imported") {
  const test::PrivateMachine machine;
  const test::JackServer jack;
  const std::filesystem::path recording = machine.home() / "Tune.flac";
  const std::filesystem::path folder = machine.home() / "first";
  writeAudio(recording, test::renderSong(test::verseAndChorus()).mix);
  Warnings warnings;
  importSong(recording, folder, {.name = "First tune"}, {}, warnings);

  test::PanelDriver panel({"--song", folder.string()});
  panel.openTab("Songs");
  REQUIRE_MESSAGE(panel.shows("First tune"), panel.screenText());
  CHECK(panel.reads("Jam with this song", "on"));
  CHECK(panel.shows("Bar 1 of 4, A1"));

  panel.click("B1");
  CHECK(panel.reads("B1", "current"));

  panel.click("Half tempo");
  CHECK(panel.shows("at 55 BPM"));
  CHECK(usualTempo(readSongScore(folder, warnings).beats) < 60_bpm);

  panel.click("Import a recording or MIDI");
  panel.type("File name", recording.string());
  CHECK_MESSAGE(panel.shows("at 110 BPM", 120_s), panel.screenText());
  CHECK(isSongFolder(machine.dataFolder() / "songs/Tune"));
  CHECK(panel.close() == 0);
}

} // namespace
} // namespace sideman
