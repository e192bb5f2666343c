#include "live_panel/panel_driver.hpp"
#include "support/jack_rig.hpp"
#include "support/sound_servers.hpp"
#include "support/steady_rock.hpp"

#include <doctest/doctest.h>

using namespace sideman;

TEST_CASE("trouble stays on the screen while it lasts, and closing asks about a groove and a take") {
  const test::PrivateMachine machine;
  const test::JackServer server;
  const std::filesystem::path obstacle = machine.home().write("data/sideman/takes", "");
  test::PanelDriver panel{{"--style", "click"}};
  test::JackRig kit{"TD-17"};
  REQUIRE(panel.shows("TD-17"));
  panel.openTab("Teach");
  panel.click("Record");
  REQUIRE(panel.shows("Listening"));
  kit.play(test::notesOf(test::steadyRock(160_bpm, 7), kit.now() + 0.2_s));
  REQUIRE_MESSAGE(panel.shows("Add to the library"), panel.screenText());
  REQUIRE(panel.shows("Recording failed"));
  panel.click("Trouble");
  CHECK(panel.shows("What is wrong now"));

  panel.press("ctrl+q");
  CHECK(panel.shows(
      "The groove that you taught is not in the library yet. Recording failed, and what is only"));
  CHECK(panel.process().running());
  std::filesystem::remove(obstacle);
  CHECK(test::waitUntil([&] {
    return std::ranges::none_of(panel.items(), [](const test::ScreenItem& item) {
      return item.label == "Trouble" && item.value.starts_with("Recording");
    });
  }));
  CHECK(panel.close() == 0);
}

TEST_CASE("a second copy asks in a window before it starts a second band") {
  const test::PrivateMachine machine;
  const test::JackServer server;
  const test::ChildProcess first{{test::program(), "jam", "--headless"}};
  REQUIRE(first.says("Playing through"));
  test::PanelDriver second;
  CHECK(second.shows("Sideman is already running"));
  CHECK(second.process().output().empty());
  second.click("Start a second band");
  CHECK(second.shows("Tap tempo"));
  CHECK(second.process().says("Playing through"));
  CHECK(second.close() == 0);
}

TEST_CASE("the sound lamp's trouble takes no room from the kit lamp's words") {
  const test::PrivateMachine machine;
  test::JackServer server;
  test::PanelDriver panel{{"--demo"}};
  const auto roomForTheKit = [&] {
    const std::vector<test::ScreenItem> items = panel.items();
    const auto lamp = std::ranges::find(items, "Kit status", &test::ScreenItem::label);
    REQUIRE(lamp != items.end());
    return lamp->width;
  };
  REQUIRE(panel.shows("No kit"));
  const int before = roomForTheKit();
  server.stop();
  REQUIRE(panel.reads("Sound status", "No sound"));
  CHECK(roomForTheKit() >= before);
  CHECK(panel.close() == 0);
}
