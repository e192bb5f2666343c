#include "import/midi_song.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace sideman {
namespace {

constexpr int kPickupSteps = 2; ///< To a beat: a pickup is found to the eighth.
constexpr double kLeastPickupBars = 4;

/// How much of something falls on each eighth of the written bar.
class BarProfile {
public:
  explicit BarProfile(int beats) : weights_(static_cast<std::size_t>(beats * kPickupSteps)) {}

  void add(double beat, double weight = 1) {
    constexpr double kReach = 0.25; // Of a step.
    const double step = beat * kPickupSteps;
    if (step > -kReach && std::abs(step - std::round(step)) <= kReach) {
      weights_[static_cast<std::size_t>(std::lround(step)) % weights_.size()] += weight;
    }
  }

  /// A few events say little, so the total counts two more.
  double shareAt(int step) const {
    return weights_[static_cast<std::size_t>(step) % weights_.size()] /
           std::accumulate(weights_.begin(), weights_.end(), 2.0);
  }

  double shareOfBeats(int firstStep) const {
    double share = 0;
    for (int step = firstStep; step < std::ssize(weights_); step += kPickupSteps) {
      share += shareAt(step);
    }
    return share;
  }

private:
  std::vector<double> weights_;
};

/// What marks a downbeat.
struct BarProfiles {
  BarProfile kicks, snares, crashes, harmony;

  double backbeatFrom(int step, int beats) const {
    return beats != 4 ? -snares.shareAt(step)
                      : snares.shareAt(step + 2) + snares.shareAt(step + 6) - snares.shareAt(step) -
                            snares.shareAt(step + 4);
  }
  double downbeatAt(int step, int beats) const {
    return 2 * harmony.shareAt(step) + crashes.shareAt(step) + kicks.shareAt(step) +
           backbeatFrom(step, beats) / 2;
  }
};

BarProfiles barProfilesOf(const MidiFile& midi, Metre metre) {
  const TempoMap map{midi.tempos};
  const ChannelSet drums = midi.drumChannels();
  const KitProfile general = generalMidiKit();
  const BarProfile empty(metre.beatsPerBar());
  BarProfiles profiles{empty, empty, empty, empty};
  std::array<double, 12> heardUntil{}; // For each pitch class, the beat until which it is not news.
  for (const MidiMessage& message : midi.messages()) {
    if (!message.isNoteOn()) {
      continue;
    }
    const double beat = map.quartersAt(message.time) / metre.quartersPerBeat();
    const Drum drum = general.drumOf(message.bytes[1]);
    const double weight = message.bytes[2] / 100.0;
    if (!drums[message.channel()]) {
      double& known = heardUntil[message.bytes[1] % heardUntil.size()];
      profiles.harmony.add(beat, beat >= known ? 1 : 0);
      known = beat + metre.beatsPerBar() + 0.25;
    } else if (drum == Drum::Kick) {
      profiles.kicks.add(beat, weight);
    } else if (drum == Drum::Snare) {
      profiles.snares.add(beat, weight * weight);
    } else if (drum == Drum::Crash) {
      profiles.crashes.add(beat, weight);
    }
  }
  return profiles;
}

} // namespace

Beats unwrittenPickup(const MidiFile& midi) {
  constexpr double kLeastLead = 0.7; // Over the written downbeat. A plain rock beat on its own gives about 1.
  constexpr double kLeastWitness = 0.25;
  const Metre metre =
      !midi.metres.empty() && midi.metres.front().time == 0_s ? midi.metres.front().metre : Metre{};
  const auto change =
      std::ranges::find_if(midi.metres, [&](const MetreChange& c) { return c.metre != metre; });
  const int beats = metre.beatsPerBar();
  // A file that changes its metre has placed its bar lines with care.
  if (change != midi.metres.end() || beats > kMostBeatsPerBar ||
      TempoMap{midi.tempos}.quartersAt(midi.length) < kLeastPickupBars * beats * metre.quartersPerBeat()) {
    return {};
  }
  const BarProfiles profiles = barProfilesOf(midi, metre);
  // Pushed chords and kicks fall between beats too, but a song's snare does not stay there.
  const bool between =
      !metre.compound() && profiles.snares.shareOfBeats(1) > 0.75 && profiles.kicks.shareOfBeats(1) > 0.6;
  int best = between ? 1 : 0;
  for (int step = best; step < beats * kPickupSteps; step += kPickupSteps) {
    best = profiles.downbeatAt(step, beats) > profiles.downbeatAt(best, beats) ? step : best;
  }
  // Reggae and Latin drumming turn kick and snare round, so chords or crashes must bear the new downbeat out.
  const auto gain = [&](const BarProfile& profile) { return profile.shareAt(best) - profile.shareAt(0); };
  const bool clear = profiles.downbeatAt(best, beats) - profiles.downbeatAt(0, beats) >= kLeastLead &&
                     std::max(gain(profiles.harmony), gain(profiles.crashes)) >= kLeastWitness &&
                     profiles.kicks.shareAt(best) >= profiles.kicks.shareAt(0) * 0.9;
  return Beats{clear ? static_cast<double>(best) / kPickupSteps : 0};
}

} // namespace sideman
