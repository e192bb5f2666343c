#include "score.hpp"

#include <algorithm>
#include <array>

namespace sideman::fit {
namespace {

DrumPart excerptOf(const DrumPart& take, Seconds length, Dice& dice) {
  DrumPart part{Tempo{std::clamp(take.tempo.bpm * dice.scaleBetween(0.87, 1.2), 55.0, 215.0)},
                take.beatsPerBar};
  part.bars = static_cast<int>(part.tempo.beatsIn(length).value / part.beatsPerBar) + 3;
  const int firstBar = dice.below(std::max(1, take.bars - part.bars));
  const Beats whole{static_cast<double>(take.bars * take.beatsPerBar)};
  const Beats end{static_cast<double>(part.bars * part.beatsPerBar)};
  for (Beats shift{static_cast<double>(-firstBar * take.beatsPerBar)}; shift < end; shift += whole) {
    for (Stroke stroke : take.strokes) {
      stroke.at += shift;
      if (stroke.at > Beats{-0.2} && stroke.at < end) {
        part.strokes.push_back(stroke);
      }
    }
  }
  return part;
}

/// Records have fewer ghost notes and pedal strokes than solo takes, and more even kicks.
void vary(DrumPart& part, Dice& dice) {
  const int softestSnare = dice.oneOf({18, 25, 45, 60});
  const bool pedal = dice.chance(0.4);
  const bool hatForRide = dice.chance(0.3);
  const bool stickForSnare = dice.chance(0.06);
  const float evenness = dice.between(0, 0.7);
  std::erase_if(part.strokes, [&](const Stroke& stroke) {
    return stroke.velocity < (stroke.drum == Drum::Snare ? softestSnare : 18) ||
           (stroke.drum == Drum::HatPedal && (!pedal || hatForRide));
  });
  for (Stroke& stroke : part.strokes) {
    if (stroke.drum != Drum::Snare) {
      stroke.velocity += static_cast<int>(evenness * static_cast<float>(100 - stroke.velocity));
    }
    if (hatForRide && stroke.drum == Drum::Ride) {
      stroke.drum = Drum::HatClosed;
    } else if (stickForSnare && stroke.drum == Drum::Snare) {
      stroke.drum = Drum::SideStick;
    }
  }
}

} // namespace

Beats addFill(DrumPart& part, Seconds within, Dice& dice) {
  const int beats = dice.oneOf({1, 1, 2, 2, 3, 4});
  const int first = 1 + dice.below(std::max(1, static_cast<int>(part.tempo.beatsIn(within).value) - beats));
  const bool keepsKick = dice.chance(0.6);
  const bool keepsCymbals = dice.chance(0.35);
  std::erase_if(part.strokes, [&](const Stroke& stroke) {
    const bool skin = stroke.drum == Drum::Snare || stroke.drum == Drum::SideStick || isTom(stroke.drum);
    const bool kept = stroke.drum == Drum::Kick ? keepsKick : keepsCymbals && !skin;
    return !kept && stroke.at.value > first - 0.1 && stroke.at.value < first + beats - 0.1;
  });
  const auto anyDrum = [&] { return dice.oneOf({Drum::Snare, Drum::TomHigh, Drum::TomMid, Drum::TomLow}); };
  const int stepsPerBeat = dice.oneOf({2, 3, 4, 4, 4, part.tempo.bpm < 110 ? 6 : 4});
  const double density = dice.between(0.5, 1);
  const bool bothHands = stepsPerBeat < 4 && dice.chance(0.4);
  const int loudness = 75 + dice.below(40);
  Drum drum = anyDrum();
  for (int step = 0; step < beats * stepsPerBeat; ++step) {
    drum = dice.chance(0.4) ? anyDrum() : drum;
    if (dice.chance(density)) {
      const Beats at{first + static_cast<double>(step) / stepsPerBeat + dice.normal(0.01)};
      const int velocity = std::min(127, loudness + static_cast<int>(dice.normal(8)));
      part.strokes.push_back({at, drum, velocity});
      if (bothHands && drum != Drum::TomLow) {
        part.strokes.push_back({at, Drum::TomLow, velocity});
      }
    }
  }
  return Beats{static_cast<double>(first)};
}

Score makeScore(const std::vector<DrumPart>& takes, Seconds length, Dice& dice) {
  Score score;
  if (dice.chance(0.5)) {
    score.drums = excerptOf(dice.pick(takes), length, dice);
    vary(score.drums, dice);
  } else {
    score.drums = programDrums(length, dice);
  }
  std::ranges::stable_sort(score.drums.strokes, {}, &Stroke::at);
  score.band = composeBand(score.drums, dice);
  score.opening = Beats{dice.chance(0.2) ? -dice.scaleBetween(0.002, 2) : dice.between(0, 4)};
  score.swayRate = dice.between(0.1, 0.5);
  score.sway = dice.chance(0.5) ? dice.between(0, 0.03) / score.swayRate : 0;
  return score;
}

} // namespace sideman::fit
