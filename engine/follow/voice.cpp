#include "follow/voice.hpp"

#include <algorithm>

namespace sideman::follow {
namespace {

constexpr double kGhostShareOfPeak = 0.6;
constexpr double kPeakDecayPerHit = 0.99;
constexpr double kSoftShareOfMean = 0.9;
constexpr double kMeanGainPerHit = 0.15;

bool softerThanUsual(std::optional<double>& mean, int velocity) {
  const double usual = mean.value_or(velocity);
  mean = usual + kMeanGainPerHit * (velocity - usual);
  return velocity < kSoftShareOfMean * usual;
}

constexpr unsigned bitOf(Voice voice) {
  return 1U << static_cast<unsigned>(voice);
}

} // namespace

Voice voiceOf(Drum drum, bool soft) {
  switch (drum) {
  case Drum::Kick:
    return Voice::Kick;
  case Drum::Snare:
    return soft ? Voice::Ghost : Voice::Snare;
  case Drum::TomHigh:
  case Drum::TomMid:
  case Drum::TomLow:
    return Voice::Tom;
  case Drum::HatClosed:
    return soft ? Voice::SoftHat : Voice::Hat;
  case Drum::HatOpen:
    return Voice::OpenHat;
  case Drum::HatPedal:
    return Voice::Pedal;
  case Drum::Ride:
    return soft ? Voice::SoftRide : Voice::Ride;
  case Drum::Crash:
    return Voice::Crash;
  case Drum::SideStick:
  case Drum::Other:
    break;
  }
  return Voice::Stick;
}

unsigned kinOf(Voice voice) {
  constexpr unsigned kSkins =
      bitOf(Voice::Snare) | bitOf(Voice::Ghost) | bitOf(Voice::Stick) | bitOf(Voice::Tom);
  constexpr unsigned kCymbals = bitOf(Voice::Hat) | bitOf(Voice::SoftHat) | bitOf(Voice::OpenHat) |
                                bitOf(Voice::Ride) | bitOf(Voice::SoftRide) | bitOf(Voice::Crash);
  for (const unsigned family : {kSkins, kCymbals}) {
    if ((family & bitOf(voice)) != 0) {
      return family;
    }
  }
  return bitOf(voice);
}

Voice VoiceSorter::sort(const Hit& hit) {
  bool soft = false;
  if (hit.drum == Drum::Snare) {
    snarePeak_ = std::max<double>(snarePeak_ * kPeakDecayPerHit, hit.velocity);
    soft = hit.velocity < kGhostShareOfPeak * snarePeak_;
  } else if (hit.drum == Drum::HatClosed) {
    soft = softerThanUsual(hatMean_, hit.velocity);
  } else if (hit.drum == Drum::Ride) {
    soft = softerThanUsual(rideMean_, hit.velocity);
  }
  return voiceOf(hit.drum, soft);
}

} // namespace sideman::follow
