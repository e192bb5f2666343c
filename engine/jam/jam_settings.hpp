#pragma once

#include "band/band_settings.hpp"
#include "follow/follow_settings.hpp"
#include "kit/control_pads.hpp"

namespace sideman {

/// The settings that shape a jam, live or offline.
struct JamSettings {
  FollowSettings follow;
  BandSettings band;
  ControlSettings controls;
  std::string kit; ///< A profile's name or file, or empty to choose by the name of each input.

  bool operator==(const JamSettings&) const = default;

  void visit(Fields& fields) {
    fields.section("follow", [this](Fields& section) { follow.visit(section); });
    fields.section("band", [this](Fields& section) { band.visit(section); });
    fields.section("controls", [this](Fields& section) { controls.visit(section); });
    fields.text("kit", kit);
  }
};

} // namespace sideman
