// Plays a long evening with replugs of the kit and restarts of the sound server, and reports what was lost.
// Usage: bench_soak [--simulated] [HOURS]
//
// At real speed (one hour) it is the real Session on a JACK server of its own. Simulated (four hours) it is
// the same jam, MIDI inputs, frame clock and recorder on one thread, with a clock, a kit and a card that are
// made up. A simulated dropout is a block that took more processor time than it lasts. Hits count
// from when a replugged kit is connected again, and the longest wait for that is reported.

#include "devices/devices.hpp"
#include "files/models/drummer_model_file.hpp"
#include "jam/demo_drummer.hpp"
#include "session/jam_source.hpp"
#include "session/session.hpp"
#include "support/cpu_time.hpp"
#include "support/jack_rig.hpp"
#include "support/sound_servers.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr int kSongsBetweenReplugs = 5;
constexpr int kSongsBetweenRestarts = 7;
constexpr Seconds kBetweenSongs = 14_s; ///< Long enough to close a take.
constexpr Seconds kAway = 2_s; ///< How long the kit or the server is gone.
constexpr std::size_t kPeriod = 256;

struct Tally {
  int songs = 0;
  int replugs = 0;
  int restarts = 0;
  std::size_t struck = 0; ///< While the kit was connected.
  std::atomic<std::size_t> heard = 0;
  std::atomic<std::size_t> beats = 0;
  int dropouts = 0;
  Seconds longestWait;

  bool replugsNow() const { return songs % kSongsBetweenReplugs == kSongsBetweenReplugs - 1; }
  bool restartsNow() const { return songs % kSongsBetweenRestarts == kSongsBetweenRestarts - 1; }
  int rate() const { return restarts % 2 == 0 ? 48000 : 44100; }

  void print(Seconds time) const {
    long pages = 0;
    long resident = 0;
    std::ifstream{"/proc/self/statm"} >> pages >> resident;
    fmt::print("{:.0f}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{:.2f}\t{:.1f}\n", time / 60_s, songs, replugs, restarts,
               struck, static_cast<long>(struck - heard), beats.load(), dropouts, longestWait.value,
               static_cast<double>(resident * sysconf(_SC_PAGESIZE)) / (1 << 20));
    std::fflush(stdout);
  }
};

class RealEvening {
public:
  explicit RealEvening(Tally& tally)
      : tally_(tally), session_({.observer = {.midi = [&](const MidiMessage&) { ++tally.heard; },
                                              .beat = [&](const BeatMark&) { ++tally.beats; }}}) {}

  Seconds now() const { return session_.now(); }

  /// The kit is a client of the server, so a restart unplugs it too.
  void play(const std::vector<Hit>& song) {
    const auto half = song.begin() + std::ssize(song) / 2;
    awaitConnection();
    strike({song.begin(), half});
    if (tally_.replugsNow() || tally_.restartsNow()) {
      kit_.reset();
      if (tally_.restartsNow()) {
        server_.stop();
      }
      std::this_thread::sleep_for(std::chrono::duration<double>{kAway.value});
      if (tally_.restartsNow()) {
        ++tally_.restarts;
        server_.start(tally_.rate(), kPeriod);
      }
      ++tally_.replugs;
      kit_.emplace("TD-17");
      awaitConnection();
    }
    strike({half, song.end()});
    kit_->waitFor(kit_->now() + kBetweenSongs);
    tally_.dropouts = session_.view().devices->audio.xruns;
  }

private:
  void awaitConnection() {
    const Seconds plugged = wallTime();
    waitUntil([this] { return kit_->padsConnected(); });
    tally_.longestWait = std::max(tally_.longestWait, wallTime() - plugged);
  }

  void strike(const std::vector<Hit>& hits) {
    const Seconds start = kit_->now() + 20_ms - hits.front().time;
    kit_->play(notesOf(hits, start));
    kit_->waitFor(start + hits.back().time + 20_ms);
    tally_.struck += hits.size();
  }

  Tally& tally_;
  JackServer server_;
  std::optional<JackRig> kit_{std::in_place, "TD-17"};
  Session session_;
};

class SimulatedEvening : private MidiReceiver {
public:
  explicit SimulatedEvening(Tally& tally) : tally_(tally) {
    jam_.band().setRepertoire(library_.repertoire);
    source_.attach(tally_.rate());
    poll();
  }

  Seconds now() const { return now_; }

  void play(const std::vector<Hit>& song) {
    const std::vector<MidiMessage> notes = notesOf(song, now_);
    const Seconds middle = notes[notes.size() / 2].time;
    auto next = notes.begin();
    while (now_ < notes.back().time + kBetweenSongs) {
      const bool away = now_ >= middle && now_ < middle + kAway;
      plug(!(away && tally_.replugsNow()));
      serve(!(away && tally_.restartsNow()));
      for (; next != notes.end() && next->time <= now_; ++next) {
        if (input_) {
          ++tally_.struck;
          inbox_->deliver(*input_, next->time, next->bytes);
        }
      }
      turn();
    }
  }

private:
  std::string ownPort() const override { return kSidemanMidiIn; }
  void disconnect(int) override { input_.reset(); }
  bool connect(int input, const MidiPort&) override { return (input_ = input).has_value(); }
  std::vector<MidiPort> sources() override {
    const MidiPort port{MidiRoute::System, fmt::format("TD-17 {}:0", 20 + tally_.replugs % 8), "TD-17", true};
    return plugged_ ? std::vector{port} : std::vector<MidiPort>{};
  }

  void plug(bool plugged) {
    tally_.replugs += plugged && !plugged_ ? 1 : 0;
    plugged_ = plugged;
    input_ = plugged ? input_ : std::nullopt;
    waitingSince_ = plugged && !input_ ? waitingSince_ : now_;
    tally_.longestWait = std::max(tally_.longestWait, now_ - waitingSince_);
  }

  void serve(bool running) {
    if (running && !card_) {
      ++tally_.restarts;
      source_.attach(tally_.rate());
      card_.emplace(tally_.rate());
    } else if (!running && card_) {
      source_.detach();
      card_.reset();
    }
  }

  void poll() {
    inputs_.update({this, nullptr}, {}, [](const std::string&) { return true; });
    nextPoll_ = now_ + Devices::kPollInterval;
  }

  void turn() {
    if (now_ >= nextPoll_) {
      poll();
    }
    inbox_->collect(messages_);
    tally_.heard += messages_.size();
    for (const MidiMessage& message : messages_) {
      if (jam_.receive(message)) {
        recorder_.record({message.time, Drum::Snare, message.bytes[2]});
      }
    }
    jam_.tick(now_);
    recorder_.tick(now_);
    source_.keepTime(now_);
    const Seconds period{static_cast<double>(kPeriod) / tally_.rate()};
    if (card_) {
      const Seconds began = threadTime();
      source_.render(card_->nextBlock(now_ + period * 2, kPeriod), {left_, right_}, {});
      tally_.dropouts += threadTime() - began > period ? 1 : 0;
    }
    while (jam_.takeBeat()) {
      ++tally_.beats;
    }
    while (jam_.band().takeMidi()) {
    }
    jam_.band().status(); // It frees what the audio thread has finished with.
    now_ += period;
  }

  Tally& tally_;
  const SessionLibrary library_ = loadSessionLibrary({}, {});
  Jam jam_{loadDrummerModel(), library_.patterns};
  std::mutex control_;
  platform::Wakeup unheard_;
  Microphone microphone_{unheard_};
  JamSource source_{jam_, microphone_, control_, {}};
  std::optional<FrameClock> card_{tally_.rate()};
  std::unique_ptr<MidiInbox> inbox_ = std::make_unique<MidiInbox>();
  MidiInputs inputs_{[](bool, const std::string&) {}};
  TakeRecorder recorder_{Session::takesFolder(), [this] { return std::to_string(tally_.songs); }};
  std::vector<MidiMessage> messages_;
  std::array<float, kPeriod> left_{};
  std::array<float, kPeriod> right_{};
  std::optional<int> input_;
  bool plugged_ = true;
  Seconds now_;
  Seconds nextPoll_;
  Seconds waitingSince_;
};

template <typename Evening>
void soak(Seconds length) {
  constexpr int kRows = 8;
  const PrivateMachine machine;
  Tally tally;
  Evening evening{tally};
  fmt::print("minutes\tsongs\treplugs\trestarts\thits\tlost\tbeats\tdropouts\twait s\tMB\n");
  tally.print(evening.now());
  for (int row = 1; row <= kRows; ++row) {
    for (; evening.now() < length * row / kRows; ++tally.songs) {
      evening.play(demoDrumming(static_cast<unsigned>(tally.songs) + 1));
    }
    tally.print(evening.now());
  }
}

} // namespace

int main(int count, char** words) {
  const bool simulated = count > 1 && std::string_view{words[1]} == "--simulated";
  const int given = simulated ? 2 : 1;
  const double hours = count > given ? std::strtod(words[given], nullptr) : simulated ? 4 : 1;
  if (!(hours > 0) || count > given + 1) {
    std::fputs("Usage: bench_soak [--simulated] [HOURS]\n", stderr);
    return 2;
  }
  (simulated ? soak<SimulatedEvening> : soak<RealEvening>)(3600_s * hours);
}
