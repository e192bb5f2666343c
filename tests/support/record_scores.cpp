#include "support/record_scores.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::test {

void OnsetTally::add(std::vector<Seconds> markedTimes, std::vector<Seconds> foundTimes, Seconds window) {
  std::ranges::sort(markedTimes);
  std::ranges::sort(foundTimes);
  marked += static_cast<int>(markedTimes.size());
  found += static_cast<int>(foundTimes.size());
  auto mark = markedTimes.begin();
  auto guess = foundTimes.begin();
  while (mark != markedTimes.end() && guess != foundTimes.end()) {
    if (abs(*guess - *mark) <= window) {
      ++matched;
      errors.push_back(*guess++ - *mark++);
    } else {
      ++(*mark < *guess ? mark : guess);
    }
  }
}

Seconds OnsetTally::medianError() const {
  std::vector<Seconds> sizes(errors.size());
  std::ranges::transform(errors, sizes.begin(), [](Seconds error) { return abs(error); });
  std::ranges::sort(sizes);
  return sizes.empty() ? Seconds{INFINITY} : sizes[sizes.size() / 2];
}

std::vector<Seconds> strokeTimes(std::span<const Hit> hits, Drum drum) {
  std::vector<Seconds> times;
  for (const Hit& hit : hits) {
    if (drum == (isHat(hit.drum) ? Drum::HatClosed : hit.drum == Drum::SideStick ? Drum::Snare : hit.drum)) {
      times.push_back(hit.time);
    }
  }
  return times;
}

std::vector<Seconds> markTimes(std::span<const BeatMark> beats, bool onlyDownbeats) {
  std::vector<Seconds> times;
  for (const BeatMark& mark : beats) {
    if (mark.beat == 1 || !onlyDownbeats) {
      times.push_back(mark.time);
    }
  }
  return times;
}

double signalToDistortion(const Audio& truth, const Audio& estimate) {
  return 10 * std::log10(audioEnergy(truth) / audioEnergy(mixedAudio(truth, estimate, -1)));
}

Audio mixedAudio(Audio one, const Audio& other, double gain) {
  for (std::size_t channel = 0; channel < one.channels.size(); ++channel) {
    for (std::size_t at = 0; at < std::min(one.frames(), other.frames()); ++at) {
      one.channels[channel][at] += static_cast<float>(gain) * other.channels.at(channel)[at];
    }
  }
  return one;
}

double audioEnergy(const Audio& audio) {
  double energy = 0;
  for (const auto& channel : audio.channels) {
    for (const float sample : channel) {
      energy += sample * sample;
    }
  }
  return energy;
}

} // namespace sideman::test
