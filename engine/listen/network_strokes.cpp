#include "listen/network_strokes.hpp"

#include "listen/beat_grid.hpp"
#include "listen/series.hpp"

#include <algorithm>

namespace sideman::listen {
namespace {

constexpr std::array kRowDrums{Drum::Kick,   Drum::Snare, Drum::HatClosed,
                               Drum::TomMid, Drum::Ride,  Drum::Crash};
constexpr std::array kRowThresholds{0.35F, 0.3F, 0.3F, 0.4F, 0.35F, 0.35F};
constexpr float kLeastCandidate = 0.05F;
constexpr int kStrokeReach = 3; ///< One drum's strokes are further apart than this many frames.
constexpr float kRepetitionWeight = 0.4F;

float highestNear(const Matrix& chances, int row, int frame, int reach) {
  float highest = 0;
  for (int at = std::max(0, frame - reach); at < std::min(chances.columns(), frame + reach + 1); ++at) {
    highest = std::max(highest, chances(row, at));
  }
  return highest;
}

} // namespace

std::vector<Candidate> candidatesOf(const Matrix& chances) {
  std::vector<Candidate> candidates;
  for (int row = 0; row < std::ssize(kRowDrums); ++row) {
    const std::vector<float> values = chances.row(row);
    for (const int frame : peaksOf(values, kStrokeReach, kLeastCandidate)) {
      Drum drum = kRowDrums[row];
      if (row == HatRow && chances(OpenHatRow, frame) > values[frame] / 2) {
        drum = Drum::HatOpen;
      } else if (row == SnareRow && chances(SideStickRow, frame) > values[frame] / 2) {
        drum = Drum::SideStick;
      }
      candidates.push_back({timeOfFrame(topOfPeak(values, frame)), drum, row, values[frame]});
    }
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::time);
  return candidates;
}

bool holdsDrums(const std::vector<Candidate>& candidates) {
  constexpr float kCertain = 0.7F;
  constexpr std::ptrdiff_t kStrokes = 4;
  constexpr Seconds kWithin{4};
  std::vector<Seconds> certain;
  for (const Candidate& candidate : candidates) {
    if (candidate.chance > kCertain) {
      certain.push_back(candidate.time);
      if (std::ssize(certain) >= kStrokes && candidate.time - certain.end()[-kStrokes] < kWithin) {
        return true;
      }
    }
  }
  return false;
}

void correctByRepetition(std::vector<Candidate>& candidates, const Matrix& chances,
                         const std::vector<BeatMark>& beats) {
  if (beats.size() < 2) {
    return;
  }
  for (Candidate& candidate : candidates) {
    const Beats position = positionAt(beats, candidate.time);
    float sum = candidate.chance;
    float count = 1;
    for (const int away : {-2, -1, 1, 2}) {
      const int frame = frameAt(timeAt(beats, position + beats.front().metre.bar() * away));
      if (frame >= 0 && frame < chances.columns()) {
        sum += highestNear(chances, candidate.row, frame, kStrokeReach);
        ++count;
      }
    }
    candidate.chance = std::lerp(candidate.chance, sum / count, kRepetitionWeight);
  }
}

std::vector<Hit> hitsOf(const std::vector<Candidate>& candidates) {
  std::vector<Hit> hits;
  for (const Candidate& candidate : candidates) {
    if (candidate.chance > kRowThresholds[candidate.row]) {
      hits.push_back({candidate.time, candidate.drum});
    }
  }
  return hits;
}

} // namespace sideman::listen
