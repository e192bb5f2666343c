#include "examples.hpp"

#include "listen/strokes/drum_network.hpp"

#include <algorithm>
#include <numeric>

namespace sideman::fit {
namespace {

using namespace listen;

constexpr int kExcerptFrames = 384;
constexpr int kOpeningFrames = 60; ///< So many more chances for the excerpt that starts from silence.
constexpr double kStrokeWidth = 1.1; ///< The deviation of a target's bump, in frames.
constexpr std::array<float, kStrokeRows> kStrokeWeights{1, 1, 0.8F, 1.2F, 0.4F, 0.4F, 0.2F, 0.2F};
constexpr float kMaskWeight = 0.45F;

void markStroke(Matrix& strokes, Drum drum, double frame) {
  const auto mark = [&](bool sounds, StrokeRow row) {
    const int nearest = static_cast<int>(std::lround(frame));
    for (int at = std::max(0, nearest - 3); sounds && at < std::min(strokes.columns(), nearest + 4); ++at) {
      const double distance = (at - frame) / kStrokeWidth;
      strokes(row, at) = std::max(strokes(row, at), static_cast<float>(std::exp(-distance * distance / 2)));
    }
  };
  mark(drum == Drum::Kick, KickRow);
  mark(drum == Drum::Snare || drum == Drum::SideStick, SnareRow);
  mark(isHat(drum), HatRow);
  mark(isTom(drum), TomRow);
  mark(drum == Drum::Ride, RideRow);
  mark(drum == Drum::Crash, CrashRow);
  mark(drum == Drum::HatOpen, OpenHatRow);
  mark(drum == Drum::SideStick, SideStickRow);
}

/// The mask counts where the energy is, but less than in proportion, so that cymbals are learnt too.
void weighMask(Example& example, const Matrix& mix, float importance) {
  Matrix roots = mix;
  std::ranges::transform(mix.values(), roots.values().begin(), [](float power) { return std::sqrt(power); });
  const double total = std::accumulate(roots.values().begin(), roots.values().end(), 0.0);
  const auto gain = static_cast<float>(importance * mix.columns() / total);
  for (int frame = 0; frame < mix.columns(); ++frame) {
    std::ranges::copy(kStrokeWeights, example.weight.column(frame).begin());
    for (int band = 0; band < kBands; ++band) {
      example.weight(kStrokeRows + band, frame) = gain * roots(band, frame);
    }
  }
}

} // namespace

Example drumExample(const Clip& clip, Dice& dice) {
  const int frames = kClipFrames;
  const bool noDrums = dice.chance(0.04);
  const bool alone = !noDrums && dice.chance(0.3);
  const float balance = alone ? 0 : signedGainBetween(dice, -4, 10);
  const auto drumTone = randomTone(5, dice);
  const auto bandTone = randomTone(6, dice);
  auto hiss = randomTone(8, dice);
  const float hissLevel = gainBetween(dice, -100, -55);
  const int top = dice.chance(0.12) ? bandAt(dice.scaleBetween(4000, 16000)) : kBands;

  Example example{{}, Matrix(kDrumNetwork.outputs, frames), Matrix(kDrumNetwork.outputs, frames)};
  Matrix mix(kBands, frames);
  for (int frame = 0; frame < frames; ++frame) {
    const ClipFrame powers = clip.frame(frame);
    for (int band = 0; band < top; ++band) {
      const float one = noDrums ? 0 : drumTone[band];
      const float other = balance * bandTone[band];
      const float drums = one * one * powers.drums[band];
      const float cross = one * other * powers.cross[band];
      const float floor = hissLevel * hissLevel * hiss[band] * hiss[band] * dice.between(0.3, 1.7);
      mix(band, frame) = std::max(0.0F, drums + 2 * cross + other * other * powers.band[band]) + floor;
      example.target(kStrokeRows + band, frame) = std::clamp((drums + cross) / mix(band, frame), 0.0F, 1.0F);
    }
  }
  for (const ClipStroke& stroke : clip.strokes) {
    if (!noDrums) {
      markStroke(example.target, stroke.hit.drum, stroke.hit.time.value * kFramesPerSecond);
    }
  }
  example.input = drumFeatures(mix, loudPower(mix) * dice.scaleBetween(0.4, 6));
  weighMask(example, mix, alone ? kMaskWeight / 4 : kMaskWeight);
  const int first = std::max(0, dice.below(frames - kExcerptFrames + kOpeningFrames) - kOpeningFrames);
  const auto excerpt = [&](const Matrix& matrix) {
    Matrix part(matrix.rows(), kExcerptFrames);
    std::copy_n(matrix.column(first).data(), part.values().size(), part.values().begin());
    return part;
  };
  return {excerpt(example.input), excerpt(example.target), excerpt(example.weight)};
}

} // namespace sideman::fit
