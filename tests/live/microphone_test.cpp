// An acoustic kit, through servers of the test's own.

#include "basics/statistics.hpp"
#include "devices/devices.hpp"
#include "files/audio/audio_file.hpp"
#include "files/drummer/kit_file.hpp"
#include "files/drummer/take_file.hpp"
#include "files/models/listening_models.hpp"
#include "listen/live/recorded_strokes.hpp"
#include "session/microphone.hpp"
#include "support/allocation_guard.hpp"
#include "support/live/device_rig.hpp"
#include "support/live/room_rig.hpp"
#include "support/record_scores.hpp"
#include "support/sound_servers.hpp"
#include "support/steady_rock.hpp"

#include <doctest/doctest.h>
#include <sched.h>

using namespace sideman;
using namespace sideman::test;

namespace {

/// The real Microphone, with a watch on the thread that feeds it.
class WatchedMicrophone : public AudioSink {
public:
  void attach(const AudioDevice& device, const DeviceSettings& settings) override {
    microphone_.attach(device, settings);
  }
  void detach() override { microphone_.detach(); }
  void capture(Seconds time, std::span<const std::span<const float>> channels) noexcept override {
    const AllocationGuard guard;
    microphone_.capture(time, channels);
    allocations += guard.count();
    ++blocks;
  }

  float peak(std::size_t channel) const { return microphone_.status().levels[channel].peak; }

  std::atomic<std::size_t> allocations = 0;
  std::atomic<int> blocks = 0;

private:
  platform::Wakeup unheard_;
  Microphone microphone_{unheard_};
};

std::vector<Hit> onlyTakeOf(const PrivateMachine& machine) {
  const std::vector<std::filesystem::path> takes = listTakes(machine.dataFolder() / "takes");
  REQUIRE(takes.size() == 1);
  Warnings warnings;
  return readHits(takes.front(), generalMidiKit(), warnings);
}

/// Keeps this thread, and the threads and programs that it starts, on the core that it is on.
class OneCore {
public:
  OneCore() {
    sched_getaffinity(0, sizeof before_, &before_);
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
  }
  ~OneCore() { sched_setaffinity(0, sizeof before_, &before_); }

private:
  cpu_set_t before_{};
};

} // namespace

TEST_CASE("a kit at a microphone comes back as clicks on the beat, and the clicks are not followed") {
  constexpr Tempo kTempo = 140_bpm;
  constexpr Seconds kDummyLatency{256.0 / 48000};
  constexpr int kBars = 4;
  const PrivateMachine machine;
  const JackServer server;
  RoomRig room;
  JackRig rig;
  ChildProcess jam{{program(), "jam", "--headless", "--style", "click", "--audio-in", "room"}};
  REQUIRE(jam.says("The microphone is on: room (JACK), 48000 Hz."));
  REQUIRE(room.switchOnSpeakers(0.7F));
  REQUIRE(rig.listenTo());

  const std::vector<Hit> hits = steadyRock(kTempo, kBars);
  const Seconds start = room.play(hits);
  const Seconds end = start + kTempo.period() * (4 * kBars + 3.75);
  REQUIRE(rig.waitFor(end));
  CHECK(jam.says("The band has stopped"));
  CHECK(room.echoPeak() > 0.4F);

  jam.signal(SIGINT);
  CHECK(jam.wait() == 0);
  const std::vector<Hit> take = onlyTakeOf(machine);
  std::string heard;
  for (const Hit& hit : take) {
    heard += std::string{nameOf(hit.drum)} + " " +
             std::to_string((hit.time - take.front().time) / kTempo.period()) + ", ";
  }
  INFO(heard, jam.output());

  std::vector<Seconds> clicks = rig.onsets();
  CHECK(clicks.back() > end + 1_s); // It was heard alone for a while.
  std::erase_if(clicks, [&](Seconds click) { return click > end; });
  REQUIRE(clicks.size() >=
          4 * (kBars - 1)); // The band is in by the second bar, whatever it made of the count.
  std::vector<double> errors;
  Seconds beat = start + kTempo.period() * static_cast<double>(4 * (kBars + 1) - clicks.size());
  for (const Seconds click : clicks) {
    errors.push_back(abs(click + kDummyLatency - beat) / 1_ms);
    beat += kTempo.period();
  }
  MESSAGE(clicks.size(), " clicks, off by a median of ", stats::median(errors), " ms, and at most ",
          std::ranges::max(errors));
  CHECK(stats::median(errors) < 8);
  CHECK(std::ranges::max(errors) < 15);

  CHECK(take.back().time - take.front().time < hits.back().time + 30_ms);
  for (const auto& entry : std::filesystem::recursive_directory_iterator{machine.home().path()}) {
    CHECK((entry.is_directory() || entry.file_size() < 20'000)); // No sound is stored.
  }
}

TEST_CASE("a triggered kick that the microphone also hears counts once, and its sound is kept if asked for") {
  const PrivateMachine machine;
  const JackServer server;
  RoomRig room;
  JackRig rig;
  ChildProcess jam{
      {program(), "jam", "--headless", "--style", "click", "--audio-in", "room", "--record-input"}};
  REQUIRE(jam.says("The microphone's sound is being recorded."));
  REQUIRE(rig.playInto());
  const std::vector<Hit> hits = steadyRock(160_bpm, 2);
  std::vector<Hit> kicks = hits;
  std::erase_if(kicks, [](const Hit& hit) { return hit.drum != Drum::Kick; });
  const Seconds start = room.play(hits);
  rig.play(notesOf(kicks, start));
  REQUIRE(rig.waitFor(start + hits.back().time + 0.3_s));
  jam.signal(SIGINT);
  CHECK(jam.wait() == 0);
  const std::vector<Hit> take = onlyTakeOf(machine);
  CHECK(strokeTimes(take, Drum::Kick).size() == kicks.size());
  CHECK(strokeTimes(take, Drum::Snare).size() >= 4);

  const std::filesystem::directory_iterator recordings{machine.dataFolder() / "recordings"};
  REQUIRE(recordings != end(recordings));
  CHECK(jam.says("The microphone's sound is in " + recordings->path().string()));
  Warnings warnings;
  const Audio sound = readAudio(recordings->path(), warnings);
  CHECK(sound.rate == 48000);
  CHECK(strokeTimes(hearLive(sound, loadStrokeModel()), Drum::Kick).size() == kicks.size());
}

TEST_CASE("an input is opened only when it is chosen, and again after it or its server has gone") {
  const PrivateMachine machine;
  JackServer server;
  std::optional<RoomRig> room{std::in_place};
  ChildProcess doctor{{program(), "doctor"}};
  CHECK(doctor.says("ok       Input      room (JACK): 2 channels"));
  doctor.wait();
  ChildProcess missing{{program(), "jam", "--headless", "--audio-in", "Yeti"}};
  CHECK(missing.wait() == 1);
  CHECK(missing.errors() ==
        "sideman: there is no audio input \"Yeti\"; the choices are \"system\", \"room\"\n");
  ChildProcess narrow{{program(), "jam", "--headless", "--audio-in", "room", "--kick-channel", "3"}};
  CHECK(narrow.wait() == 1);
  CHECK(narrow.says("it has no channel 3, only 2"));

  WatchedMicrophone microphone;
  std::optional<DeviceRig> rig{std::in_place, DeviceSettings{}, &microphone};
  REQUIRE(rig->plays(0.3_s));
  CHECK_FALSE(room->listenedTo());
  rig->devices().configure({.audioInput = "room", .overheadChannel = 2, .kickChannel = 1});
  REQUIRE(rig->told("The microphone is on: room"));
  room->play({{0_s, Drum::Kick, 100}});
  CHECK(waitUntil([&] { return microphone.peak(1) > 0.1F; }));
  CHECK(microphone.peak(0) < 0.001F);
  room.reset();
  CHECK(rig->told("The audio input room has gone"));
  room.emplace();
  CHECK(rig->told("The microphone is on: room", 2));
  rig->devices().configure({});
  CHECK(rig->told("The microphone is off"));
  CHECK_FALSE(room->listenedTo());
  CHECK(microphone.blocks > 20);
  CHECK(microphone.allocations.load() == 0);
  room.reset();
  rig.reset();

  ChildProcess jam{{program(), "jam", "--headless", "--audio-in", "default"}};
  REQUIRE(jam.says("The microphone is on: system"));
  server.stop();
  CHECK(jam.says("The audio input system has gone"));
  server.start(44100);
  CHECK(jam.says("The microphone is on: system (JACK), 44100 Hz"));
  jam.signal(SIGINT);
  CHECK(jam.wait() == 0);
}

TEST_CASE("PulseAudio and a card give the chosen channel, and no other microphone stands in for a lost one") {
  const OneCore core; // Where a thread that spins starves the server.
  const PrivateMachine machine;
  const PulseServer server;
  const ScopedEnvironment card{
      {{"ALSA_CONFIG_PATH",
        machine.home().write("card.conf", "pcm.default { type pulse }\nctl.default { type pulse }\n")}}};
  for (const AudioApi api : {AudioApi::Pulse, AudioApi::Alsa}) {
    CAPTURE(titleOf(api));
    WatchedMicrophone microphone;
    DeviceRig rig{{.api = api,
                   .period = 1024,
                   .audioInput = api == AudioApi::Pulse ? "Monitor of Null" : "default",
                   .overheadChannel = 2,
                   .snareChannel = 1},
                  &microphone};
    REQUIRE(rig.status().input.running);
    CHECK(waitUntil([&] {
      return std::abs(microphone.peak(0) - DeviceRig::kLevels[1]) < 0.01F &&
             std::abs(microphone.peak(1) - DeviceRig::kLevels[0]) < 0.01F;
    }));
    CHECK(microphone.allocations.load() == 0);
  }

  const auto pactl = [](std::vector<std::string> words) {
    words.insert(words.begin(), "pactl");
    ChildProcess process{words};
    REQUIRE(process.wait() == 0);
    return process.output();
  };
  const std::vector<std::string> plug{"load-module", "module-null-sink", "sink_name=usb",
                                      "sink_properties=device.description=Interface"};
  const int module = std::stoi(pactl(plug));
  WatchedMicrophone microphone;
  DeviceRig rig{{.api = AudioApi::Pulse, .audioInput = "Interface"}, &microphone};
  REQUIRE(rig.told("The microphone is on: Monitor of Interface"));
  pactl({"unload-module", std::to_string(module)});
  CHECK(rig.told("The audio input Monitor of Interface has gone"));
  CHECK(pactl({"list", "short", "source-outputs"}).empty());
  pactl(plug);
  CHECK(rig.told("The microphone is on: Monitor of Interface", 2));
}
