#include "clip.hpp"

#include "studio.hpp"

#include <algorithm>
#include <bit>
#include <fstream>

namespace sideman::fit {
namespace {

using namespace listen;

constexpr Seconds kClipLength{static_cast<double>(kClipFrames) / kFramesPerSecond};
constexpr std::size_t kValuesPerFrame = sizeof(ClipFrame) / sizeof(float);
using FrameValues = std::array<float, kValuesPerFrame>;

constexpr double kFillChance = 0.55; ///< Toms are too rare in grooves to be learnt from those alone.
constexpr double kFewerCymbalsChance = 0.45; ///< Or else a cymbal is guessed under every drum.
constexpr double kSoundCheckChance = 0.09;
constexpr double kCountInChance = 0.12;
constexpr double kPickupChance = 0.3; ///< Or else a kick is guessed under whatever breaks a silence.
constexpr double kDistantChance = 0.55;
constexpr double kTalkChance = 0.25;

/// A few strokes on one drum, or clicks of the sticks, and then on another.
void trySingleDrums(Score& score, Dice& dice) {
  score.drums.strokes.clear();
  for (Beats at = score.opening + Beats{dice.between(0, 2)}; score.timeOf(at) < kClipLength;) {
    const Drum drum = dice.pick(kDrums);
    const Beats apart = score.drums.tempo.beatsIn(Seconds{dice.scaleBetween(0.15, 0.9)});
    for (int strokes = 1 + dice.below(5); strokes > 0; --strokes, at += apart) {
      if (drum == Drum::Other) {
        score.clicks.push_back(at);
      } else {
        score.drums.strokes.push_back({at, drum, 65 + dice.below(60)});
      }
    }
  }
}

/// The drummer comes in after a silence, with a fill or from any place in the bar.
void enterWithPickup(Score& score, Dice& dice) {
  const Beats entry = dice.chance(0.6) ? addFill(score.drums, 2.5_s, dice) : Beats{(1 + dice.below(7)) / 2.0};
  std::erase_if(score.drums.strokes, [&](const Stroke& stroke) { return stroke.at < entry - Beats{0.1}; });
  score.opening = entry - Beats{dice.scaleBetween(0.02, 2)};
}

Score scoreOfClip(const std::vector<DrumPart>& takes, Dice& dice) {
  Score score = makeScore(takes, kClipLength, dice);
  if (dice.chance(kFillChance)) {
    addFill(score.drums, kClipLength, dice);
  }
  const double percussion = dice.chance(0.1) ? dice.oneOf({0.5, 1.0, 2.0}) : 0;
  for (double at = 1; percussion > 0 && at < score.drums.bars * score.drums.beatsPerBar; at += percussion) {
    score.drums.strokes.push_back({Beats{at + dice.normal(0.015)}, Drum::Other, 70 + dice.below(40)});
  }
  if (dice.chance(kFewerCymbalsChance)) {
    const double dropped = dice.oneOf({0.4, 0.7, 1.0, 1.0});
    std::erase_if(score.drums.strokes, [&](const Stroke& stroke) {
      return (isHat(stroke.drum) || stroke.drum == Drum::Ride) && dice.chance(dropped);
    });
  }
  if (dice.chance(kSoundCheckChance)) {
    trySingleDrums(score, dice);
  } else if (dice.chance(kCountInChance)) {
    score.opening = Beats{-4 - dice.between(0.02, 1.5)};
    score.clicks = {-4_beats, -3_beats, -2_beats, -1_beats};
  } else if (dice.chance(kPickupChance)) {
    enterWithPickup(score, dice);
  }
  std::ranges::stable_sort(score.drums.strokes, {}, &Stroke::at);
  return score;
}

template <typename T>
void writeValues(std::ostream& file, std::span<const T> values) {
  file.write(reinterpret_cast<const char*>(values.data()), static_cast<std::streamsize>(values.size_bytes()));
}

template <typename T>
bool readValues(std::istream& file, std::span<T> values) {
  return !file.read(reinterpret_cast<char*>(values.data()), static_cast<std::streamsize>(values.size_bytes()))
              .fail();
}

} // namespace

ClipFrame Clip::frame(int index) const {
  FrameValues values{};
  const std::uint16_t* halves = &spectra[index * kValuesPerFrame];
  for (std::size_t at = 0; at < values.size(); ++at) {
    values[at] = std::bit_cast<float>(std::uint32_t{halves[at]} << 16U);
  }
  return std::bit_cast<ClipFrame>(values);
}

Clip makeClip(const std::vector<DrumPart>& takes, const SampleBank& bank, Dice& dice) {
  const Score score = scoreOfClip(takes, dice);
  Clip clip{dice.chance(kDistantChance)};
  Sound drums = playDrums(score, kClipLength, bank, dice);
  (clip.distant ? hearFromAfar : mixInStudio)(drums, dice);
  Sound band = dice.chance(kTalkChance) ? recordTalk(kClipLength, bank, dice)
                                        : recordBand(score, kClipLength, bank, dice);
  scale(drums, 1 / std::sqrt(powerOf(drums)));
  scale(band, 1 / std::sqrt(powerOf(band)));
  Sound both = drums;
  add(both, band, 1);

  LiveSpectrum spectrum{kRate};
  for (int index = 0; index < kClipFrames; ++index) {
    const int end = index * kRate / kFramesPerSecond + spectrum.windowSize() / 2;
    ClipFrame frame{spectrum.measure(drums, end), spectrum.measure(band, end), spectrum.measure(both, end)};
    for (int at = 0; at < kLiveBands; ++at) {
      frame.cross[at] = (frame.cross[at] - frame.drums[at] - frame.band[at]) / 2;
    }
    for (const float value : std::bit_cast<FrameValues>(frame)) {
      clip.spectra.push_back((std::bit_cast<std::uint32_t>(value) + 0x8000U) >> 16U);
    }
  }
  for (const Stroke& stroke : score.drums.strokes) {
    clip.strokes.push_back({{score.timeOf(stroke.at), stroke.drum, stroke.velocity}});
  }
  for (const Beats click : score.clicks) {
    clip.strokes.push_back({{score.timeOf(click), Drum::Other, kClickVelocity}, true});
  }
  return clip;
}

void appendClip(std::ostream& file, const Clip& clip) {
  writeValues<std::size_t>(file, std::array<std::size_t, 2>{clip.distant ? 1U : 0U, clip.strokes.size()});
  writeValues<ClipStroke>(file, clip.strokes);
  writeValues<std::uint16_t>(file, clip.spectra);
}

std::vector<Clip> readClips(const std::filesystem::path& file) {
  constexpr std::size_t kMostStrokes = 10000;
  std::ifstream stream{file, std::ios::binary};
  std::vector<Clip> clips;
  for (std::array<std::size_t, 2> head{}; readValues<std::size_t>(stream, head);) {
    Clip& clip = clips.emplace_back(Clip{head[0] == 1});
    clip.strokes.resize(std::min(head[1], kMostStrokes));
    clip.spectra.resize(kClipFrames * kValuesPerFrame);
    if (head[0] > 1 || head[1] > kMostStrokes || !readValues<ClipStroke>(stream, clip.strokes) ||
        !readValues<std::uint16_t>(stream, clip.spectra)) {
      throw Error(file, "clip " + std::to_string(clips.size()) + " is damaged; record them again");
    }
  }
  if (clips.empty()) {
    throw Error(file, "holds no clips");
  }
  return clips;
}

LivePowers randomTone(double reachDb, Dice& dice) {
  std::array<double, kBands> decibels{};
  for (int ripple = 1; ripple <= 5; ++ripple) {
    const double depth = dice.within(reachDb) / ripple;
    const double phase = dice.between(0, 6.3);
    for (int band = 0; band < kBands; ++band) {
      decibels[band] += depth * std::cos(phase + 3.1 * ripple * band / kBands);
    }
  }
  static const auto nearest = [] {
    std::array<int, kLiveBands> bands{};
    for (int band = 0; band < kLiveBands; ++band) {
      bands[band] = std::min(kBands - 1, bandAt(centreOfLiveBand(band) - 1));
    }
    return bands;
  }();
  LivePowers gains{};
  std::ranges::transform(nearest, gains.begin(), [&](int band) { return std::pow(10, decibels[band] / 20); });
  return gains;
}

} // namespace sideman::fit
