#include "transfer/drum_part.hpp"

#include "band/song/song_score.hpp"
#include "basics/statistics.hpp"
#include "import/midi_song.hpp"
#include "music/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

namespace sideman::transfer {
namespace {

/// In a transcription, a bar with only so few notes, all softer than this, is drumless: they are the band's.
constexpr std::size_t kMostPhantomNotes = 2;
constexpr int kFaintVelocity = 40;

constexpr Seconds kSaliencyReach = 93_ms; ///< The paper's 8 frames of 512 samples, either way.

/// Whole bars of beats from before `first` to after `last`, and then the final bar line.
std::deque<BeatMark> wholeBars(std::span<const BeatMark> given, int beatsPerBar, Seconds first,
                               Seconds last) {
  std::deque<BeatMark> beats{given.begin(), given.end()};
  const auto checkLength = [&] {
    if (beats.size() > kMostBars * static_cast<std::size_t>(beatsPerBar)) {
      throw Error(fmt::format("longer than the limit of {} bars", kMostBars));
    }
  };
  const Seconds opening = beats[1].time - beats[0].time;
  while (beats.front().beat != 1 || beats.front().time + opening * BarSketch::kEarliestInBeat.value > first) {
    beats.push_front(
        {beats.front().time - opening, beats.front().beat > 1 ? beats.front().beat - 1 : beatsPerBar});
    checkLength();
  }
  const Seconds closing = beats.back().time - beats[beats.size() - 2].time;
  while (beats.back().beat != 1 || beats.back().time + closing * BarSketch::kEarliestInBeat.value <= last) {
    beats.push_back(
        {beats.back().time + closing, beats.back().beat >= beatsPerBar ? 1 : beats.back().beat + 1});
    checkLength();
  }
  checkLength();
  return beats;
}

Beats placeIn(const DrumBar& bar, Seconds time) {
  const auto next = std::upper_bound(bar.beats.begin() + 1, bar.beats.end() - 1, time);
  return Beats{static_cast<double>(next - bar.beats.begin() - 1) + (time - next[-1]) / (*next - next[-1])};
}

} // namespace

int DrumBar::beatOf(const BarNote& note) const {
  return std::min(beatCount() - 1, BarSketch::stepAt(note.at) / kStepsPerBeat);
}

Seconds DrumBar::timeAt(Beats at) const {
  const int beat = std::clamp(static_cast<int>(std::floor(at.value)), 0, beatCount() - 1);
  return beats[beat] + (beats[beat + 1] - beats[beat]) * (at.value - beat);
}

bool DrumBar::startsWithCrash() const {
  return std::ranges::any_of(
      notes, [](const BarNote& note) { return note.drum == Drum::Crash && note.at < 0.2_beats; });
}

DrumPart layOut(std::span<const DrumNote> notes, const std::vector<BeatMark>& beats) {
  DrumPart part{usualMetre(beats)};
  const Seconds first = notes.empty() ? beats.front().time : notes.front().hit.time;
  const Seconds last = notes.empty() ? beats.front().time : notes.back().hit.time;
  for (const BeatMark& mark : wholeBars(beats, part.metre.beatsPerBar(), first, last)) {
    if (!part.bars.empty()) {
      part.bars.back().beats.push_back(mark.time);
    }
    if (mark.beat == 1) {
      part.bars.push_back({{mark.time}});
    }
  }
  part.bars.pop_back();

  const int steps = part.metre.beatsPerBar() * kStepsPerBeat;
  auto note = notes.begin();
  for (DrumBar& bar : part.bars) {
    bar.saliency.resize(steps);
    const Seconds end = bar.timeAt(Beats{static_cast<double>(bar.beatCount())} + BarSketch::kEarliestInBeat);
    for (; note != notes.end() && note->hit.time < end; ++note) {
      const Beats at = placeIn(bar, note->hit.time);
      bar.notes.push_back({at, note->hit.drum, note->note, note->hit.velocity});
      if (const long step = std::max(0L, std::lround(at.value * kStepsPerBeat)); step < steps) {
        bar.saliency[step] += static_cast<float>(note->hit.velocity);
      }
    }
  }
  return part;
}

void measureSaliency(DrumPart& part, std::span<const float> flux, Seconds frame) {
  part.heard = true;
  const long reach = std::lround(kSaliencyReach / frame);
  for (DrumBar& bar : part.bars) {
    const auto isFaint = [](const BarNote& note) { return note.velocity < kFaintVelocity; };
    if (bar.notes.size() <= kMostPhantomNotes && std::ranges::all_of(bar.notes, isFaint)) {
      bar.notes.clear();
    }
    std::ranges::fill(bar.saliency, 0);
    for (int step = 0; step < std::ssize(bar.saliency) && step < bar.beatCount() * kStepsPerBeat; ++step) {
      const long centre = std::lround(bar.timeAt(Beats{static_cast<double>(step) / kStepsPerBeat}) / frame);
      for (long at = std::max(0L, centre - reach); at <= centre + reach && at < std::ssize(flux); ++at) {
        bar.saliency[step] += flux[at];
      }
    }
  }
}

void settleOnNotes(std::vector<BeatMark>& beats, std::span<const DrumNote> notes) {
  constexpr Seconds kOnTheBeat = 60_ms;
  constexpr Seconds kMostEvening = 8_ms; // Beyond this it is a change of tempo, and no error.
  constexpr std::ptrdiff_t kNeighbours = 6;
  std::vector<std::vector<double>> offsets(beats.size());
  std::vector<double> all;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    auto note = std::ranges::lower_bound(notes, beats[i].time - kOnTheBeat, {},
                                         [](const DrumNote& each) { return each.hit.time; });
    for (; note != notes.end() && note->hit.time < beats[i].time + kOnTheBeat; ++note) {
      offsets[i].push_back((note->hit.time - beats[i].time).value);
      all.push_back(offsets[i].back());
    }
  }
  const double usualOffset = stats::lowerQuantile(all, 0.5);
  const std::vector<BeatMark> given = beats;
  const std::ptrdiff_t count = std::ssize(beats);
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    std::vector<double> near;
    for (std::ptrdiff_t j = std::max<std::ptrdiff_t>(0, i - kNeighbours); j <= i + kNeighbours && j < count;
         ++j) {
      near.insert(near.end(), offsets[j].begin(), offsets[j].end());
    }
    const std::ptrdiff_t reach = std::min({std::ptrdiff_t{2}, i, count - 1 - i});
    Seconds evening;
    for (std::ptrdiff_t j = i - reach; j <= i + reach; ++j) {
      evening += (given[j].time - given[i].time) / static_cast<double>(2 * reach + 1);
    }
    beats[i].time += std::clamp(evening, -kMostEvening, kMostEvening) +
                     Seconds{near.empty() ? usualOffset : stats::lowerQuantile(near, 0.5)};
    if (i > 0) {
      beats[i].time = std::max(beats[i].time, beats[i - 1].time + (given[i].time - given[i - 1].time) / 2);
    }
  }
}

} // namespace sideman::transfer
