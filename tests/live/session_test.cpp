// A Session in this process, on a JACK server of the test's own.

#include "band/sound/midi_kinds.hpp"
#include "basics/statistics.hpp"
#include "devices/rtmidi_receiver.hpp"
#include "files/models/drummer_model_file.hpp"
#include "jam/offline_jam.hpp"
#include "session/session.hpp"
#include "support/allocation_guard.hpp"
#include "support/jack_rig.hpp"
#include "support/sound_servers.hpp"
#include "support/steady_rock.hpp"

#include <doctest/doctest.h>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr Seconds kFrame{1.0 / 48000};

/// What a session's observer was told.
class Witness {
public:
  SessionObserver observer() {
    return {.hit = [this](const Hit& hit, const Estimate&) { add(hits_, hit); },
            .beat = [this](const BeatMark& beat) { add(beats_, beat); },
            .notice = [this](const Notice& notice) { add(notices_, notice.text); }};
  }

  std::vector<Hit> hits() const { return copyOf(hits_); }
  std::vector<BeatMark> beats() const { return copyOf(beats_); }

  bool told(std::string_view text, int times = 1) const {
    const auto holdsText = [&](const std::string& notice) { return notice.find(text) != std::string::npos; };
    return waitUntil([&] { return std::ranges::count_if(copyOf(notices_), holdsText) >= times; });
  }

private:
  template <typename T>
  void add(std::vector<T>& list, const T& value) {
    const std::scoped_lock lock{mutex_};
    list.push_back(value);
  }
  template <typename T>
  std::vector<T> copyOf(const std::vector<T>& list) const {
    const std::scoped_lock lock{mutex_};
    return list;
  }

  mutable std::mutex mutex_;
  std::vector<Hit> hits_;
  std::vector<BeatMark> beats_;
  std::vector<std::string> notices_;
};

/// Watches the real audio thread, JACK's own code included, from its first block on.
struct AudioThreadWatch {
  std::optional<AllocationGuard> guard;
  std::atomic<std::size_t> allocations = 0;
  std::atomic<int> blocks = 0;
  std::atomic<float> peak = 0;
  std::atomic<bool> sabotage = false;

  void see(StereoBlock block) {
    if (!guard) {
      guard.emplace();
    }
    if (sabotage) {
      peak = static_cast<float>(std::to_string(1e40 * peak).size());
    }
    allocations = guard->count();
    peak = std::max(peak.load(), std::ranges::max(block.left));
    ++blocks;
  }
};

Settings clickSettings() {
  Settings settings;
  settings.jam.band.style = kClickStyle;
  return settings;
}

/// 3,000 messages a second: a pedal's position, aftertouch, note-offs, clock and active sensing.
std::vector<MidiMessage> floodFrom(Seconds start, Seconds length) {
  std::vector<MidiMessage> flood;
  for (int index = 0; index < length.value * 3000; ++index) {
    const Seconds time = start + Seconds{index / 3000.0};
    const std::array<MidiMessage, 5> kinds{controlChange(time, kDrumChannel, 4, 100 + index % 28),
                                           channelMessage(time, 0xA0, kDrumChannel, 49, 0), noteOff(time, 38),
                                           MidiMessage{time, {kClockStatus}, 1},
                                           MidiMessage{time, {0xFE}, 1}};
    flood.push_back(kinds[index % kinds.size()]);
  }
  return flood;
}

/// The typical time between the next few clicks.
Seconds clickInterval(JackRig& rig) {
  const std::size_t first = rig.onsets().size() + 1;
  REQUIRE(rig.listenTo());
  REQUIRE(waitUntil([&] { return rig.waitFor(rig.now() + 0.2_s) && rig.onsets().size() >= first + 4; }));
  const std::vector<Seconds> clicks = rig.onsets();
  std::vector<double> gaps;
  for (std::size_t index = first + 1; index < clicks.size(); ++index) {
    gaps.push_back((clicks[index] - clicks[index - 1]).value);
  }
  return Seconds{stats::median(gaps)};
}

} // namespace

TEST_CASE("through a flood, reloads and an echo, the audio thread never allocates and no hit moves") {
  constexpr Tempo kTempo = 151_bpm;
  const PrivateMachine machine;
  const JackServer server;
  Witness witness;
  AudioThreadWatch audio;
  Settings settings;
  settings.jam.band.drumSounds = true;
  settings.devices.midiOutput = "rig:synth";
  JackRig rig;
  std::optional<Session> session;
  session.emplace(SessionSetup{.settings = settings,
                               .observer = witness.observer(),
                               .monitor = [&](Seconds, StereoBlock block) { audio.see(block); }});
  REQUIRE(rig.playInto());
  REQUIRE(rig.connect(kSidemanMidiOut, kSidemanMidiIn));
  REQUIRE(witness.told("Sending MIDI to rig:synth"));

  const std::vector<Hit> played = steadyRock(kTempo, 3);
  rig.play(floodFrom(rig.now() + 0.3_s, kTempo.period() * 18));
  const Seconds start = rig.now() + 0.5_s;
  rig.play(notesOf(played, start));
  REQUIRE(rig.waitFor(start + kTempo.period() * 6));
  session->reloadLibrary();
  session->changeSettings([](Settings& changed) { changed.jam.band.style = "funk"; });
  session->preview({22050, {std::vector<float>(10'000, 0.01F)}});
  session->control(Control::NextSection);
  REQUIRE(rig.waitFor(start + kTempo.period() * 15.75));
  REQUIRE(waitUntil([&] { return witness.hits().size() >= played.size() && witness.beats().size() >= 12; }));

  CHECK(audio.blocks > 1000);
  CHECK(audio.peak > 0.05F);
  CHECK(audio.allocations.load() == 0);
  audio.sabotage = true;
  CHECK(waitUntil([&] { return audio.allocations > 0; }));

  const std::vector<Hit> heard = witness.hits();
  REQUIRE(heard.size() == played.size());
  for (std::size_t index = 0; index < heard.size(); ++index) {
    REQUIRE(abs(heard[index].time - heard.front().time - played[index].time) / kFrame < 1.5);
  }
  const std::vector<BeatMark> beats = witness.beats();
  const JamRecord offline = followHits(loadDrummerModel(), session->view().library->patterns, {}, played);
  for (std::size_t beat = 1; beat < 12; ++beat) {
    CHECK(abs(beats[beat].time - heard.front().time - offline.beats.at(beat).time) / 1_ms < 3);
  }
  const SessionView view = session->view();
  CHECK(view.devices->lostMessages == 0);
  CHECK(view.kit.activity.droppedFor[static_cast<int>(DropReason::Echo)] > 10);
  CHECK(view.kit.pedal >= 100);

  session.reset();
  REQUIRE(rig.waitFor(rig.now() + 50_ms));
  std::map<std::pair<int, int>, bool> sounding;
  std::vector<double> clockErrors;
  std::vector<int> transport;
  for (const MidiMessage& message : rig.received()) {
    if (message.isNoteOn() || message.isNoteOff()) {
      sounding[{message.channel(), message.bytes[1]}] = message.isNoteOn();
    } else if (message.bytes[0] == kClockStatus) {
      const Seconds due = start + kTempo.period() * (4 + static_cast<double>(clockErrors.size()) / 24);
      clockErrors.push_back((message.time + view.devices->audio.latency - due) / 1_ms);
    } else if (message.bytes[0] >= kStartStatus) {
      transport.push_back(message.bytes[0]);
    }
  }
  CHECK(clockErrors.size() > 11 * 24);
  CHECK(std::abs(stats::median(clockErrors)) < 15);
  CHECK(transport == std::vector<int>{kStartStatus, kStopStatus});
  CHECK(sounding.size() > 3);
  CHECK(std::ranges::none_of(sounding, [](const auto& note) { return note.second; }));
}

TEST_CASE("two kits are found, each with its own profile, and a replugged one is back within two seconds") {
  constexpr int kRideOrCrash = 59;
  const PrivateMachine machine;
  const JackServer server;
  Witness witness;
  Session session{{.settings = clickSettings(), .observer = witness.observer()}};
  const auto drumOf = [&](JackRig& kit) {
    const std::size_t before = witness.hits().size();
    kit.play({noteOn(kit.now() + 0.1_s, kRideOrCrash, 100)});
    REQUIRE(waitUntil([&] { return witness.hits().size() > before; }));
    return witness.hits().back().drum;
  };

  const JackRig keyboard{"Keystation"};
  JackRig yamaha{"DTX502"};
  std::optional<JackRig> roland{std::in_place, "TD-17"};
  REQUIRE(witness.told("Listening to TD-17:pads"));
  REQUIRE(witness.told("Listening to DTX502:pads"));
  CHECK(drumOf(*roland) == Drum::Ride);
  CHECK(drumOf(yamaha) == Drum::Crash);
  CHECK_FALSE(keyboard.padsConnected());

  roland.reset();
  CHECK(witness.told("TD-17:pads has gone"));
  roland.emplace("3- TD-17");
  const Seconds plugged = roland->now();
  REQUIRE(witness.told("Listening to TD-17:pads", 2));
  CHECK(roland->now() - plugged < 2_s);
  CHECK(drumOf(*roland) == Drum::Ride);

  const SessionHandle diverted = session.divertMidi();
  std::atomic<bool> seen = false;
  const SessionHandle watching = session.observe({.midi = [&](const MidiMessage&) { seen = true; }});
  yamaha.play({noteOn(yamaha.now(), 38, 100)});
  REQUIRE(waitUntil([&] { return seen.load(); }));
  session.pad(Drum::TomLow, 80);
  REQUIRE(waitUntil([&] { return witness.hits().size() > 3; }));
  CHECK(witness.hits()[3].drum == Drum::TomLow);
}

TEST_CASE("the band plays on through a new period, a server that hangs and is killed, and one that quits") {
  constexpr Tempo kTempo = 180_bpm;
  const PrivateMachine machine;
  JackServer server;
  Witness witness;
  Session session{{.settings = clickSettings(), .observer = witness.observer()}};
  session.playTake(steadyRock(kTempo, 200), "rock", false);
  {
    JackRig rig;
    REQUIRE(waitUntil([&] { return !witness.beats().empty(); }));
    rig.setPeriod(512);
    REQUIRE(witness.told("48000 Hz, 512 frames"));
    CHECK(abs(clickInterval(rig) - kTempo.period()) < 2_ms);
  }

  int losses = 0;
  for (const auto& [signal, rate] : {std::pair{SIGKILL, 44100}, std::pair{SIGTERM, 96000}}) {
    if (signal == SIGKILL) {
      server.freeze();
      CHECK(witness.told("(JACK) has stopped"));
    }
    server.stop(signal);
    CHECK(witness.told("The JACK server has gone", ++losses));
    const std::size_t beatsBefore = witness.beats().size();
    CHECK(waitUntil([&] { return witness.beats().size() >= beatsBefore + 2; }));
    CHECK_FALSE(session.view().devices->audio.running);

    server.start(rate, 512);
    REQUIRE(witness.told(std::to_string(rate) + " Hz, 512 frames"));
    JackRig rig;
    CHECK(rig.playInto());
    CHECK(rig.receiveFrom());
    CHECK(abs(clickInterval(rig) - kTempo.period()) < 2_ms);
  }
}

TEST_CASE("a jam that dozes is silent, and wakes to play every beat") {
  constexpr Tempo kTempo = 150_bpm;
  const PrivateMachine machine;
  const JackServer server;
  JackRig rig;
  const Session session{{.settings = clickSettings(), .unattended = true}};
  REQUIRE(rig.playInto());
  REQUIRE(rig.listenTo());
  REQUIRE(rig.waitFor(rig.now() + 4_s));
  CHECK(rig.onsets().empty());

  const Seconds start = rig.now() + 0.2_s;
  const std::vector<Hit> hits = steadyRock(kTempo, 3);
  rig.play(notesOf(hits, start));
  REQUIRE(rig.waitFor(start + hits.back().time));
  const std::vector<Seconds> clicks = rig.onsets();
  REQUIRE(clicks.size() >= 4);
  for (std::size_t index = 1; index < clicks.size(); ++index) {
    CHECK(abs(clicks[index] - clicks[index - 1] - kTempo.period()) < 10_ms);
  }
}

TEST_CASE("once the server has gone, no JACK client opens until the old ones are closed") {
  const PrivateMachine machine;
  JackServer server;
  JackHandle old = openJackHandle("-old");
  REQUIRE(old);
  server.stop();
  REQUIRE(waitUntil([] { return !jackServerAlive(); }));
  server.start();
  CHECK_FALSE(openJackHandle("-early"));
  old.reset();
  CHECK(waitUntil([] { return openJackHandle("-new") != nullptr; }));
  CHECK(jackServerAlive());
}

TEST_CASE("tapping along 60 ms late adds 60 ms of latency") {
  const PrivateMachine machine;
  const JackServer server;
  Settings settings = clickSettings();
  settings.devices.extraLatencyMs = 20;
  Session session{{.settings = settings}};
  JackRig rig;
  REQUIRE(rig.playInto());
  REQUIRE(rig.listenTo());
  const Seconds reported = session.view().devices->audio.latency;
  session.startCalibration();
  REQUIRE(waitUntil([&] { return !rig.onsets().empty(); }));
  for (int click = 1; click < Calibration::kLeadIn + Calibration::kClicks; ++click) {
    rig.play({noteOn(rig.onsets().front() + Calibration::kInterval * click + reported + 60_ms, 38, 100)});
  }
  REQUIRE(rig.waitFor(rig.now() + 10_s));
  REQUIRE(waitUntil([&] { return session.view().calibration.stage == CalibrationStatus::Stage::Done; }));
  CHECK(session.settings().devices.extraLatencyMs == 80);
  CHECK(waitUntil([&] { return abs(session.view().devices->audio.latency - reported - 60_ms) < 0.1_ms; }));
  CHECK(session.view().kit.activity.kept == 0);
}

// This machine may have no ALSA sequencer, so the code that serves it is run on RtMidi's other back end.
TEST_CASE("the RtMidi receiver lists sources, connects to one and stamps its messages") {
  const PrivateMachine machine;
  const JackServer server;
  const SessionClock clock;
  const auto inbox = std::make_unique<MidiInbox>();
  JackRig kit{"kit"};
  const std::unique_ptr<RtMidiReceiver> receiver = RtMidiReceiver::open(MidiRoute::Jack, clock, *inbox);
  const std::vector<MidiPort> sources = receiver->sources();
  REQUIRE(sources == std::vector<MidiPort>{{MidiRoute::Jack, "kit:pads", "kit:pads"}});
  CHECK_FALSE(receiver->connect(4, {MidiRoute::Jack, "absent:pads"}));
  REQUIRE(receiver->connect(4, sources.front()));

  const Seconds sent = clock.now();
  kit.play({MidiMessage{kit.now() + 50_ms, {kClockStatus}, 1}, noteOn(kit.now() + 100_ms, 38, 99)});
  std::vector<MidiMessage> messages;
  REQUIRE(waitUntil([&] {
    inbox->collect(messages);
    return !messages.empty();
  }));
  CHECK(messages == std::vector<MidiMessage>{{messages.front().time, {0x99, 38, 99}, 3, 4}});
  CHECK(messages.front().time > sent + 50_ms);
  CHECK(messages.front().time <= clock.now());
  receiver->disconnect(4);
  CHECK(waitUntil([&] { return !kit.padsConnected(); }));
}
