#include "follow/hearing/played_beat.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {
namespace {

// The numbers here only bring each cue to about unit range. The weights are fitted to them.

float strengthOf(int velocity) {
  return velocity == 0 ? 0 : 0.4F + static_cast<float>(velocity) / 127;
}

/// Which of a sketch's eight rows for one step a voice goes to.
constexpr std::array<int, kVoiceCount> kSketchRowOf{0, 1, 2, 1, 3, 4, 4, 5, 6, 4, 4, 7};

/// From -1 for nothing in common to 1 for the same, for the drums and for the cymbals.
Eigen::Array2f likeness(const BeatTrace& one, const BeatTrace& other) {
  const Eigen::Array2f apart = (one.sketch - other.sketch).square().colwise().sum();
  const Eigen::Array2f size = (one.sketch.square() + other.sketch.square()).colwise().sum();
  return 1 - 2 * apart / (size + 0.2F);
}

} // namespace

void PlayedBeat::note(int place, Voice voice, int velocity) {
  std::uint8_t& cell = velocities[cellOf(place, voice)];
  cell = std::max(cell, static_cast<std::uint8_t>(velocity));
}

BeatTrace::BeatTrace(const PlayedBeat& beat) {
  struck.setZero();
  sketch.setZero();
  for (int cell = 0; cell < kCellCount; ++cell) {
    if (beat.velocities[cell] > 0) {
      const int row = kSketchRowOf[cell % kVoiceCount];
      float& sketched = sketch(cell / kVoiceCount / 3 * 4 + row % 4, row / 4);
      sketched = std::max(sketched, std::sqrt(static_cast<float>(beat.velocities[cell]) / 100));
      struck[cell] = 1;
    }
  }
}

void writeCues(const PlayedBeat& beat, std::span<const BeatTrace* const> traces,
               std::span<float, kCueCount> cues) {
  std::ranges::fill(cues, 0.0F);
  auto cue = std::ranges::transform(beat.velocities, cues.begin(), strengthOf).out;
  for (int ago = 1; ago <= kComparedBeats; ++ago, cue += 2) {
    if (ago < beat.age && ago < std::ssize(traces)) {
      std::ranges::copy(likeness(*traces[0], *traces[ago]), cue);
    }
  }
  // The tempo, shared between the two nearest of eight knots.
  const float knot = std::clamp(3 * std::log(1.7F / static_cast<float>(beat.period.value)), 0.0F, 6.999F);
  cue[static_cast<int>(knot)] = 1 - std::fmod(knot, 1.0F);
  cue[static_cast<int>(knot) + 1] = std::fmod(knot, 1.0F);
  cue += 8;
  cue[static_cast<int>(beat.origin)] = 1;
  cue += 7;
  if (beat.toldBeats > 0) {
    cue[beat.toldBeats - BarBeat::kShortestBar] = 1;
  }
  cue += 6;
  const auto age = static_cast<float>(beat.age);
  for (const float rest : {beat.age == 0 ? 1.0F : 0.0F, std::exp(-age / 3), std::exp(-age / 12),
                           beat.stumbled ? 2.0F : 0.0F, beat.clicked ? 2.0F : 0.0F}) {
    *cue++ = rest;
  }
}

} // namespace sideman::follow
