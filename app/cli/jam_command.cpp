#include "cli/jam_plan.hpp"
#include "devices/audio_stream.hpp"
#include "devices/platform.hpp"
#include "files/audio/audio_file.hpp"
#include "files/audio/audio_room.hpp"
#include "files/io/text.hpp"
#include "files/models/drummer_model_file.hpp"
#include "jam/demo_drummer.hpp"
#include "jam/summary.hpp"
#include "panel/panel.hpp"
#include "panel/second_copy.hpp"
#include "session/session.hpp"
#include "session/settings_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <utility>

namespace sideman {
namespace {

constexpr const char* kDemoFile = "sideman-demo.wav";
constexpr double kLongestJamSeconds = 1e7;
constexpr std::chrono::milliseconds kHeadlessPoll{50};
constexpr std::chrono::milliseconds kHeadlessIdlePoll{250};
constexpr Seconds kRingOut = 1_s; ///< After the band's last bar.

/// The jam that can be had with no window or no sound.
void jamIntoFile(const JamRequest& request, const JamPlan& plan, const std::vector<std::string>& missing) {
  printWarnings(plan.library->warnings);
  for (const std::string& problem : missing) {
    fmt::print("{}\n", problem);
  }
  fmt::print("Playing {} into {} instead.\n\n",
             plan.take.empty() ? "the demo jam, with a generated drummer," : request.take.string(),
             kDemoFile);
  std::fflush(stdout);

  std::vector<Hit> hits = plan.take.empty() ? demoDrumming() : plan.take;
  std::erase_if(
      hits, [&](const Hit& hit) { return hit.time.value > request.seconds.value_or(kLongestJamSeconds); });
  JamSettings settings = plan.settings.jam;
  settings.band.lead.mute = settings.band.lead.mute && !plan.take.empty();
  Jam jam{loadDrummerModel(), plan.library->patterns, settings};
  jam.band().setRepertoire(plan.library->repertoire);
  OfflineOptions options{.withDrums = plan.take.empty() || request.withDrums};
  requireRoomForAudio(kDemoFile, hits.empty() ? 0_s : hits.back().time, options.sampleRate);
  plan.songs.prepare(jam, options);
  AudioWriter writer{kDemoFile, options.sampleRate};
  options.audio = [&](StereoBlock block) {
    if (platform::stopRequested()) {
      throw Cancelled{};
    }
    writer.write(block);
  };
  try {
    const JamRecord record = playOffline(jam, hits, options);
    writer.finish();
    fmt::print("{}", summaryOf(record, jam.library()));
  } catch (const Cancelled&) {
    fmt::print("Stopped. Nothing was written.\n");
  }
}

void printNotice(const Notice& notice) {
  const std::string line = (notice.trouble ? "sideman: " : "") + notice.text + "\n";
  std::fputs(line.c_str(), notice.trouble ? stderr : stdout);
  std::fflush(stdout);
}

void sayIfNoKit(Session& session) {
  if (session.view().devices->input.chosen) {
    return;
  }
  const std::vector<MidiInputStatus> inputs = session.view().devices->midiInputs;
  if (inputs.empty()) {
    session.notify(true, "There is no MIDI service, so no kit can be heard. \"sideman doctor\" says why.");
  } else if (!hearsKit(inputs) && std::ranges::none_of(inputs, &MidiInputStatus::held)) {
    session.notify(false, "Waiting for a kit: plug one in, or connect one to " + inputs.front().name + ".");
  }
}

/// Prints a line when the band comes in, changes its pattern or stops.
void watchHeadless(Session& session, bool endsWithTake, const std::function<bool()>& shouldClose) {
  std::string shown;
  bool idle = false;
  Seconds lastActive = session.now();
  while (!shouldClose() && !(endsWithTake && session.now() - lastActive > kRingOut)) {
    std::this_thread::sleep_for(idle ? kHeadlessIdlePoll : kHeadlessPoll);
    const SessionView view = session.view();
    idle = view.estimate.lock == Lock::Idle && !view.passage.moving();
    std::string state;
    if (view.passage.moving() && view.band.song && !view.band.song->sections.empty()) {
      state = plainText(view.band.song->name + ": " + view.band.song->sections[view.band.section].name);
    } else if (view.passage.moving()) {
      const int pattern = view.estimate.feel.pattern;
      const bool named = pattern >= 0 && pattern < std::ssize(view.library->patterns);
      state = named           ? plainText(view.library->patterns[pattern].name)
              : shown.empty() ? "no pattern yet"
                              : shown;
    }
    if (std::exchange(shown, state) != state) {
      printNotice({.text = state.empty()
                               ? fmt::format("{:7.1f} s  The band has stopped.", view.time.value)
                               : fmt::format("{:7.1f} s  {:3.0f} BPM  {}  {}", view.time.value,
                                             view.passage.tempo.bpm, view.passage.metre.text(), state)});
    }
    if (view.passage.moving() || view.playback.drummer != Drummer::Kit) {
      lastActive = view.time;
    }
  }
}

/// Returns when the band has its first song.
void giveSongs(Session& session, const SongPlan& songs) {
  if (songs.song) {
    session.chooseSong(songs.source, songs.song);
  }
  while (session.view().gig.loading && !platform::stopRequested()) {
    std::this_thread::sleep_for(kHeadlessPoll);
  }
}

/// Returns what was missing, if the jam could not start.
std::optional<std::string> jamLive(const JamRequest& request, const JamPlan& plan) {
  saveStage(plan);
  Session session{
      {plan.settings, savedSettingsFile(), plan.library, {.notice = printNotice}, {}, request.headless}};

  if (const AudioStatus audio = session.view().devices->audio; !audio.running) {
    if (!request.wait && (!request.api.empty() || request.audioOutput)) {
      throw Error(audio.problem);
    }
    if (!request.wait && request.headless) {
      return audio.problem;
    }
    session.notify(true, audio.problem); // The panel offers the other outputs.
  }
  if (const InputStatus input = session.view().devices->input;
      request.audioInput && !request.wait && !input.problem.empty()) {
    throw Error("the microphone could not be opened");
  }
  if (request.recordInput) {
    session.recordMicrophone(true);
  }
  giveSongs(session, plan.songs);
  if (plan.songs.replay && plan.songs.replay->known()) {
    session.playTake(plan.take, request.take.stem().string(), *plan.songs.replay,
                     request.withDrums || plan.settings.jam.band.drumSounds);
  } else if (!plan.take.empty()) {
    session.playTake(plan.take, request.take.stem().string(),
                     request.withDrums || plan.settings.jam.band.drumSounds);
  } else if (request.demo) {
    session.playDemo();
  } else if (request.headless) {
    sayIfNoKit(session);
  }
  const Seconds end = session.now() + Seconds{request.seconds.value_or(kLongestJamSeconds)};
  const auto shouldClose = [&] {
    return platform::stopRequested() || (request.seconds && session.now() >= end);
  };
  if (request.headless) {
    watchHeadless(session, !plan.take.empty() && !request.seconds, shouldClose);
    return std::nullopt;
  }
  try {
    runPanel(session, shouldClose);
  } catch (const Error& error) {
    return fmt::format("The panel cannot open: {}", error.what());
  }
  return std::nullopt;
}

int runJam(const JamRequest& request) {
  platform::catchStopSignals();
  const auto claim = request.another ? nullptr : claimKit(!request.headless, platform::stopRequested);
  JamPlan plan = planJam(request);
  std::vector<std::string> missing;
  if (const std::optional<std::string> problem = request.headless ? std::nullopt : displayProblem()) {
    missing.push_back(fmt::format("There is no display: {}\n  {}", *problem, platform::advice::kDisplay));
  }
  if (!request.wait && !findAudioOutput(AudioApi::Automatic, {})) {
    missing.push_back(fmt::format("There is no sound device.\n  {}", platform::advice::kAudio));
  }
  if (missing.empty()) {
    const std::optional<std::string> problem = jamLive(request, plan);
    if (!problem) {
      return 0;
    }
    missing.push_back(*problem);
  }
  jamIntoFile(request, plan, missing);
  return 0;
}

Action declareJam(Arguments& arguments) {
  const auto request = std::make_shared<JamRequest>();
  arguments.flag("--headless", request->headless, "Jam without the panel");
  arguments.choice("--api", request->api, {kAudioApiNames.begin(), kAudioApiNames.end()},
                   "The sound system to play through");
  arguments.add("--audio-out", request->audioOutput, "Play through the output whose name contains this");
  arguments.add("--audio-in", request->audioInput,
                "Follow an acoustic kit through the input whose name contains this, or \"default\"");
  constexpr int kMost = DeviceSettings::kMostInputChannels;
  arguments.add("--overhead-channel", request->overheadChannel, 1, kMost,
                "The input's channel that hears the whole kit");
  arguments.add("--kick-channel", request->kickChannel, 0, kMost, "The channel of the kick's own microphone");
  arguments.add("--snare-channel", request->snareChannel, 0, kMost,
                "The channel of the snare's own microphone");
  arguments.flag("--record-input", request->recordInput,
                 "Keep the microphone's sound, in the recordings folder");
  arguments.add("--midi-in", request->midiInputs,
                "Listen to the inputs whose names contain this; may be repeated");
  arguments.add("--midi-out", request->midiOutput,
                "Send clock and notes to the port whose name contains this");
  arguments.add("--take", request->take, "Let this MIDI file be the drummer");
  arguments.flag("--with-drums", request->withDrums, "Add the take's drums to the sound");
  arguments.flag("--demo", request->demo, "Let the generated demo drummer play");
  arguments.add("--seconds", request->seconds, 0, kLongestJamSeconds, "Stop after this long");
  arguments.flag("--wait", request->wait, "Wait for devices that are not there yet");
  arguments.flag("--another", request->another, "Start a second band although Sideman is already running");
  arguments.flag("--link", request->link, "Lead an Ableton Link session; this opens a network port");
  arguments.flag("--jack-transport", request->jackTransport, "Run JACK's transport, as its timebase master");
  request->shared.declare(arguments);
  return [request] { return runJam(*request); };
}

const Command kJamCommand{"jam", "Play live: the band follows your kit", declareJam};

} // namespace
} // namespace sideman
