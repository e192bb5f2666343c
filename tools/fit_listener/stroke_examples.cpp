#include "examples.hpp"

#include "listen/live/stroke_network.hpp"

#include <algorithm>
#include <numeric>

namespace sideman::fit {
namespace {

using namespace listen;

constexpr int kLiveExcerpt = 480; ///< Frames.
constexpr Seconds kCentreToEnd = 20_ms;
constexpr Seconds kInDoubt = 6_ms; ///< Just outside the ages that count, a chance may be anything.
constexpr std::array<float, kSources> kSourceWeights{1, 1.2F, 1, 1, 0.9F, 0.8F, 0.8F};
constexpr float kNoDrummerWeight = 4; ///< A stroke that is heard with no drummer may start the band.
constexpr int kFirstStrokeFrames = 100;
constexpr float kFirstStrokeWeight = 2.5F; ///< They are few, the hardest to name, and they place the bar.
constexpr float kAgeWeight = 2.5F;
constexpr float kVelocityWeight = 0.5F;
constexpr float kKindWeight = 0.2F;

using Frames = std::vector<LivePowers>;

float totalOf(const LivePowers& powers) {
  return std::accumulate(powers.begin(), powers.begin() + kBands, 0.0F);
}

const Frames& whiteNoise() {
  static const Frames frames = [] {
    Dice dice{3};
    const Sound sound = noise(samplesIn(41), dice);
    LiveSpectrum spectrum{kRate};
    Frames all;
    for (int end = kRate; end < std::ssize(sound); end += kRate / kFramesPerSecond) {
      all.push_back(spectrum.measure(sound, end));
    }
    return all;
  }();
  return frames;
}

/// Gains on power: a microphone's colour, its loss of bass and treble, and the room's peaks and dips.
LivePowers microphoneResponse(Dice& dice) {
  LivePowers gains = randomTone(dice.oneOf({2, 4, 7}), dice);
  const double low = dice.chance(0.4) ? dice.scaleBetween(35, 220) : 1;
  const double slope = dice.oneOf({2, 4, 4, 8});
  const double high = dice.chance(0.12) ? dice.scaleBetween(3800, 16000) : 1e6;
  const double jagged = dice.between(0, 2.5);
  for (int band = 0; band < kLiveBands; ++band) {
    const double hertz = centreOfLiveBand(band);
    // A window lets a little of each band into the next, so the fall below the corner is bounded.
    const double bass = std::max(3e-3, 1 / (1 + std::pow(low / hertz, slope)));
    gains[band] *= gains[band] * bass / (1 + std::pow(hertz / high, 4)) *
                   std::pow(10, dice.normal(hertz < 1000 ? jagged : jagged / 2) / 10);
  }
  return gains;
}

/// Gains on power: a low sample rate leaves nothing above its half, not even noise.
LivePowers lowSampleRate(Dice& dice) {
  const int halfTheRate = dice.oneOf({4000, 5500, 8000, 8000, 11000, 11000, 12000, 16000});
  const double top = halfTheRate * dice.between(0.85, 1);
  LivePowers gains{};
  for (int band = 0; band < kLiveBands; ++band) {
    gains[band] = 1 / (1 + std::pow(centreOfLiveBand(band) / top, 80));
  }
  return gains;
}

/// The kit and the rest, each at its own gain on amplitude. What an echo canceller leaves of the rest comes
/// and goes.
Frames mixOf(const Clip& clip, int first, float kit, float rest, bool cancelled, Dice& dice) {
  const LivePowers kitTone = randomTone(3, dice);
  LivePowers restTone = randomTone(7, dice);
  LivePowers leak{};
  leak.fill(1);
  LivePowers nextLeak = leak;
  for (float& gain : restTone) {
    gain *= rest * (cancelled ? gainBetween(dice, -4, 4) : 1);
  }
  Frames mix(kLiveExcerpt);
  for (int index = 0; index < kLiveExcerpt; ++index) {
    if (cancelled && dice.chance(0.04)) {
      nextLeak = randomTone(7, dice);
    }
    const ClipFrame frame = clip.frame(first + index);
    for (int band = 0; band < kLiveBands; ++band) {
      leak[band] += 0.25F * (nextLeak[band] - leak[band]);
      const float one = kit * kitTone[band];
      const float other = leak[band] * restTone[band];
      const float apart = one * one * frame.drums[band] + other * other * frame.band[band];
      mix[index][band] = std::max(0.01F * apart, apart + 2 * one * other * frame.cross[band]);
    }
  }
  return mix;
}

float loudestOf(const Frames& frames) {
  float loudest = 1e-20F;
  for (const LivePowers& frame : frames) {
    loudest = std::max(loudest, totalOf(frame));
  }
  return loudest;
}

void applyGains(Frames& frames, const LivePowers& gains) {
  for (LivePowers& frame : frames) {
    for (int band = 0; band < kLiveBands; ++band) {
      frame[band] *= gains[band];
    }
  }
}

/// From white hiss to rumble, with `power` in all.
void addNoise(Frames& frames, float power, Dice& dice) {
  LivePowers colour = randomTone(5, dice);
  const double tilt = dice.oneOf({0.0, 0.0, 1.0, 1.7});
  float total = 0;
  for (int band = 0; band < kLiveBands; ++band) {
    colour[band] *= colour[band] * std::pow(centreOfLiveBand(band), -tilt);
    total += band < kBands ? colour[band] * whiteNoise().front()[band] : 0;
  }
  auto white = whiteNoise().begin() + dice.below(std::ssize(whiteNoise()) - kLiveExcerpt);
  for (LivePowers& frame : frames) {
    for (int band = 0; band < kLiveBands; ++band) {
      frame[band] += power / total * colour[band] * (*white)[band];
    }
    ++white;
  }
}

/// A sound card's automatic gain: it ducks quickly, and creeps up again.
void rideGain(Frames& frames, Dice& dice) {
  const float threshold = loudestOf(frames) * dice.scaleBetween(0.002, 0.2);
  const float attack = dice.scaleBetween(0.1, 1);
  const float release = dice.scaleBetween(0.005, 0.15);
  const float slope = dice.between(0.5, 1);
  float envelope = threshold;
  for (LivePowers& frame : frames) {
    const float power = totalOf(frame);
    envelope += (power > envelope ? attack : release) * (power - envelope);
    const float gain = std::pow(std::max(1.0F, envelope / threshold), -slope);
    for (float& value : frame) {
      value *= gain;
    }
  }
}

void markKind(Example& example, int frame, Drum drum) {
  const auto mark = [&](LiveOutput output, double target) {
    example.target(output, frame) = target;
    example.weight(output, frame) = kKindWeight;
  };
  if (drum == Drum::Snare || drum == Drum::SideStick) {
    mark(SideStickOutput, drum == Drum::SideStick ? 1 : 0);
  } else if (isHat(drum)) {
    mark(OpenHatOutput, drum == Drum::HatOpen ? 1 : 0);
    mark(PedalOutput, drum == Drum::HatPedal ? 1 : 0);
  } else if (isTom(drum)) {
    mark(TomPitchOutput, drum == Drum::TomLow ? 0.1 : (drum == Drum::TomMid ? 0.5 : 0.9));
  }
}

/// The strokes are in order, and where two of one source are close the first is the one to report.
void markLiveStroke(Example& example, const ClipStroke& stroke, int first) {
  const std::optional<Source> source = stroke.sticks ? SticksSource : sourceOf(stroke.hit.drum);
  const int near = frameAt(stroke.hit.time) - first;
  for (int frame = std::max(0, near - 3); source && frame < std::min(kLiveExcerpt, near + 4); ++frame) {
    const Seconds age = timeOfFrame(first + frame) + kCentreToEnd - stroke.hit.time;
    const int chance = ChanceOutput + static_cast<int>(*source);
    if (age < kYoungestStroke - kInDoubt || age > kOldestStroke + kInDoubt ||
        example.target(chance, frame) > 0) {
      continue;
    }
    const bool counts = age >= kYoungestStroke && age <= kOldestStroke;
    example.target(chance, frame) = counts ? 1 : 0;
    example.weight(chance, frame) = counts ? kSourceWeights[*source] : 0;
    example.target(AgeOutput + chance, frame) = std::min(age / kFullAge, 1.0);
    example.weight(AgeOutput + chance, frame) = kAgeWeight * kSourceWeights[*source];
    if (counts) {
      example.target(VelocityOutput + chance, frame) = stroke.hit.velocity / 127.0;
      example.weight(VelocityOutput + chance, frame) = kVelocityWeight;
      markKind(example, frame, stroke.hit.drum);
    }
  }
}

void stressFirstStrokes(Example& example, const Clip& clip) {
  const auto first =
      std::ranges::min_element(clip.strokes, {}, [](const ClipStroke& one) { return one.hit.time; });
  if (first == clip.strokes.end() || first->hit.time < 0_s) {
    return;
  }
  const int from = std::max(0, frameAt(first->hit.time) - 3);
  for (int frame = from; frame < std::min(kLiveExcerpt, from + kFirstStrokeFrames); ++frame) {
    for (float& weight : example.weight.column(frame).first(kSources)) {
      weight *= kFirstStrokeWeight;
    }
  }
}

} // namespace

Example strokeExample(const Clip& clip, Dice& dice) {
  const bool noDrums = dice.chance(0.18);
  const int first = dice.chance(noDrums ? 0.7 : 0.5) ? 0 : dice.below(kClipFrames - kLiveExcerpt);
  const bool alone = !noDrums && dice.chance(0.3);
  const float rest = alone ? 0 : signedGainBetween(dice, -24, 2);
  const LivePowers response = microphoneResponse(dice);
  Frames mix = mixOf(clip, first, noDrums ? 0 : 1, rest, !alone && dice.chance(0.25), dice);
  applyGains(mix, response);
  if (dice.chance(0.85)) {
    addNoise(mix, loudestOf(mix) * dice.scaleBetween(1e-8, noDrums ? 1e-1 : 1e-3), dice);
  }
  if (dice.chance(0.18)) {
    applyGains(mix, lowSampleRate(dice));
  }
  if (dice.chance(0.2)) {
    rideGain(mix, dice);
  }
  // What has been heard before: nothing, more of the same, or a drummer who has now stopped.
  Frames before = noDrums && dice.chance(0.4) ? mixOf(clip, first, 1, rest, false, dice) : mix;
  LivePowers level{};
  level.fill(dice.scaleBetween(noDrums ? 1e-7 : 2e-6, 0.2) / loudestOf(before));
  applyGains(mix, level);
  LiveFeatures features;
  if (dice.chance(first == 0 ? 0.35 : 0.75)) {
    const float gain = level.front() * dice.scaleBetween(0.4, 6);
    LivePowers peaks{};
    for (const LivePowers& frame : before) {
      for (int band = 0; band < kLiveBands; ++band) {
        peaks[band] = std::max(peaks[band], gain * frame[band]);
      }
    }
    features.assumePeaks(peaks, gain * loudestOf(before));
  }

  Example example{Matrix(kStrokeNetwork.inputs, kLiveExcerpt), Matrix(LiveOutputs, kLiveExcerpt),
                  Matrix(LiveOutputs, kLiveExcerpt)};
  for (int frame = 0; frame < kLiveExcerpt; ++frame) {
    features.next(mix[frame], example.input.column(frame));
    std::ranges::transform(kSourceWeights, example.weight.column(frame).begin(),
                           [&](float weight) { return noDrums ? kNoDrummerWeight * weight : weight; });
  }
  for (const ClipStroke& stroke : clip.strokes) {
    if (!noDrums) {
      markLiveStroke(example, stroke, first);
    }
  }
  if (first == 0 && !noDrums) {
    stressFirstStrokes(example, clip);
  }
  return example;
}

} // namespace sideman::fit
