#include "support/evening/invented_grooves.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::test {
namespace {

constexpr int kInventedBars = 16;

void strike(PlayedBar& bar, double beat, Drum drum, double velocity) {
  bar.strokes.push_back({Beats{beat}, drum, static_cast<int>(velocity)});
}

/// A cymbal, or the floor tom, `perBeat` times in every beat, and softer off the beat.
void keepTime(PlayedBar& bar, int perBeat, Dice dice) {
  using enum Drum;
  const Drum drum = dice.oneOf({HatClosed, HatClosed, HatClosed, HatClosed, HatClosed, HatClosed, Ride, Ride,
                                Ride, HatOpen, HatOpen, TomLow, perBeat == 1 ? Crash : HatClosed});
  const double loud = dice.between(60, 110);
  const double offBeat = dice.oneOf({1.0, 0.9, 0.8, 0.7, 0.55, 1.15});
  const bool opensOffBeats = drum == HatClosed && perBeat % 2 == 0 && dice.chance(0.15);
  const bool offBeatsOnly = perBeat == 2 && dice.chance(0.07);
  const int leftOut = perBeat > 2 && dice.chance(0.3) ? dice.oneOf({1, 1, 1, 3}) : -1;
  const bool pedals = drum != HatClosed && dice.chance(0.5);
  for (int step = 0; step < bar.beats * perBeat; ++step) {
    const int within = step % perBeat;
    if (within != leftOut && (within != 0 || !offBeatsOnly)) {
      strike(bar, static_cast<double>(step) / perBeat,
             opensOffBeats && 2 * within == perBeat ? HatOpen : drum, loud * (within == 0 ? 1 : offBeat));
    }
    if (pedals && within == 0 && step / perBeat % 2 == 1) {
      strike(bar, static_cast<double>(step) / perBeat, HatPedal, 60);
    }
  }
}

/// Moves the second half of each `span` of beats to `share` of the way through it.
void swing(PlayedBar& bar, double span, double share) {
  for (Stroke& stroke : bar.strokes) {
    const double within = std::fmod(stroke.at.value, span) / span;
    stroke.at += Beats{span * (share - 0.5) * (1 - std::abs(2 * within - 1))};
  }
}

enum class Backbeat : std::uint8_t { TwoAndFour, Three, Four, Every, OffBeats };

void playKickAndSnare(PlayedBar& bar, Backbeat backbeat, int perBeat, Dice style, Dice& dice) {
  constexpr std::array<double, 16> kKicks{0.97, 0.03, 0.2,  0.25, 0.03, 0.03, 0.4, 0.22,
                                          0.65, 0.1,  0.55, 0.15, 0.03, 0.06, 0.2, 0.08};
  const bool onTheFloor = style.chance(0.15);
  const Drum snare = style.chance(0.15) ? Drum::SideStick : Drum::Snare;
  const double ghosts = perBeat == 4 && style.chance(0.35) ? style.between(0.1, 0.5) : 0;
  const double busy = style.between(0.5, 1.4);
  for (int step = 0; step < 16; step += 4 / perBeat) {
    const std::array isBackbeat{step % 8 == 4, step == 8, step == 12, step % 4 == 0, step % 4 == 2};
    const bool back = isBackbeat[static_cast<std::size_t>(backbeat)];
    const double kick = std::min(kKicks[step] * (step == 0 ? 1 : busy) * (back && step > 0 ? 0.3 : 1), 1.0);
    if (onTheFloor || backbeat == Backbeat::OffBeats ? step % 4 == 0 || dice.chance(0.03)
                                                     : dice.chance(kick)) {
      strike(bar, step / 4.0, Drum::Kick, 100);
    }
    if (back || (step % 4 != 0 && dice.chance(0.02))) {
      strike(bar, step / 4.0, snare, 108);
    } else if (step % 2 == 1 && dice.chance(ghosts)) {
      strike(bar, step / 4.0, Drum::Snare, 32);
    }
  }
}

} // namespace

Groove inventBackbeat(Tempo tempo, Dice& dice) {
  using enum Backbeat;
  const bool fast = tempo > 135_bpm;
  const Backbeat backbeat = dice.chance(0.82) ? TwoAndFour
                            : fast            ? dice.oneOf({Three, Three, Three, Every, Every, OffBeats})
                                              : dice.oneOf({Three, Four, Four, Every});
  Groove groove{.name = "invented backbeat", .tempo = tempo, .swung = dice.chance(0.1)};
  const int perBeat = groove.swung || dice.chance(fast ? 0.9 : (tempo > 100_bpm ? 0.55 : 0.25)) ? 2 : 4;
  const int cymbals = tempo < 100_bpm && dice.chance(groove.swung ? 0 : 0.07) ? 6
                      : dice.chance(fast ? 0.3 : 0.06)                        ? 1
                                                       : (perBeat == 4 && dice.chance(0.45) ? 4 : 2);
  const double sixteenths = !fast && dice.chance(0.15) ? dice.between(0.55, 0.67) : 0.5;
  const Dice hands{static_cast<std::uint64_t>(dice.share() * 1e15)};
  const Dice style{static_cast<std::uint64_t>(dice.share() * 1e15)};
  const auto first = static_cast<std::uint64_t>(dice.share() * 1e15);
  const std::size_t cycle = dice.oneOf({1, 1, 2, 2, 4});
  const double freedom = dice.oneOf({0.0, 0.05, 0.2, 0.5});
  for (std::size_t number = 0; number < kInventedBars; ++number) {
    PlayedBar& bar = groove.bars.emplace_back();
    keepTime(bar, cymbals, hands);
    Dice feet{first + (dice.chance(freedom) ? 2 + number : (number % cycle == cycle - 1 ? 1 : 0))};
    playKickAndSnare(bar, backbeat, perBeat, style, feet);
    if (feet.chance(0.2)) {
      std::erase_if(bar.strokes, [](const Stroke& stroke) {
        return stroke.at >= 3.5_beats && stroke.drum == Drum::HatClosed;
      });
      strike(bar, 3.5, Drum::HatOpen, 90);
    }
    groove.swung ? swing(bar, 1, 2.0 / 3) : swing(bar, 0.5, cymbals == 6 ? 0.5 : sixteenths);
  }
  return groove;
}

Groove inventSwing(int beats, Tempo tempo, Dice& dice) {
  Groove groove{.name = "invented swing", .tempo = tempo, .swung = true};
  const double skip = std::clamp(0.78 - tempo.bpm / 1500 + dice.within(0.04), 0.54, 0.72);
  const Drum cymbal =
      dice.oneOf({Drum::Ride, Drum::Ride, Drum::Ride, Drum::Ride, Drum::HatClosed, Drum::Snare});
  const double pedal = dice.oneOf({0.0, 0.0, 0.7, 1.0, 1.0});
  const double feathering = dice.oneOf({0.0, 0.0, 0.0, 0.5, 0.9});
  const double comping = dice.oneOf({0.0, 0.01, 0.05, 0.12, 0.25});
  const double freedom = dice.oneOf({0.0, 0.1, 0.2, 0.4});
  const double accent = dice.between(0.95, 1.25);
  const unsigned backbeats = beats == 4 ? 0b1010U : dice.oneOf({0b010U, 0b010U, 0b110U, 0b100U});
  const bool kicksTheOne = dice.chance(beats == 4 ? 0.15 : 0.6);
  for (int number = 0; number < kInventedBars; ++number) {
    PlayedBar& bar = groove.bars.emplace_back(PlayedBar{beats, beats});
    for (int beat = 0; beat < beats; ++beat) {
      const bool back = (backbeats >> beat & 1U) != 0;
      if (!dice.chance(freedom / 4)) {
        strike(bar, beat, cymbal, 75 * (back ? accent : 1));
      }
      if (back != dice.chance(back ? freedom : freedom / 2)) {
        strike(bar, beat + skip, cymbal, 58);
      }
      if (back && dice.chance(pedal)) {
        strike(bar, beat, Drum::HatPedal, 65);
      }
      if (const bool one = beat == 0 && kicksTheOne; one || dice.chance(feathering)) {
        strike(bar, beat, Drum::Kick, one ? 65 : 30);
      }
      for (const auto& [within, often] : {std::pair{0.0, 0.6}, {skip / 2, 0.25}, {skip, 2.0}}) {
        if (dice.chance(comping * often)) {
          const double velocity = dice.between(25, 85);
          strike(bar, beat + within, dice.chance(0.7) ? Drum::Snare : Drum::Kick, velocity);
        }
      }
    }
  }
  return groove;
}

Groove inventWaltz(int beats, Tempo tempo, Dice& dice) {
  Groove groove{.name = "invented waltz", .tempo = tempo, .swung = beats == 2};
  const int perBeat = beats == 2 ? 3 : dice.oneOf({1, 2, 2});
  const unsigned backbeats = beats == 2 ? 0b10U : dice.oneOf({0b110U, 0b110U, 0b100U, 0b010U});
  const Drum snare = dice.oneOf({Drum::Snare, Drum::Snare, Drum::SideStick});
  const Dice hands{static_cast<std::uint64_t>(dice.share() * 1e15)};
  const double leadIns = dice.oneOf({0.0, 0.3, 1.0});
  for (int number = 0; number < kInventedBars; ++number) {
    PlayedBar& bar = groove.bars.emplace_back(PlayedBar{beats, beats});
    keepTime(bar, perBeat, hands);
    strike(bar, 0, Drum::Kick, 100);
    for (int beat = 1; beat < beats; ++beat) {
      if ((backbeats >> beat & 1U) != 0) {
        strike(bar, beat, snare, 100);
      }
    }
    if (dice.chance(leadIns)) {
      strike(bar, beats - (beats == 2 ? 1.0 / 3 : 0.5), Drum::Kick, 80);
    }
  }
  return groove;
}

} // namespace sideman::test
