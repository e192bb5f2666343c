#include "cli/jam_plan.hpp"

#include "devices/audio_stream.hpp"
#include "devices/device_survey.hpp"
#include "files/backing/repertoire_file.hpp"
#include "files/drummer/kit_file.hpp"
#include "files/io/text.hpp"
#include "session/settings_store.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace sideman {
namespace {

Settings settingsFor(const JamRequest& request) {
  Warnings warnings;
  Settings settings = loadSettings(savedSettingsFile(), warnings);
  printWarnings(warnings);
  request.shared.applyTo(settings);
  DeviceSettings& devices = settings.devices;
  if (!request.api.empty()) {
    const auto api =
        static_cast<AudioApi>(std::ranges::find(kAudioApiNames, request.api) - kAudioApiNames.begin());
    devices.audioOutput = api == devices.api ? devices.audioOutput : "";
    devices.api = api;
  } else if (request.audioOutput) {
    devices.api = AudioApi::Automatic;
  }
  devices.audioOutput = request.audioOutput.value_or(devices.audioOutput);
  if (request.audioInput && *request.audioInput != devices.audioInput) { // The saved channels are another's.
    devices.overheadChannel = 1;
    devices.kickChannel = devices.snareChannel = 0;
  }
  devices.audioInput = request.audioInput.value_or(devices.audioInput);
  devices.overheadChannel = request.overheadChannel.value_or(devices.overheadChannel);
  devices.kickChannel = request.kickChannel.value_or(devices.kickChannel);
  devices.snareChannel = request.snareChannel.value_or(devices.snareChannel);
  if (devices.audioInput.empty() &&
      (request.overheadChannel || request.kickChannel || request.snareChannel)) {
    throw UsageError("a channel needs --audio-in");
  }
  if (devices.audioInput.empty() && request.recordInput) {
    throw UsageError("--record-input needs --audio-in");
  }
  devices.midiOutput = request.midiOutput.value_or(devices.midiOutput);
  devices.link = devices.link || request.link;
  devices.jackTransport = devices.jackTransport || request.jackTransport;
  if (!request.midiInputs.empty()) {
    devices.midiInputs = request.midiInputs;
  }
  if (request.shared.kit) {
    devices.inputKits.clear();
  }
  return settings;
}

template <typename Device>
void requireDevice(std::string_view kind, const std::string& name, const std::vector<Device>& present) {
  std::vector<std::string> names;
  for (const Device& device : present) {
    if (nameMatches(device.name, name)) {
      return;
    }
    names.push_back(inQuotes(device.name));
  }
  throw Error(fmt::format("there is no {} {}; {}", kind, inQuotes(name),
                          names.empty() ? "none is connected"
                                        : fmt::format("the choices are {}", fmt::join(names, ", "))));
}

/// A device in the saved settings may come later. One on the command line must be there.
void requireNamedDevices(const JamRequest& request, const DeviceSettings& devices) {
  if (!request.api.empty() && devices.api != AudioApi::Automatic && !findAudioOutput(devices.api, {})) {
    throw Error(devices.api == AudioApi::Alsa
                    ? "ALSA has no sound card that is free"
                    : fmt::format("no {} server is running, or it has no output", titleOf(devices.api)));
  }
  if (request.audioOutput && !devices.audioOutput.empty()) {
    requireDevice("audio output", devices.audioOutput, listAudioOutputs(devices.api));
  }
  if (request.audioInput && !devices.audioInput.empty()) {
    const std::vector<AudioDevice> inputs = listAudioInputs(devices.api);
    if (!chooseInput(inputs, devices.audioInput)) {
      requireDevice("audio input", devices.audioInput, inputs);
    }
  }
  const bool namesOutput = request.midiOutput && !devices.midiOutput.empty();
  if (request.midiInputs.empty() && !namesOutput) {
    return;
  }
  const MidiSurvey midi = surveyMidi();
  for (const std::string& name : request.midiInputs) {
    requireDevice("MIDI input", name, midi.sources);
  }
  if (namesOutput) {
    requireDevice("MIDI output", devices.midiOutput, midi.destinations);
  }
}

/// The last gig carries on only if nothing else is asked for, or the same is asked for again.
void planStage(const JamRequest& request, JamPlan& plan) {
  StageSettings& stage = plan.settings.stage;
  const StageSettings asked{.set = plan.songs.set ? plan.songs.set->file.string() : "",
                            .song = plan.songs.source.folder.string()};
  const bool same = stage.set == asked.set && stage.song == asked.song;
  if (request.demo || !request.take.empty() || (request.shared.choosesBand() && !same)) {
    if (!stage.set.empty()) {
      Settings rest = plan.settings;
      applyEntry({}, rest.jam.band, rest.jam.follow);
      request.shared.applyTo(rest);
      plan.settings.jam = rest.jam;
    }
    stage = asked;
  }
  if (plan.songs.song) {
    stage.song.clear(); // It is loaded already, and the session is handed it.
  }
}

} // namespace

void saveStage(const JamPlan& plan) {
  if (!plan.songs.set && !plan.songs.song) {
    return;
  }
  Warnings warnings;
  SettingsStore saved{loadSettings(savedSettingsFile(), warnings), savedSettingsFile()};
  saved.change([&](Settings& settings) {
    if (!settings.stage.set.empty() && !plan.songs.set) {
      applyEntry({}, settings.jam.band, settings.jam.follow);
    }
    settings.stage = plan.settings.stage;
  });
  try {
    saved.save(warnings);
  } catch (const Error& problem) {
    warnings.emplace_back(problem.what());
  }
  printWarnings(warnings);
}

JamPlan planJam(const JamRequest& request) {
  if (request.demo && !request.take.empty()) {
    throw UsageError("--demo and --take each supply the drummer; give one of them");
  }
  JamPlan plan{settingsFor(request)};
  if (!request.wait) {
    requireNamedDevices(request, plan.settings.devices);
  }
  Warnings warnings;
  if (request.shared.kit || !request.take.empty()) {
    const KitProfile kit = findKit(plan.settings.jam.kit, warnings);
    plan.take = request.take.empty() ? plan.take : readHits(request.take, kit, warnings);
  }
  if (!request.take.empty() && plan.take.empty()) {
    throw Error(request.take, "there are no notes in it; expected a drum take");
  }
  plan.library =
      std::make_shared<const SessionLibrary>(loadSessionLibrary(plan.settings, request.shared.patterns));
  Settings named;
  request.shared.applyTo(named);
  requireChoices(named.jam.band, plan.library->repertoire);
  plan.songs = SongPlan::read(request.shared, request.take, plan.library->repertoire, warnings);
  if (plan.songs.set) {
    warnings.clear(); // The session reports them, so that the panel shows them too.
  }
  planStage(request, plan);
  printWarnings(warnings);
  return plan;
}

} // namespace sideman
