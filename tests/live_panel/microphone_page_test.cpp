#include "files/io/settings_file.hpp"
#include "panel_driver.hpp"
#include "session/settings.hpp"
#include "support/live/room_rig.hpp"
#include "support/sound_servers.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::test;

TEST_CASE("a microphone is chosen, measured and checked in the Kit tab, and all of that is saved") {
  const PrivateMachine machine;
  const JackServer server;
  std::optional<RoomRig> room{std::in_place, 45_ms};
  PanelDriver panel;
  panel.openTab("Kit");
  panel.click("Acoustic kit");
  CHECK_FALSE(room->listenedTo());
  panel.choose("Input", "room");
  REQUIRE(panel.reads("Kit status", "Mic on"));

  REQUIRE(room->switchOnSpeakers(0.5F));
  panel.click("Measure it with clicks");
  REQUIRE_MESSAGE(panel.shows("The clicks came back after"), panel.screenText());

  panel.click("Start the sound check");
  REQUIRE(panel.shows("Play: Kick"));
  room->play(strokesOn(Drum::Kick, SoundCheck::kStrokesWanted + 2));
  REQUIRE_MESSAGE(panel.shows("Play: Snare"), panel.screenText());
  panel.click("End the sound check");
  CHECK(panel.shows("Start the sound check"));
  CHECK_FALSE(std::filesystem::exists(machine.dataFolder() / "takes")); // None of that was drumming.

  CHECK_FALSE(std::filesystem::exists(machine.dataFolder() / "recordings"));
  panel.click("Record the sound");
  CHECK(panel.reads("Kit status", "Mic recording"));
  room->play({{0_s, Drum::Snare, 120}}, 2);
  CHECK(panel.reads("Level", "too loud"));
  panel.openTab("Stage");
  CHECK(panel.reads("Microphone", "on"));
  room.reset();
  CHECK(panel.reads("Microphone", "off"));
  panel.openTab("Setup");
  CHECK_MESSAGE(panel.shows("No microphone"), panel.screenText());
  CHECK(panel.close() == 0);

  const std::vector<std::filesystem::path> recordings{
      std::filesystem::directory_iterator{machine.dataFolder() / "recordings"}, {}};
  REQUIRE(recordings.size() == 1); // It ended with the input.
  CHECK(recordings.front().extension() == ".flac");

  Settings saved;
  readSettings(machine.configFolder() / "settings.yaml", saved);
  CHECK(saved.devices.audioInput == "room");
  CHECK(saved.microphone.soundCheck.pieces[indexOf(Drum::Kick)].strokes >= SoundCheck::kStrokesWanted);
  // The room's delay, less the period of latency that the dummy driver reports and does not have.
  CHECK(std::abs(saved.microphone.latencyMs - 40.5) < 2);
}
