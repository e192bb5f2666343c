#include "panel/kit/inputs_card.hpp"

#include "devices/midi_ports.hpp"
#include "panel/ui/widgets.hpp"
#include "session/session.hpp"

namespace sideman {
namespace {

std::vector<std::string> openInputs(const DeviceStatus& status) {
  std::vector<std::string> names;
  for (const MidiInputStatus& input : status.midiInputs) {
    if (input.open() && !input.ours) {
      names.push_back(input.name);
    }
  }
  return names;
}

/// Choosing an input ends the automatic search, and keeps those that it had found.
void setInputOpen(DeviceSettings& devices, const DeviceStatus& status, const std::string& name, bool open) {
  if (devices.midiInputs.empty()) {
    devices.midiInputs = openInputs(status);
  }
  std::erase_if(devices.midiInputs, [&](const std::string& typed) { return nameMatches(name, typed); });
  for (const std::string& other : openInputs(status)) {
    const auto covers = [&](const std::string& typed) { return nameMatches(other, typed); };
    if (other != name && std::ranges::none_of(devices.midiInputs, covers)) {
      devices.midiInputs.push_back(other);
    }
  }
  if (open) {
    devices.midiInputs.push_back(name);
  }
}

void drawInput(const SessionView& live, const MidiInputStatus& input, DeviceSettings& devices) {
  const ui::Id id(input.name);
  if (input.ours) {
    ui::text(input.name, ui::Font::Body);
    ui::tooltip("Sideman's own port. It is always open, for other programs to connect to.");
  } else {
    const bool only = input.open() && openInputs(*live.devices).size() == 1;
    bool open = input.open();
    if (ui::toggle(input.name, open) && !only) {
      setInputOpen(devices, *live.devices, input.name, open);
    }
    ui::tooltip(only ? "To change kits, switch the other one on first." : "");
  }
  if (!input.open()) {
    return;
  }
  std::vector<std::string> profiles;
  for (const KitProfile& kit : live.library->kits) {
    profiles.push_back(kit.name);
  }
  std::string kit = devices.kitFor(input.name);
  const std::string usual =
      kit.empty() ? "Automatic profile: " + live.kit.profiles->at(input.input).name : "Automatic profile";
  if (ui::picker("~Profile of " + input.name, kit, profiles, usual)) {
    devices.setKitFor(input.name, kit);
  }
  ui::take(2);
}

} // namespace

void drawInputsCard(Panel& panel, const ui::Box& box) {
  const ui::Card card("MIDI inputs", box);
  const SessionView& live = panel.live();
  const std::vector<MidiInputStatus>& inputs = live.devices->midiInputs;
  const DeviceSettings before = panel.session().settings().devices;
  DeviceSettings devices = before;
  if (devices.midiInputs.empty()) {
    ui::hint("Kits are found by themselves. Switch an input on to choose for yourself. Several can be on at "
             "once.");
  } else if (ui::button("Find kits automatically")) {
    devices.midiInputs.clear();
  }
  for (const MidiInputStatus& input : inputs) {
    if (!input.ours) {
      drawInput(live, input, devices);
    }
  }
  for (const std::string& typed : before.midiInputs) {
    if (std::ranges::none_of(inputs,
                             [&](const MidiInputStatus& input) { return nameMatches(input.name, typed); })) {
      bool wanted = true;
      if (ui::toggle(typed, wanted)) {
        std::erase(devices.midiInputs, typed);
      }
      ui::text("It is not there. It is connected when it comes.", ui::Font::Small, ui::kTrouble);
    }
  }
  if (std::ranges::all_of(inputs, &MidiInputStatus::ours)) {
    ui::text("No kit is plugged in.", ui::Font::Strong, ui::kAccent);
  }
  for (const MidiInputStatus& input : inputs) {
    if (input.ours) {
      ui::take(2);
      ui::hint("For other programs to connect to");
      drawInput(live, input, devices);
    }
  }
  if (devices != before) {
    panel.session().changeSettings([&](Settings& settings) { settings.devices = devices; });
  }
}

} // namespace sideman
