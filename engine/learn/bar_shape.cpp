#include "learn/bar_shape.hpp"

#include <cmath>
#include <map>

namespace sideman::takes {
namespace {

enum Channel : std::uint8_t {
  kKick,
  kBackbeat,
  kAnySnare,
  kStick,
  kTom,
  kAnyCymbal,
  kRide,
  kOpenHat,
  kPedal
};

constexpr std::array<float, BarShape::kChannels> kChannelWeights{1,    0.8F,  0.2F,  0.5F, 0.8F,
                                                                 0.3F, 0.25F, 0.25F, 0.05F};

std::vector<Channel> channelsOf(Drum drum, bool ghost) {
  switch (drum) {
  case Drum::Kick:
    return {kKick};
  case Drum::Snare:
    return ghost ? std::vector{kAnySnare} : std::vector{kAnySnare, kBackbeat};
  case Drum::SideStick:
    return {kAnySnare, kBackbeat, kStick};
  case Drum::HatClosed:
  case Drum::Crash:
    return {kAnyCymbal};
  case Drum::HatOpen:
    return {kAnyCymbal, kOpenHat};
  case Drum::Ride:
    return {kAnyCymbal, kRide};
  case Drum::HatPedal:
    return {kPedal};
  default:
    return isTom(drum) ? std::vector{kTom} : std::vector<Channel>{};
  }
}

class ShapeBuilder {
public:
  void add(Drum drum, bool ghost, long place, float share) {
    for (const Channel channel : channelsOf(drum, ghost)) {
      values_[channel * kMostPlacesPerBar + static_cast<int>(place)] =
          share * std::sqrt(kChannelWeights[channel]);
    }
  }

  BarShape shape(Metre metre) const {
    BarShape shape{metre};
    for (const auto& [index, value] : values_) {
      shape.cells.push_back({index, value});
      shape.energy += value * value;
    }
    return shape;
  }

private:
  std::map<int, float> values_;
};

} // namespace

BarShape BarShape::of(const PlayedBar& bar, const Dynamics& dynamics) {
  ShapeBuilder builder;
  for (const BarHit& hit : bar.hits) {
    builder.add(hit.hit.drum, dynamics.isGhost(hit.hit), hit.place, 1);
  }
  return builder.shape(bar.metre);
}

BarShape BarShape::of(const Pattern& pattern, int bar) {
  ShapeBuilder builder;
  for (const Stroke& stroke : pattern.strokes) {
    const long place = std::lround((stroke.at - pattern.metre.bar() * bar).value * kPlacesPerBeat);
    if (place >= 0 && place < pattern.metre.placesPerBar()) {
      builder.add(stroke.drum, stroke.velocity <= kGhostVelocity, place, stroke.optional ? 0.5F : 1);
    }
  }
  return builder.shape(pattern.metre);
}

double squaredDistance(const BarShape& first, const BarShape& second) {
  double product = 0;
  auto other = second.cells.begin();
  for (const BarShape::Cell& cell : first.cells) {
    while (other != second.cells.end() && other->index < cell.index) {
      ++other;
    }
    product += other != second.cells.end() && other->index == cell.index ? cell.value * other->value : 0;
  }
  return first.energy + second.energy - 2 * product;
}

} // namespace sideman::takes
