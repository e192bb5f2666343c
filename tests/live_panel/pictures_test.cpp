#include "panel_driver.hpp"
#include "support/jack_rig.hpp"
#include "support/sound_servers.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::test;

// It writes into the checkout, so it runs only when it is asked for.
TEST_CASE("pictures for the manual" * doctest::skip()) {
  const std::filesystem::path images = sourceFolder() / "docs/images";
  const PrivateMachine machine;
  const JackServer server;
  PanelDriver panel;

  panel.click("Demo");
  REQUIRE(panel.shows("Bar 23", 180_s));
  REQUIRE(panel.reads("Beat", "3"));
  panel.screenshot(images / "panel.png");
  for (const auto& [tab, file] :
       {std::pair{"Band", "panel-band.png"}, std::pair{"Library", "panel-library.png"}}) {
    panel.openTab(tab);
    panel.screenshot(images / file);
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
  panel.screenshot(images / "panel-kit.png");
  panel.openTab("Setup");
  panel.screenshot(images / "panel-setup.png");
}
