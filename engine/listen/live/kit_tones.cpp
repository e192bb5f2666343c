#include "listen/live/kit_tones.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace sideman::listen {
namespace {

constexpr int kBandsPerTone = kBands / SoundCheck::kToneBands;
constexpr float kToneRange = 60; ///< Decibels from a tone of 0 to one of 1, which is the whole stroke.
constexpr float kFaintestLevel = -200;
constexpr float kHighestLevel = 60;
constexpr float kSameStrokes = 18; ///< Decibels. The strokes of a check are nearer in level than this.
constexpr float kPlayingBelowCheck = 10; ///< Decibels. A drummer may play so much softer than in the check.
constexpr float kSameTone = 5; ///< Decibels of difference, at which a likeness counts for 1/e.
constexpr float kLeastDoubt = 0.15F; ///< The network must give a family this chance before a tone counts.
constexpr float kRuledOut = 0.05F; ///< No tone names a drum to which the network gives less.
constexpr float kHeardToo =
    0.4F; ///< With this chance a drum was struck as well, and its tone hides the other's.

/// Drums that are taken for each other, and the tone bands that tell them apart.
struct ToneFamily {
  int firstSource;
  int endSource;
  int firstBand;
  int endBand;
};
constexpr ToneFamily kSkinTones{KickSource, HatSource, 0, 16}; ///< Up to 3.3 kHz, below most of a cymbal.
constexpr ToneFamily kCymbalTones{HatSource, SticksSource, 4, SoundCheck::kToneBands};

float decibelsOfPower(float power) {
  return std::max(kFaintestLevel, 10 * std::log10(power + std::numeric_limits<float>::min()));
}

/// In decibels: the deviation of the difference, so that loudness does not count.
float toneGap(const SoundCheck::Piece& one, const SoundCheck::Piece& other, const ToneFamily& family) {
  float sum = 0;
  float squares = 0;
  for (int band = family.firstBand; band < family.endBand; ++band) {
    const float gap = one.tone[band] - other.tone[band];
    sum += gap;
    squares += gap * gap;
  }
  const auto count = static_cast<float>(family.endBand - family.firstBand);
  return kToneRange * std::sqrt(std::max(0.0F, squares / count - sum * sum / (count * count)));
}

/// Returns the chance of the family's likeliest source.
float adaptFamily(Outputs& outputs, const SoundCheck::Piece& stroke, const SoundCheck& check,
                  const ToneFamily& family) {
  float* const chances = &outputs[ChanceOutput];
  const auto likeliest = std::max_element(chances + family.firstSource, chances + family.endSource) - chances;
  const float total = std::accumulate(chances + family.firstSource, chances + family.endSource, 0.0F);
  std::pair<float, Drum> nearest{std::numeric_limits<float>::infinity(), Drum::Other};
  std::array<bool, kSources> checked{};
  for (const Drum drum : kDrums) {
    const int source = sourceOf(drum).value_or(SticksSource);
    if (check.pieces[indexOf(drum)].strokes > 0 && source >= family.firstSource &&
        source < family.endSource) {
      nearest = std::min(nearest, {toneGap(stroke, check.pieces[indexOf(drum)], family), drum});
      checked[source] = true;
    }
  }
  // A drum that was left out of the check may be more alike than any that is in it.
  if (total < kLeastDoubt || !checked[likeliest]) {
    return chances[likeliest];
  }
  const auto [gap, drum] = nearest;
  const float likeness = std::exp(-gap * gap / (kSameTone * kSameTone));
  const int named = *sourceOf(drum);
  const auto move = [&](std::ptrdiff_t from, float chance) {
    chances[from] -= likeness * chance;
    chances[named] += likeness * chance;
  };
  if (named == likeliest) {
    for (int source = family.firstSource; source < family.endSource; ++source) {
      if (source != named && checked[source]) {
        move(source, std::min(chances[source], 1 - chances[named]));
      }
    }
  } else if (chances[named] >= kRuledOut && chances[named] < kHeardToo) {
    for (const int run : {AgeOutput, VelocityOutput}) {
      outputs[run + named] = chances[named] < kLeastDoubt ? outputs[run + likeliest] : outputs[run + named];
    }
    move(likeliest, chances[likeliest]);
  }
  if (isTom(drum)) {
    outputs[TomPitchOutput] = drum == Drum::TomLow ? 0 : (drum == Drum::TomMid ? 0.5F : 1);
  }
  return std::max(chances[likeliest], chances[named]);
}

} // namespace

SoundCheck::Piece pieceOf(std::span<const float, kBands> added) noexcept {
  SoundCheck::Piece piece{1, decibelsOfPower(std::accumulate(added.begin(), added.end(), 0.0F))};
  for (int band = 0; band < SoundCheck::kToneBands; ++band) {
    const auto part = added.subspan(static_cast<std::size_t>(band) * kBandsPerTone, kBandsPerTone);
    const float level = decibelsOfPower(std::accumulate(part.begin(), part.end(), 0.0F));
    piece.tone[band] = std::clamp(1 + (level - piece.level) / kToneRange, 0.0F, 1.0F);
  }
  return piece;
}

bool addStroke(SoundCheck::Piece& piece, const SoundCheck::Piece& stroke) noexcept {
  if (piece.strokes == 0 || stroke.level > piece.level + kSameStrokes) {
    piece = stroke;
    return true;
  }
  if (stroke.level < piece.level - kSameStrokes) {
    return false;
  }
  const float share = 1 / static_cast<float>(++piece.strokes);
  piece.level = std::lerp(piece.level, stroke.level, share);
  for (std::size_t band = 0; band < piece.tone.size(); ++band) {
    piece.tone[band] = std::lerp(piece.tone[band], stroke.tone[band], share);
  }
  return true;
}

SoundCheck mended(SoundCheck check) noexcept {
  for (SoundCheck::Piece& piece : check.pieces) {
    const bool sound = piece.strokes > 0 && piece.level >= kFaintestLevel && piece.level <= kHighestLevel &&
                       std::ranges::all_of(piece.tone, [](float tone) { return tone >= 0 && tone <= 1; });
    piece = sound ? piece : SoundCheck::Piece{};
  }
  return check;
}

float leastLoudOf(const SoundCheck& check) noexcept {
  float power = 0;
  for (const SoundCheck::Piece& piece : check.pieces) {
    if (piece.strokes > 0) {
      power = std::max(power, std::pow(10.0F, (piece.level - kPlayingBelowCheck) / 10));
    }
  }
  return power;
}

void adapt(Outputs& outputs, const SoundCheck::Piece& stroke, const SoundCheck& check) noexcept {
  // Under a drum, a cymbal's own tone cannot be heard.
  if (adaptFamily(outputs, stroke, check, kSkinTones) < kLeastDoubt) {
    adaptFamily(outputs, stroke, check, kCymbalTones);
  }
}

} // namespace sideman::listen
