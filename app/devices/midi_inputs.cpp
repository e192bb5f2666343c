#include "devices/midi_inputs.hpp"

#include <algorithm>

namespace sideman {
namespace {

bool holdsPort(std::span<const MidiPort> ports, const MidiPort& port) {
  return std::ranges::find(ports, port) != ports.end();
}

} // namespace

std::vector<MidiInputStatus> MidiInputs::update(const MidiReceivers& receivers,
                                                std::span<const std::string> wanted,
                                                const KitTest& isKnownKit) {
  std::vector<MidiInputStatus> statuses;
  std::vector<MidiPort> present;
  for (int route = 0; route < std::ssize(receivers); ++route) {
    if (receivers[route] != nullptr) {
      statuses.push_back({receivers[route]->ownPort(), route, true});
      std::ranges::move(receivers[route]->sources(), std::back_inserter(present));
    }
  }
  const std::vector<MidiPort> chosen = chooseInputs(present, wanted, isKnownKit);
  closeUnchosen(receivers, present, chosen);
  for (const MidiPort& port : present) {
    MidiReceiver& receiver = *receivers[static_cast<int>(port.route)];
    statuses.push_back(
        {port.name, holdsPort(chosen, port) ? connect(receiver, port) : MidiInputStatus::kClosed});
  }
  return statuses;
}

void MidiInputs::closeUnchosen(const MidiReceivers& receivers, std::span<const MidiPort> present,
                               std::span<const MidiPort> chosen) {
  for (int input = kFirstKitInput; input < kDeviceInputs; ++input) {
    Slot& slot = slots_[input];
    if (!slot.open || holdsPort(chosen, slot.port)) {
      continue;
    }
    slot.open = false;
    if (MidiReceiver* receiver = receivers[static_cast<int>(slot.port.route)]) {
      receiver->disconnect(input);
    }
    if (!holdsPort(present, slot.port)) {
      notify_(true, slot.port.name + " has gone. It will be reconnected as soon as it is back.");
    }
  }
}

int MidiInputs::connect(MidiReceiver& receiver, const MidiPort& port) {
  const std::optional<int> input = slotFor(port);
  if (!input || !receiver.connect(*input, port)) {
    return MidiInputStatus::kClosed;
  }
  if (!slots_[*input].open) {
    notify_(false, "Listening to " + port.name + ".");
  }
  slots_[*input] = {port, true};
  return *input;
}

std::optional<int> MidiInputs::slotFor(const MidiPort& port) const {
  const std::array<std::function<bool(const Slot&)>, 4> preferences{
      [&](const Slot& slot) { return slot.open && slot.port == port; },
      [&](const Slot& slot) { return !slot.open && slot.port.name == port.name; },
      [](const Slot& slot) { return slot.port.address.empty(); },
      [](const Slot& slot) { return !slot.open; }};
  for (const auto& suits : preferences) {
    for (int input = kFirstKitInput; input < kDeviceInputs; ++input) {
      if (suits(slots_[input])) {
        return input;
      }
    }
  }
  return std::nullopt;
}

} // namespace sideman
