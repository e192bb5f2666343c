#pragma once

#include "devices/device_settings.hpp"
#include "jam/jam_settings.hpp"

#include <string>
#include <vector>

namespace sideman {

struct PanelSettings {
  bool fullScreen = false;

  bool operator==(const PanelSettings&) const = default;

  void visit(Fields& fields) { fields.flag("full-screen", fullScreen); }
};

/// Everything that a settings file can hold. The saved settings, config/*.yaml and `--config` share it.
struct Settings {
  JamSettings jam;
  DeviceSettings devices;
  std::vector<std::string> disabledPatterns; ///< By name.
  bool recordTakes = true;
  PanelSettings panel;

  bool operator==(const Settings&) const = default;

  void visit(Fields& fields) {
    jam.visit(fields);
    fields.section("devices", [this](Fields& section) { devices.visit(section); });
    fields.section("library", [this](Fields& section) { section.texts("disabled", disabledPatterns); });
    fields.section("takes", [this](Fields& section) { section.flag("record", recordTakes); });
    fields.section("panel", [this](Fields& section) { panel.visit(section); });
  }
};

} // namespace sideman
