#include "songs.hpp"

#include "music/drum_group.hpp"
#include "support/evening/invented_grooves.hpp"
#include "support/evening/song_writer.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::fit {
namespace {

using test::Groove;
using test::WayIn;

/// A take with another one's cymbals or kick. There are few takes, and the network would learn them by heart.
Groove crossTakes(const test::Material& material, Dice& dice) {
  Groove groove = material.anyTake(dice);
  const Groove* other = material.anyTakeLike(groove, dice);
  const DrumFamily swapped = dice.oneOf({DrumFamily::Cymbal, DrumFamily::Cymbal, DrumFamily::Kick});
  const auto isSwapped = [&](const Stroke& stroke) {
    return familyOf(stroke.drum) == swapped && stroke.drum != Drum::Crash;
  };
  for (std::size_t bar = 0; other != nullptr && groove.beats() == 4 && bar < groove.bars.size(); ++bar) {
    std::erase_if(groove.bars[bar].strokes, isSwapped);
    std::ranges::copy_if(other->bars[bar % other->bars.size()].strokes,
                         std::back_inserter(groove.bars[bar].strokes), isSwapped);
  }
  return groove;
}

Groove drawGroove(const test::Material& material, Dice& dice) {
  const double choice = dice.share();
  const Tempo usual{std::clamp(112 * std::exp(dice.normal(0.27)), 52.0, 220.0)};
  if (choice < 0.55) {
    return dice.chance(0.3) ? crossTakes(material, dice) : material.anyTake(dice);
  }
  if (choice < 0.69) {
    return test::inventBackbeat(usual, dice);
  }
  if (choice < 0.74) {
    return material.anyPattern(dice);
  }
  if (choice < 0.81) {
    const Tempo tempo{dice.scaleBetween(95, 310)};
    return test::inventSwing(dice.oneOf({4, 4, 4, 3}), tempo, dice);
  }
  if (choice < 0.845) {
    return dice.chance(0.6) ? test::inventWaltz(3, Tempo{dice.scaleBetween(75, 200)}, dice)
                            : test::inventWaltz(2, Tempo{dice.scaleBetween(38, 110)}, dice);
  }
  const Groove plain = dice.chance(0.6) ? material.anyTake(dice) : test::inventBackbeat(usual, dice);
  const int beats = plain.swung && plain.tempo < 120_bpm ? dice.oneOf({2, 2, 3, 5})
                                                         : dice.oneOf({3, 3, 3, 5, 5, 5, 7, 7, 7, 7, 7, 6});
  return plain.beats() == 4 && (beats != 7 || plain.tempo < 170_bpm) ? recut(plain, beats, dice) : plain;
}

WayIn drawWayIn(int beats, bool told, Dice& dice) {
  using enum WayIn;
  if (beats == 2) {
    return told ? dice.oneOf({Eighths, Eighths, Count, Cold}) : Eighths;
  }
  if (beats != 4) {
    return beats > 5 && !told ? Count : dice.oneOf({Count, Count, Count, Count, Cold, Cold, TwoBars});
  }
  const double choice = dice.share();
  return choice < 0.38   ? Cold
         : choice < 0.51 ? Fill
         : choice < 0.7
             ? Count
             : dice.oneOf({TwoPads, LedIn, TwoBars, TwoBars, TwoBars, Eighths, LastSilent, LastSilent,
                           LastSilent, LastTwo, LastTwo, LastTwo, LastTwo, IntoAFlam, IntoAFill});
}

/// Makes these bars of 4/4 sound as if its downbeat were elsewhere.
void displace(std::vector<test::PlayedBar>& bars, int from, int to, Dice& dice) {
  const int shift = dice.oneOf({1, 2, 2, 2, 3});
  const std::vector<test::PlayedBar> plain = bars;
  for (int bar = from; bar < std::min<int>(to, static_cast<int>(bars.size()) - 1); ++bar) {
    const int beats = plain[bar].beats;
    if (beats == bars.front().metreBeats) {
      bars[bar].strokes = strokesOf(plain[bar], shift, beats, 0);
      std::ranges::copy(strokesOf(plain[bar + 1], -1, shift, beats - shift - 1),
                        std::back_inserter(bars[bar].strokes));
    }
  }
}

/// The network knows the takes too well. A strange groove may mislead it, and then the count is right.
void turnRound(Groove& groove, Dice& dice) {
  groove.bars.push_back(groove.bars.front());
  displace(groove.bars, 0, static_cast<int>(groove.bars.size()), dice);
  groove.bars.pop_back();
  for (test::PlayedBar& bar : groove.bars) { // A crash must stay a sign of the downbeat.
    std::erase_if(bar.strokes, [](const Stroke& stroke) { return stroke.drum == Drum::Crash; });
  }
}

/// A few strokes of a fill or of the groove lead into the first downbeat, which may be pushed.
void pickUp(std::vector<test::PlayedBar>& bars, const test::PlayedBar& fill, bool swung, Dice& dice) {
  test::PlayedBar bar = bars[dice.below(std::ssize(bars))];
  const double length =
      std::min<double>(dice.oneOf({0.5, 1.0, 1.0, 1.0, 1.5, 1.5, 2.0, 2.5, 3.0}), bar.beats);
  bar.strokes = dice.chance(0.5) ? strokesOf(fill, 4 - length, 4, bar.beats - length)
                                 : strokesOf(bar, bar.beats - length, bar.beats, bar.beats - length);
  if (const double choice = dice.share(); choice < 0.15) {
    push(bar, bars.front(), swung, dice);
  } else if (choice < 0.5) {
    landOn(bars.front());
  }
  bars.insert(bars.begin(), bar);
}

/// The drummer sits out the first bars, and now and then miscounts them or the count.
void comeInLate(std::vector<test::PlayedBar>& bars, Dice& dice) {
  const int beats = bars.front().metreBeats;
  bars.insert(bars.begin(), dice.below(3), {beats, beats});
  if (dice.chance(0.5)) {
    bars.insert(bars.begin(), {dice.oneOf({1, beats - 1}), beats});
  }
}

/// Rests of a beat to four bars. Half of them keep to the bar lines.
void sitOut(std::vector<test::PlayedBar>& bars, Dice& dice) {
  for (std::size_t bar = 2 + dice.below(8); bar < bars.size(); bar += 2 + dice.below(10)) {
    const int beats = bars[bar].metreBeats;
    int from = dice.chance(0.5) ? 0 : dice.below(beats);
    int to = dice.chance(0.5) ? beats * dice.oneOf({1, 2, 2, 3, 4}) : from + 1 + dice.below(3 * beats);
    for (; to > 0 && bar < bars.size(); to -= bars[bar++].beats, from = 0) {
      std::vector<Stroke> kept = strokesOf(bars[bar], -1, from, -1);
      std::ranges::copy(strokesOf(bars[bar], to, bars[bar].beats, to), std::back_inserter(kept));
      bars[bar].strokes = kept;
    }
  }
}

} // namespace

DrawnSong drawSong(const test::Material& material, int beats, bool fromTheTop, Dice& dice) {
  Groove groove = drawGroove(material, dice);
  const bool told = dice.chance(groove.beats() == 4 ? 0.03 : (groove.beats() == 6 ? 1 : 0.4)) ||
                    (!fromTheTop && (groove.beats() == 2 || groove.beats() == 7));
  const WayIn wayIn = fromTheTop ? drawWayIn(groove.beats(), told, dice) : WayIn::Cold;
  if (groove.beats() == 4 && (wayIn == WayIn::Count || wayIn == WayIn::TwoBars) && dice.chance(0.13)) {
    turnRound(groove, dice);
  }
  const int count = beats / groove.beats() + 3;
  const int length = static_cast<int>(groove.bars.size());
  int first = 0;
  if (!fromTheTop || !dice.chance(0.25)) {
    const int phrase = dice.oneOf({1, 4});
    first = phrase * dice.below(length);
  }
  std::vector<test::PlayedBar> bars =
      dice.chance(groove.human ? 0.3 : 0.75)
          ? writeSong(material, groove, count, dice.chance(0.3) ? 0.3 : 0, dice)
          : barsOf(groove, first, count);
  if (dice.chance(0.2)) {
    sitOut(bars, dice);
  }
  if (dice.chance(0.05) && groove.beats() == 4) {
    const int from = 2 + dice.below(count);
    displace(bars, from, from + dice.oneOf({1, 1, 2}), dice);
  }
  if (dice.chance(0.04) && wayIn != WayIn::Cold && wayIn != WayIn::Fill) {
    comeInLate(bars, dice);
  }
  if (fromTheTop && first > 0 && wayIn != WayIn::Fill && dice.chance(wayIn == WayIn::Cold ? 0.4 : 0.08)) {
    pickUp(bars, material.anyFill(groove.tempo, groove.swung, dice), groove.swung, dice);
  }
  const bool learner = dice.chance(0.15);
  const test::Manner manner{
      .tempo = Tempo{groove.tempo.bpm * std::exp(dice.normal(0.08))},
      .wayIn = wayIn == WayIn::Eighths && groove.tempo > 130_bpm ? WayIn::Count : wayIn,
      .swung = groove.swung,
      .wander = dice.between(0, 0.005),
      .tempoChanges = dice.chance(0.2) ? 0.08 : 0,
      .stumbles = dice.chance(0.25) ? 0.12 : 0,
      .slips = dice.chance(0.09) ? 0.06 : 0,
      .jitter = 1_ms * (learner ? dice.scaleBetween(8, 40)
                                : dice.between(groove.human ? 0 : 2, groove.human ? 5 : 13)),
      .mistakes = learner ? dice.between(0.02, 0.12) : dice.oneOf({0.0, 0.0, 0.01, 0.04}),
      .otherHabits = dice.chance(0.65)};
  const Metre metre = groove.beats() == 2 ? Metre{6, 8} : Metre{groove.beats(), groove.beats() == 7 ? 8 : 4};
  return {perform(material, std::move(bars), manner, dice), told ? std::optional{metre} : std::nullopt, false,
          manner.jitter};
}

} // namespace sideman::fit
