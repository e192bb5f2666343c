#include "studio.hpp"

#include <algorithm>
#include <complex>
#include <numbers>
#include <optional>

namespace sideman::fit {
namespace {

constexpr double kPercussionistChance = 0.16;
constexpr double kRodsChance = 0.08;
constexpr double kBrushesChance = 0.13;
constexpr double kCloseMicrophoneChance = 0.07;

enum class Beater : std::uint8_t { Stick, Rods, Brush };

/// How far a drum may stray from its samples.
struct Latitude {
  double quietestDb;
  double loudestDb;
  double semitones;
  double lowHertz; ///< The range that is equalised.
  double highHertz;
  double shortestDecay;
};

Latitude latitudeOf(Drum drum) {
  if (isTom(drum)) {
    return {-15, 2, 3, 70, 8000, 0.08};
  }
  switch (drum) {
  case Drum::Kick:
    return {-11, 5, 4, 40, 6000, 0.025};
  case Drum::Snare:
    return {-5, 3, 4, 130, 12000, 0.035};
  case Drum::SideStick:
    return {-14, -3, 4, 250, 10000, 0.02};
  case Drum::HatClosed:
  case Drum::HatPedal:
    return {-27, -7, 3.5, 300, 15000, 0.025};
  case Drum::HatOpen:
    return {-23, -6, 3.5, 300, 15000, 0.07};
  case Drum::Crash:
    return {-20, -7, 3, 300, 15000, 0.4};
  default:
    return {-27, -10, 3, 300, 15000, 0.25};
  }
}

/// A struck head: a few modes that fall in pitch as they die away.
Sound membrane(double hertz, double seconds, Dice& dice) {
  Sound sound(samplesIn(std::min(0.6, 6 * seconds)));
  const double bend = dice.between(0, hertz < 120 ? 1.5 : 0.2);
  const double settle = std::exp(-1 / (dice.scaleBetween(0.008, 0.05) * kRate));
  for (const double ratio : {1.0, 1.59, 2.14, 2.65}) {
    const double turn = 2 * std::numbers::pi * hertz * ratio * dice.between(0.93, 1.07) / kRate;
    const double fade = std::exp(-1 / (seconds * dice.scaleBetween(0.5, 1.2) * kRate));
    double across = ratio == 1 ? 1 : gainBetween(dice, -24, -4) / ratio;
    double up = 0;
    double sharp = bend;
    for (float& sample : sound) {
      const double step = turn * (1 + sharp);
      across = (across - step * up) * fade;
      up = (up + step * across) * fade;
      sharp *= settle;
      sample += static_cast<float>(up);
    }
  }
  return sound;
}

Sound wires(Dice& dice) {
  Sound sound = noise(samplesIn(0.4), dice);
  const Filter low = Filter::highPass(dice.scaleBetween(400, 2500));
  filter(sound, low, Filter::lowPass(dice.scaleBetween(3500, 13000)));
  decay(sound, 0, dice.scaleBetween(0.025, 0.09));
  return sound;
}

/// A hard beater's tick on the head, or the crack of a stick.
Sound beaterTick(Dice& dice) {
  Sound sound = noise(samplesIn(0.2), dice);
  const Filter low = Filter::highPass(dice.scaleBetween(1200, 5000));
  filter(sound, low, Filter::lowPass(dice.scaleBetween(5000, 16000), 0.5));
  decay(sound, 0, dice.scaleBetween(0.002, 0.025));
  return sound;
}

/// Lowers a cymbal's ping against its wash.
void softenAttack(Sound& sound, Dice& dice) {
  const int length = std::min(static_cast<int>(sound.size()), samplesIn(dice.between(0.03, 0.2)));
  const float first = dice.between(0.3, 0.7);
  for (int at = 0; at < length; ++at) {
    sound[at] *= std::lerp(first, 1.0F, static_cast<float>(at) / static_cast<float>(length));
  }
}

/// Rods and brushes are many thin sticks, which land one after another and move the head less.
Sound struckWith(Beater beater, const Sound& stroke, Dice& dice) {
  const bool brush = beater == Beater::Brush;
  const double spread = brush ? dice.scaleBetween(0.004, 0.018) : dice.scaleBetween(0.001, 0.004);
  Sound sound = stroke;
  for (int strands = brush ? 12 : 4; strands > 0; --strands) {
    const double late = dice.share();
    add(sound, stroke, dice.between(-0.6, 1) * (1 - late / 2), samplesIn(late * spread));
  }
  filter(sound, Filter::bell(200, 0.5, dice.between(brush ? -10 : -5, 0)));
  Sound rustle = noise(samplesIn(0.25), dice);
  const Filter low = Filter::highPass(dice.scaleBetween(700, 3000));
  filter(rustle, low, Filter::lowPass(dice.scaleBetween(5000, 14000)));
  decay(rustle, spread, brush ? dice.scaleBetween(0.01, 0.04) : 0.003);
  add(sound, rustle, gainBetween(dice, -18, -5) * std::sqrt(powerOf(sound, 0.05) / powerOf(rustle, 0.05)));
  return sound;
}

/// Two wooden bars: a tick, and the bending modes of each.
Sound clickedSticks(Dice& dice) {
  Sound sound = noise(samplesIn(0.15), dice);
  decay(sound, 0, dice.scaleBetween(0.0004, 0.003));
  sound.resize(samplesIn(0.15));
  const double lowest = dice.scaleBetween(330, 560);
  const double strongest = dice.scaleBetween(1600, 4500);
  const double ring = dice.scaleBetween(0.004, 0.02);
  for (const double stick : {1.0, dice.between(0.9, 1.1)}) {
    for (const double ratio : {1.0, 2.76, 5.4, 8.93, 13.3, 18.6}) {
      const double hertz = lowest * stick * ratio * dice.between(0.95, 1.05);
      const double away = std::log2(hertz / strongest);
      const double fade = std::exp(-std::sqrt(hertz / 2500) / (ring * kRate));
      const std::complex<double> turn = std::polar(fade, 2 * std::numbers::pi * hertz / kRate);
      std::complex<double> mode = gainBetween(dice, -12, 0) / (1 + 2 * away * away);
      for (float& sample : sound) {
        sample += static_cast<float>((mode *= turn).imag());
      }
    }
  }
  filter(sound, Filter::highPass(dice.scaleBetween(300, 1000)), Filter::lowPass(12000));
  scale(sound, 1 / std::sqrt(powerOf(sound, 0.05)));
  return sound;
}

/// One drum of one recording: samples retuned, layered, damped and equalised.
class KitPiece {
public:
  KitPiece(Drum drum, Beater beater, const SampleBank& bank, Dice& dice)
      : drum_(drum), beater_(beater), latitude_(latitudeOf(drum)), seed_(dice.below(1 << 23)) {
    const bool cymbal = isHat(drum) || drum == Drum::Ride || drum == Drum::Crash;
    const Drum source = drum == Drum::HatClosed && dice.chance(0.15) ? Drum::HatOpen : drum;
    loose_ = source != drum;
    first_ = &dice.pick(dice.pick(bank.drums[indexOf(source)]));
    second_ = dice.chance(0.4) ? &dice.pick(dice.pick(bank.drums[indexOf(source)])) : nullptr;
    speed_ = std::exp2(dice.within(latitude_.semitones) / 12);
    curve_ = dice.between(1.0, cymbal ? 1.6 : 2.2);
  }

  void strike(Sound& into, int velocity, Playing how, Dice& dice) {
    const int layer = std::clamp((velocity - 25 + static_cast<int>(dice.within(14))) / 28, 0, 3);
    if (layers_[layer].empty()) {
      layers_[layer] = shaped(layer);
    }
    how.speed = speed_ * (1 + dice.normal(0.006));
    how.gain *= std::pow(static_cast<float>(velocity) / 110, curve_) * gainBetween(dice, -1, 1);
    play(into, layers_[layer], how);
    // No two strokes land on one spot: a faint early copy gives each attack its own colour.
    how.start += 2 + dice.below(40);
    how.gain *= dice.within(0.4);
    how.hold = std::min(how.hold, samplesIn(0.04));
    play(into, layers_[layer], how);
  }

private:
  /// Every layer gets the same treatment, because the dice start alike.
  Sound shaped(int layer) const {
    Dice dice(seed_);
    Sound sound = (*first_)[layer];
    sound.resize(std::max<std::size_t>(sound.size(), samplesIn(0.4)));
    if (second_ != nullptr) {
      play(sound, (*second_)[layer],
           {0, static_cast<float>(dice.scaleBetween(0.85, 1.18)), gainBetween(dice, -9, 0)});
    }
    const auto blend = [&](const Sound& part, double lowDb, double highDb) {
      add(sound, part, gainBetween(dice, lowDb, highDb) / std::sqrt(powerOf(part, 0.05)));
    };
    if (drum_ == Drum::Kick && dice.chance(0.35)) {
      const double hertz = dice.scaleBetween(42, 90);
      blend(membrane(hertz, dice.scaleBetween(0.025, 0.16), dice), -6, 10);
    } else if (drum_ == Drum::Snare && dice.chance(0.4)) {
      const double hertz = dice.scaleBetween(125, 290);
      blend(membrane(hertz, dice.scaleBetween(0.02, 0.12), dice), -6, 8);
      blend(wires(dice), -16, 0);
    } else if (isTom(drum_) && dice.chance(0.25)) {
      const double middle = drum_ == Drum::TomLow ? 85 : (drum_ == Drum::TomMid ? 120 : 165); // Hertz.
      const double hertz = middle * dice.scaleBetween(0.85, 1.25);
      blend(membrane(hertz, dice.scaleBetween(0.08, 0.25), dice), -6, 6);
    }
    if ((drum_ == Drum::Kick || isTom(drum_)) && dice.chance(0.35)) {
      blend(wires(dice), -42, -22); // The snare buzzes in sympathy.
    }
    if ((drum_ == Drum::Snare || isTom(drum_)) && dice.chance(0.35)) {
      const double hertz = dice.scaleBetween(42, 90);
      blend(membrane(hertz, dice.scaleBetween(0.02, 0.1), dice), -32, -14); // So does the kick's head.
    }
    if (latitude_.loudestDb > 0 && dice.chance(drum_ == Drum::Kick ? 0.45 : 0.2)) {
      blend(beaterTick(dice), -32, -10);
    } else if ((drum_ == Drum::Ride || drum_ == Drum::HatOpen) && dice.chance(0.4)) {
      softenAttack(sound, dice);
    }
    if (beater_ != Beater::Stick) {
      sound = struckWith(beater_, sound, dice);
    }
    if (loose_ || dice.chance(0.35)) {
      decay(sound, 0.01, latitude_.shortestDecay * dice.scaleBetween(1, 5));
    }
    equalise(sound, latitude_.lowHertz, latitude_.highHertz, 10, dice);
    if (dice.chance(0.35) && latitude_.loudestDb > 0) {
      const Filter dull = Filter::lowPass(dice.scaleBetween(drum_ == Drum::Kick ? 250 : 3000, 9000), 0.5);
      filter(sound, dull, Filter::highPass(dice.scaleBetween(20, 70)));
    }
    scale(sound, 1 / std::sqrt(powerOf(sound, 0.05)));
    return sound;
  }

  Drum drum_;
  Beater beater_;
  Latitude latitude_;
  int seed_;
  const Layers* first_ = nullptr;
  const Layers* second_ = nullptr;
  bool loose_ = false; ///< A closed hat that is not quite shut.
  float speed_ = 1;
  float curve_ = 1; ///< Of loudness against velocity.
  Layers layers_;
};

/// Samples until the next stroke stops this one: the hat closes, or the head is struck again.
int ringOf(const Score& score, std::size_t index) {
  const auto& strokes = score.drums.strokes;
  const Drum drum = strokes[index].drum;
  int allowed = drum == Drum::Ride || drum == Drum::Crash ? 4 : 2;
  for (std::size_t later = index + 1; later < strokes.size(); ++later) {
    const Drum next = strokes[later].drum;
    if ((isHat(drum) && isHat(next) && next != Drum::HatOpen) || (next == drum && --allowed == 0)) {
      return samplesIn((score.timeOf(strokes[later].at) - score.timeOf(strokes[index].at)).value);
    }
  }
  return Playing{}.hold;
}

/// A percussionist's bar, round and round on a few instruments. Congas must not be taken for toms.
void addPercussionist(Sound& sound, const Score& score, const SampleBank& bank, Dice& dice) {
  const int steps = 4 * score.drums.beatsPerBar;
  const float level = gainBetween(dice, -17, -3);
  for (int instruments = 2 + dice.below(3); instruments > 0; --instruments) {
    KitPiece piece(Drum::Other, Beater::Stick, bank, dice);
    const double density = dice.scaleBetween(0.08, 0.5);
    std::vector<int> velocities(steps);
    for (int step = 0; step < steps; ++step) {
      velocities[step] = dice.chance(density * (step % 2 == 0 ? 1.4 : 0.7)) ? 60 + dice.below(60) : 0;
    }
    for (int step = 0; step < steps * score.drums.bars; ++step) {
      const int start = samplesIn(score.timeOf(Beats{step / 4.0 + dice.normal(0.008)}).value);
      if (velocities[step % steps] > 0 && start >= 0 && start < std::ssize(sound) && dice.chance(0.9)) {
        piece.strike(sound, velocities[step % steps], {start, 1, level}, dice);
      }
    }
  }
}

/// A brush that circles on the snare, once in each beat or two. It is no stroke.
void addSweeps(Sound& sound, const Score& score, float gain, Dice& dice) {
  Sound sweep = noise(static_cast<int>(sound.size()), dice);
  const Filter low = Filter::highPass(dice.scaleBetween(300, 2000));
  const Filter high = Filter::lowPass(dice.scaleBetween(4000, 12000));
  filter(sweep, low, high, Filter::bell(dice.scaleBetween(1000, 6000), 1, 6));
  const auto circle = static_cast<float>(samplesIn(score.drums.tempo.period().value * dice.oneOf({1, 1, 2})));
  const float depth = dice.between(0.5, 0.95);
  const float top = dice.between(0.15, 0.7);
  float phase = dice.share();
  for (float& sample : sweep) {
    phase += 1 / circle - (phase >= 1 ? 1.0F : 0.0F);
    const float swell = phase < top ? phase / top : (1 - phase) / (1 - top);
    sample *= 1 - depth + depth * swell * swell;
  }
  add(sound, sweep, gain / std::sqrt(powerOf(sweep)));
}

void addClicks(Sound& sound, const Score& score, const SampleBank& bank, Dice& dice) {
  const Sound click = dice.chance(0.3) ? dice.pick(bank.sticks) : clickedSticks(dice);
  const float gain = gainBetween(dice, -24, -6);
  const double speed = dice.scaleBetween(0.85, 1.2);
  for (const Beats at : score.clicks) {
    play(sound, click,
         {samplesIn(score.timeOf(at).value), static_cast<float>(speed * (1 + dice.normal(0.02))),
          gain * gainBetween(dice, -3, 3)});
  }
}

} // namespace

Sound playDrums(const Score& score, Seconds length, const SampleBank& bank, Dice& dice) {
  std::vector<KitPiece> kit;
  std::array<float, kDrumCount> gains{};
  const float cymbals = dice.between(0, 1);
  const Beater beater = dice.chance(kBrushesChance) ? Beater::Brush
                        : dice.chance(kRodsChance)  ? Beater::Rods
                                                    : Beater::Stick;
  for (const Drum drum : kDrums) {
    const bool byHand = drum != Drum::Kick && drum != Drum::HatPedal && drum != Drum::Other;
    kit.emplace_back(drum, byHand && drum != Drum::SideStick ? beater : Beater::Stick, bank, dice);
    const Latitude latitude = latitudeOf(drum);
    const double share = isHat(drum) ? 0.75 * cymbals + dice.between(0, 0.25) : dice.between(0, 1);
    const double decibels = std::lerp(latitude.quietestDb, latitude.loudestDb, share) -
                            (byHand && beater == Beater::Brush ? 7 : 0);
    gains[indexOf(drum)] = static_cast<float>(std::pow(10, decibels / 20));
  }
  if (dice.chance(kCloseMicrophoneChance)) {
    gains[indexOf(dice.oneOf({Drum::Kick, Drum::Snare}))] *= gainBetween(dice, 6, 16);
  }
  Sound sound(samplesIn(length.value));
  for (std::size_t index = 0; index < score.drums.strokes.size(); ++index) {
    const Stroke& stroke = score.drums.strokes[index];
    if (const Seconds time = score.timeOf(stroke.at); time < length) {
      const Playing how{samplesIn(time.value), 1, gains[indexOf(stroke.drum)], ringOf(score, index), 1000};
      kit[indexOf(stroke.drum)].strike(sound, stroke.velocity, how, dice);
    }
  }
  if (beater == Beater::Brush && dice.chance(0.6)) {
    addSweeps(sound, score, gains[indexOf(Drum::Snare)] * gainBetween(dice, -26, -12), dice);
  }
  addClicks(sound, score, bank, dice);
  if (dice.chance(kPercussionistChance)) {
    addPercussionist(sound, score, bank, dice);
  }
  return sound;
}

} // namespace sideman::fit
