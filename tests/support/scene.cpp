#include "support/scene.hpp"

#include <algorithm>
#include <limits>

namespace sideman::test {
namespace {

constexpr Seconds kOnTheBeat = 50_ms;

template <typename T>
std::span<const T> between(std::span<const T> events, Seconds from, Seconds to) {
  return {std::ranges::lower_bound(events, from, {}, &T::time),
          std::ranges::upper_bound(events, to, {}, &T::time)};
}

bool played(std::span<const BeatMark> band, const BeatMark& truth) {
  return !band.empty() && abs(nearestBeat(band, truth.time).time - truth.time) <= kBeatWindow;
}

double fMeasure(std::span<const BeatMark> truth, std::span<const BeatMark> band) {
  const auto right = std::ranges::count_if(truth, [&](const BeatMark& beat) { return played(band, beat); });
  return 2.0 * static_cast<double>(right) /
         static_cast<double>(std::max<std::size_t>(truth.size() + band.size(), 1));
}

std::vector<BeatMark> downbeatsOf(std::span<const BeatMark> beats) {
  std::vector<BeatMark> downbeats;
  std::ranges::copy_if(beats, std::back_inserter(downbeats),
                       [](const BeatMark& beat) { return beat.beat == 1; });
  return downbeats;
}

/// The index of the first of `run` true beats that the band played with none between, or -1.
int firstRun(std::span<const BeatMark> truth, std::span<const BeatMark> band, int run, bool numbersToo) {
  for (int first = 0; first + run <= std::ssize(truth); ++first) {
    const std::span<const BeatMark> wanted = truth.subspan(first, run);
    const auto right = [&](const BeatMark& beat) {
      return played(band, beat) && (!numbersToo || nearestBeat(band, beat.time).beat == beat.beat);
    };
    if (std::ranges::all_of(wanted, right) && std::ssize(between(band, wanted.front().time - kBeatWindow,
                                                                 wanted.back().time + kBeatWindow)) == run) {
      return first;
    }
  }
  return -1;
}

} // namespace

const BeatMark& nearestBeat(std::span<const BeatMark> beats, Seconds time) {
  const auto after = std::ranges::lower_bound(beats, time, {}, &BeatMark::time);
  if (after == beats.end() || (after != beats.begin() && time - (after - 1)->time < after->time - time)) {
    return *(after - 1);
  }
  return *after;
}

SceneScore scoreScene(const Scene& scene, std::span<const BeatMark> band, Seconds from) {
  SceneScore score{.lock = Seconds{std::numeric_limits<double>::infinity()}};
  const std::span<const BeatMark> truth =
      between<BeatMark>(scene.beats, from, std::max(from, scene.beats.back().time));
  if (truth.empty()) {
    return score;
  }
  const std::span<const BeatMark> judged =
      between(band, truth.front().time - kBeatWindow, truth.back().time + kBeatWindow);
  score.beat = fMeasure(truth, judged);
  score.bar = fMeasure(downbeatsOf(truth), downbeatsOf(judged));
  for (const BeatMark& beat : truth) {
    const std::span<const Hit> struck =
        between<Hit>(scene.hits, beat.time - kOnTheBeat, beat.time + kOnTheBeat);
    if (!struck.empty() && played(judged, beat)) {
      Seconds sum;
      for (const Hit& hit : struck) {
        sum += hit.time;
      }
      score.gaps.push_back(
          abs(nearestBeat(judged, beat.time).time - sum / static_cast<double>(struck.size())));
    }
  }
  if (const int first = firstRun(scene.beats, band, 8, false); first >= 0) {
    score.lock = std::max(scene.beats[first].time - scene.start, 0_s);
  }
  return score;
}

SceneScore scoreScene(const Scene& scene, std::span<const BeatMark> band) {
  return scoreScene(scene, band, scene.start + 5_s);
}

int beatsUntilRight(const Scene& scene, std::span<const BeatMark> band, Seconds from, int run) {
  return firstRun(between<BeatMark>(scene.beats, from - 1_ms, scene.beats.back().time), band, run, true);
}

} // namespace sideman::test
