#include "files/midi/jam_midi.hpp"

#include "band/arranging/score.hpp"
#include "band/sound/midi_kinds.hpp"
#include "basics/wrapped.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

/// The beats that fill a gap may be this many times too fast or slow, if that makes whole bars of them.
constexpr double kGapTempoSlack = 2.2;
/// A first beat this early is put at the very start: a lead-in so short would need an absurd tempo.
constexpr Seconds kShortestLeadIn = 5_ms;

/// The beats of the file between `from`, where beat `fromBeat` falls, and `next`, which is not among them.
void fillGap(std::vector<BeatMark>& grid, Seconds from, int fromBeat, const BeatMark& next) {
  const int bar = next.metre.beatsPerBar();
  const double natural = next.tempo.beatsIn(next.time - from).value;
  const int rest = wrapped(next.beat - fromBeat, bar);
  const int fewer = rest + bar * static_cast<int>(std::floor((natural - rest) / bar));
  const int whole = fewer > 0 && natural / fewer < (fewer + bar) / natural ? fewer : fewer + bar;
  const bool fits = whole < natural * kGapTempoSlack && whole > natural / kGapTempoSlack;
  const int count = fits ? whole : std::max(1, static_cast<int>(std::lround(natural)));
  for (int added = 1; added < count; ++added) {
    const int beat = wrapped(next.beat - 1 - count + added, bar) + 1;
    grid.push_back({from + (next.time - from) * added / count, beat, next.tempo, next.metre});
  }
}

std::vector<BeatMark> unbrokenGrid(std::span<const BeatMark> beats) {
  std::vector<BeatMark> grid;
  for (const BeatMark& mark : beats) {
    if (grid.empty()) {
      grid.push_back({0_s, 1, mark.tempo, mark.metre});
    }
    if (mark.time >= grid.back().time + kShortestLeadIn) {
      fillGap(grid, grid.back().time, grid.back().beat, mark);
      grid.push_back(mark);
    }
  }
  return grid;
}

void addTempoMap(MidiFile& midi, const std::vector<BeatMark>& grid) {
  for (auto bar = grid.begin(); bar != grid.end();) {
    const auto end = std::find_if(bar + 1, grid.end(), [](const BeatMark& mark) { return mark.beat == 1; });
    Metre metre = bar->metre;
    const double quartersPerBeat = metre.quartersPerBeat();
    if (end != grid.end()) {
      metre.upper = static_cast<int>(end - bar) * (metre.compound() ? 3 : 1);
    }
    if (midi.metres.empty() || midi.metres.back().metre != metre) {
      midi.metres.push_back({bar->time, metre});
    }
    for (; bar != end; ++bar) {
      const Seconds beat = bar + 1 == grid.end() ? bar->tempo.period() : (bar + 1)->time - bar->time;
      midi.tempos.push_back({bar->time, Tempo::withPeriod(beat / quartersPerBeat)});
    }
  }
}

} // namespace

MidiFile jamAsMidi(std::span<const BeatMark> beats, std::span<const Hit> hits,
                   std::span<const MidiMessage> band) {
  MidiFile midi;
  addTempoMap(midi, unbrokenGrid(beats));
  midi.tracks.push_back(drumTrack(hits));
  // A loop reaches the channels that it shares with a style only by filling all before them.
  const bool fullLoop = std::ranges::any_of(band, [](const MidiMessage& message) {
    return message.isNoteOn() && message.channel() == mutedChannelOf(Part::Keys) - 1;
  });
  for (int channel = 0; channel < kMidiChannels; ++channel) {
    MidiTrack track{std::string(nameOf(partOn(channel, fullLoop)))};
    std::ranges::copy_if(band, std::back_inserter(track.messages), [channel](const MidiMessage& message) {
      return !isSystemMessage(message) && message.channel() == channel;
    });
    if (std::ranges::any_of(track.messages, &MidiMessage::isNoteOn)) {
      midi.tracks.push_back(std::move(track));
    }
  }
  return midi;
}

} // namespace sideman
