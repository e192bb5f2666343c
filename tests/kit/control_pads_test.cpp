#include "kit/control_pads.hpp"

#include <doctest/doctest.h>

using namespace sideman;

namespace {

MidiMessage switchAt(Seconds time, int value) {
  return channelMessage(time, 0xB0, 3, 64, value);
}

} // namespace

TEST_CASE("a learned pad works its control once for each firm stroke") {
  ControlSettings settings;
  settings.assign(Control::Stop, {.note = 37});
  ControlPads pads;

  CHECK(pads.receive(noteOn(1_s, 37, 90), settings) == Control::Stop);
  CHECK_FALSE(pads.receive(noteOn(1.03_s, 37, 60), settings)); // A bounce.
  CHECK_FALSE(pads.receive(noteOff(1.5_s, 37), settings));
  CHECK_FALSE(pads.receive(noteOn(2_s, 37, 8), settings));
  CHECK_FALSE(pads.receive(noteOn(3_s, 38, 90), settings));
  CHECK(pads.receive(noteOn(4_s, 37, 90, 0), settings) == Control::Stop);
  CHECK(settings.claims(noteOn(2_s, 37, 8)));
  CHECK_FALSE(settings.claims(noteOn(3_s, 38, 90)));
  CHECK_FALSE(settings.claims(channelMessage(3_s, 0xB0, 9, 37, 127)));
}

TEST_CASE("a footswitch works its control as it goes down") {
  ControlSettings settings;
  settings.assign(Control::Tap, {.controller = 64});
  settings.assign(Control::NextSection, {.program = 2});
  ControlPads pads;

  CHECK_FALSE(pads.receive(switchAt(0_s, 30), settings));
  CHECK(pads.receive(switchAt(1_s, 70), settings) == Control::Tap);
  CHECK_FALSE(pads.receive(switchAt(2_s, 127), settings)); // The same press, further down.
  CHECK_FALSE(pads.receive(switchAt(3_s, 0), settings));
  CHECK(pads.receive(switchAt(4_s, 127), settings) == Control::Tap);
  CHECK(pads.receive(switchAt(4.25_s, 127), settings) == Control::Tap); // A switch that sends no release.
  CHECK(pads.receive(channelMessage(5_s, 0xC0, 0, 2, 0), settings) == Control::NextSection);
  CHECK_FALSE(pads.receive(channelMessage(6_s, 0xC0, 0, 3, 0), settings));
}

TEST_CASE("learning a trigger passes over what a kit sends with every stroke") {
  CHECK(triggerOf(noteOn(0_s, 50, 80), 4) == Trigger{.note = 50, .channel = 10});
  CHECK(triggerOf(switchAt(0_s, 127), 4) == Trigger{.controller = 64, .channel = 4});
  CHECK_FALSE(triggerOf(noteOn(0_s, 50, 5), 4));
  CHECK_FALSE(triggerOf(switchAt(0_s, 30), 4));
  CHECK_FALSE(triggerOf(switchAt(0_s, 127), 64));
  CHECK_FALSE(triggerOf(channelMessage(0_s, 0xB0, 9, 16, 100), 4));

  ControlSettings settings;
  settings.assign(Control::Stop, {.note = 50});
  settings.assign(Control::HalfTime, settings.of(Control::Stop));
  CHECK(settings.of(Control::Stop) == Trigger{});
  CHECK(settings.of(Control::HalfTime).text() == "note 50");
}

TEST_CASE("a switch that is wired the other way works as it goes down, and only on its own channel") {
  ControlSettings settings;
  settings.assign(Control::Stop, triggerOf(switchAt(0_s, 0), 4).value_or(Trigger{}));
  ControlPads pads;

  CHECK_FALSE(pads.receive(switchAt(1_s, 127), settings));
  CHECK_FALSE(pads.receive(channelMessage(2_s, 0xB0, 0, 64, 0), settings));
  CHECK(pads.receive(switchAt(3_s, 0), settings) == Control::Stop);
}
