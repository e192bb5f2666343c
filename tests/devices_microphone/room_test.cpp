// The band in a simulated room, with no device.

#include "files/io/settings_file.hpp"
#include "files/models/listening_models.hpp"
#include "microphone/room_listener.hpp"
#include "microphone/twin_strokes.hpp"
#include "music/resample.hpp"
#include "session/settings.hpp"
#include "support/allocation_guard.hpp"
#include "support/places.hpp"
#include "support/record_scores.hpp"
#include "support/rendered_song.hpp"
#include "support/room/speaker_room.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr int kRoomRate = 24000;

const RenderedSong& roomSong() {
  static const RenderedSong song = renderSong(verseAndChorus(), smallSoundFont(), kRoomRate);
  return song;
}

const RoomScene& usualScene() {
  static const RoomScene scene = sceneInRoom(roomSong().drums, roomSong().band, {.seed = 7});
  return scene;
}

void drain(BandRemover& remover, std::vector<float>& cleaned) {
  for (Channels block = remover.next(); !block.empty(); block = remover.next()) {
    cleaned.insert(cleaned.end(), block[0].begin(), block[0].end());
  }
}

std::vector<float> cleanedOf(const RoomScene& scene, const std::vector<float>& heard) {
  BandRemover remover{kRoomRate, 1};
  std::vector<float> cleaned;
  playScene(scene, heard, remover, [&] { drain(remover, cleaned); });
  return cleaned;
}

/// Decibels of the kit over all that differs from it, in the last five seconds of the song.
double kitOverRest(const std::vector<float>& kit, const std::vector<float>& cleaned) {
  const auto part = [](const std::vector<float>& samples) {
    return Audio{kRoomRate, {{samples.begin() + 13 * kRoomRate, samples.begin() + 18 * kRoomRate}}};
  };
  return signalToDistortion(part(kit), part(cleaned));
}

std::vector<Hit> strokesOf(const RoomScene& scene, const std::vector<float>& heard,
                           const MicrophoneSettings& settings = {}) {
  RoomListener listener{loadStrokeModel(), kRoomRate, {ChannelRole::Kit}};
  listener.configure(settings);
  std::vector<Hit> strokes;
  playScene(scene, heard, listener, [&] { listener.findStrokes(strokes); });
  return strokes;
}

OnsetTally tallyOf(std::vector<Hit> found, Seconds window) {
  constexpr Seconds kSnareEnds =
      195_ms; // The small SoundFont's sample does so with a click as loud as a stick's.
  for (const Seconds snare : strokeTimes(roomSong().scene.hits, Drum::Snare)) {
    std::erase_if(found, [&](const Hit& hit) {
      return hit.drum == Drum::SideStick && abs(hit.time - snare - kSnareEnds) < 15_ms;
    });
  }
  OnsetTally tally;
  for (const Drum drum : {Drum::Kick, Drum::Snare}) {
    tally.add(strokeTimes(roomSong().scene.hits, drum), strokeTimes(found, drum), window);
  }
  return tally;
}

} // namespace

TEST_CASE("the band is taken out although the drummer never pauses") {
  const RoomScene& scene = usualScene();
  CHECK(kitOverRest(scene.kit, scene.heard(1, 1)) < 2);
  CHECK(kitOverRest(scene.kit, cleanedOf(scene, scene.heard(1, 1))) > 14);

  SUBCASE("through a microphone that is 30 dB quieter") {
    std::vector<float> heard = scene.heard(1, 1);
    std::ranges::for_each(heard, [](float& sample) { sample /= 32; });
    heard = cleanedOf(scene, heard);
    std::ranges::for_each(heard, [](float& sample) { sample *= 32; });
    CHECK(kitOverRest(scene.kit, heard) > 12);
  }
  SUBCASE("when the speakers are switched on in mid-song") {
    std::vector<float> heard = scene.heard(1, 1);
    std::copy_n(scene.heard(1, 0).begin(), 7 * kRoomRate, heard.begin());
    CHECK(kitOverRest(scene.kit, cleanedOf(scene, heard)) > 10);
  }
  SUBCASE("when the microphone is moved") {
    std::vector<float> heard = scene.heard(1, 1);
    std::copy_n(sceneInRoom(roomSong().drums, roomSong().band, {.delay = 9_ms}).heard(1, 1).begin(),
                7 * kRoomRate, heard.begin());
    CHECK(kitOverRest(scene.kit, cleanedOf(scene, heard)) > 10);
  }
}

TEST_CASE("the microphone may have a clock and a rate of its own") {
  const RoomScene scene = sceneInRoom(roomSong().drums, roomSong().band, {.seed = 7}, -100e-6);
  const Audio played = resampled(scene.played, 44100);
  const std::vector<float> heard = scene.heard(1, 1);
  BandRemover remover{kRoomRate, 1};
  std::vector<float> cleaned;
  for (std::size_t step = 0; (step + 1) * 441 < played.frames() && (step + 1) * 240 < heard.size(); ++step) {
    const Seconds time = 10_ms * static_cast<double>(step);
    const Seconds jitter = 1_ms * static_cast<double>(step % 3);
    remover.played(time, played.rate, std::span{played.channels[0]}.subspan(step * 441, 441),
                   std::span{played.channels[1]}.subspan(step * 441, 441));
    remover.hear(time + jitter, std::array{std::span{heard}.subspan(step * 240, 240)});
    drain(remover, cleaned);
  }
  CHECK(kitOverRest(scene.kit, cleaned) > 12);
}

TEST_CASE("with headphones, or no band, the kit comes through whole") {
  RoomScene scene = usualScene();
  CHECK(kitOverRest(scene.kit, cleanedOf(scene, scene.heard(1, 0))) > 30);
  scene.played.channels.assign(2, std::vector<float>(scene.kit.size()));
  CHECK(kitOverRest(scene.kit, cleanedOf(scene, scene.kit)) > 90);
}

TEST_CASE("the canceller does not allocate") {
  EchoCanceller canceller{48000};
  const std::vector<float> played(EchoCanceller::blockFor(48000), 0.1F);
  std::vector<float> heard = played;
  const AllocationGuard guard;
  canceller.cancel(played, played, heard);
  canceller.doubt();
  CHECK(guard.count() == 0);
}

TEST_CASE("a band as loud as the kit hides no strokes, and is not taken for any") {
  const RoomScene& scene = usualScene();
  CHECK(tallyOf(strokesOf(scene, scene.heard(1, 1)), 25_ms).f() > 0.97);
  CHECK(strokesOf(scene, scene.heard(0, 1)).empty());

  // Drums from the speakers are the hardest case: a record's own, or the keyboard's pads.
  RoomScene drums = sceneInRoom(roomSong().drums, roomSong().mix, {.seed = 8});
  CHECK(strokesOf(drums, drums.heard(0, 1)).empty());
  drums.played.channels.assign(2, std::vector<float>(drums.kit.size()));
  CHECK(strokesOf(drums, drums.heard(0, 1)).size() > 30);
}

TEST_CASE("a click that smears into the next octave is no stroke, even just after the drummer's last") {
  EchoGuard guard;
  const auto explains = [&](Seconds time, const EchoReport& attack) {
    guard.note(time - 10_ms, {});
    guard.note(time + 10_ms, attack);
    return guard.explains({time, Drum::Snare, 80});
  };
  REQUIRE_FALSE(explains(1_s, {.left = {1, 1, 1, 1, 1, 1, 1, 1}}));
  EchoReport click{.left = {0, 0.1F, 0.2F, 4, 32, 1.5F, 0.5F, 0.2F},
                   .echo = {0, 0, 0, 0.5F, 32, 0.2F, 0.1F, 0}};
  CHECK(explains(1.2_s, click));
  click.left[1] = 3; // With a snare under it.
  CHECK_FALSE(explains(1.6_s, click));
}

TEST_CASE("the moment at which the input opens is no stroke") {
  RoomScene scene{{kRoomRate, std::vector(2, std::vector<float>(2 * kRoomRate))}};
  const std::vector<float>& kit = usualScene().kit;
  scene.kit = scene.band = scene.played.channels[0];
  std::copy_n(kit.begin() + kRoomRate * 9 / 10, kRoomRate / 4, scene.kit.begin());
  CHECK(strokesOf(scene, scene.heard(1, 0)).empty());
  std::rotate(scene.kit.begin(), scene.kit.begin() + kRoomRate, scene.kit.end());
  CHECK_FALSE(strokesOf(scene, scene.heard(1, 0)).empty());
}

TEST_CASE("strokes are dated earlier by the input's latency") {
  std::vector<float> late(kRoomRate / 10);
  const std::vector<float> heard = usualScene().heard(1, 1);
  late.insert(late.end(), heard.begin(), heard.end() - kRoomRate / 10);
  const OnsetTally tally = tallyOf(strokesOf(usualScene(), late, {.latencyMs = 100, .echoMs = 115}), 25_ms);
  CHECK(tally.f() > 0.95);
  CHECK(tally.medianError() < 5_ms);
}

TEST_CASE("the loopback finds its clicks in a live room, and says so if they are not there") {
  const auto measure = [](Seconds delay, float gain) {
    const Audio clicks = Loopback::sound(kRoomRate);
    const RoomScene scene = sceneInRoom(roomSong().drums, clicks, {delay, 0.6_s, 2});
    const std::vector<float> heard = scene.heard(0.1F, gain);
    Loopback loopback{0_s, kRoomRate};
    for (std::size_t at = 0; at + 100 <= heard.size(); at += 100) {
      loopback.hear(Seconds{static_cast<double>(at) / kRoomRate}, std::span{heard}.subspan(at, 100));
    }
    return loopback.status();
  };
  for (const Seconds delay : {3_ms, 47_ms, 320_ms}) {
    const LoopbackStatus status = measure(delay, 1);
    CHECK(status.stage == LoopbackStatus::Stage::Done);
    CHECK(abs(status.latency - delay) < 2_ms);
  }
  CHECK(measure(20_ms, 0).stage == LoopbackStatus::Stage::Failed);
}

TEST_CASE("the meter warns of clipping for a while, and tells a quiet input from a dead one") {
  LevelMeter meter;
  const auto after = [&](std::size_t seconds, float level) {
    meter.hear(std::vector<float>(seconds * 100, level), 100);
    return meter.level();
  };
  CHECK_FALSE(after(1, 0.9F).clipping);
  CHECK(after(1, -1).clipping);
  CHECK(after(1, 0.5F).clipping);
  CHECK_FALSE(after(3, 0.5F).clipping);
  CHECK_FALSE(after(2, 0).quiet);
  CHECK(after(6, 1e-4F).quiet);
  CHECK_FALSE(meter.level().dead);
  CHECK(after(6, 0).dead);
  CHECK(after(1, 0.25F).peak == 0.25F);
}

TEST_CASE("a stroke that MIDI told of is not counted again") {
  TwinStrokes twins;
  CHECK_FALSE(twins.repeats({0_s, Drum::SideStick, 90}));
  twins.noteMidi({1_s, Drum::Kick, 100});
  twins.noteMidi({2_s, Drum::Ride, 100});
  CHECK(twins.repeats({1.01_s, Drum::Kick, 60}));
  CHECK(twins.repeats({0.99_s, Drum::SideStick, 60}));
  CHECK(twins.repeats({2_s, Drum::HatOpen, 60}));
  CHECK_FALSE(twins.repeats({1_s, Drum::HatClosed, 60}));
  CHECK_FALSE(twins.repeats({1.1_s, Drum::Kick, 60}));
}

TEST_CASE("a sound check is saved whole, and belongs to its input") {
  const ScratchFolder folder;
  Settings settings;
  settings.microphone = {.input = "USB: \"Mic\"", .latencyMs = 12};
  settings.microphone.soundCheck.pieces[indexOf(Drum::TomLow)] = {5, -17.3F, {1.0F / 3, 1e-7F, 1}};
  writeSettings(folder / "settings.yaml", settings);
  Settings read;
  readSettings(folder / "settings.yaml", read);
  CHECK(read == settings);
  CHECK(read.microphone.of("USB: \"Mic\"") == settings.microphone);
  CHECK(read.microphone.of("Built-in") == MicrophoneSettings{.input = "Built-in"});
  CHECK_THROWS_WITH(readSettings(folder.write("bad.yaml", "microphone: {sound-check: [kick 4 -3]}"), read),
                    doctest::Contains("sound-check has \"kick 4 -3\""));
}
