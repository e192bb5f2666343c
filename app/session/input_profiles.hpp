#pragma once

#include "devices/device_status.hpp"
#include "kit/kit_profile.hpp"
#include "music/error.hpp"
#include "session/settings.hpp"

namespace sideman {

/// Whether the user gave this input a profile, or one among `kits` knows its name.
bool isKnownKit(const std::string& input, const DeviceSettings& settings, std::span<const KitProfile> kits);

/// The kit profile for each value of MidiMessage::input. An input takes the first of these that there is: the
/// one set for that input, the one set for all, the one among `kits` that knows its name, and General MIDI.
std::vector<KitProfile> profilesOf(std::span<const MidiInputStatus> inputs, const Settings& settings,
                                   std::span<const KitProfile> kits, Warnings& warnings);

} // namespace sideman
