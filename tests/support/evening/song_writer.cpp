#include "support/evening/song_writer.hpp"

#include "music/drum_group.hpp"
#include "support/evening/invented_grooves.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::test {
namespace {

void replaceBeats(PlayedBar& bar, double from, double to, std::vector<Stroke> strokes) {
  for (const auto& kept : {strokesOf(bar, -1, from, -1), strokesOf(bar, to, bar.beats, to)}) {
    strokes.insert(strokes.end(), kept.begin(), kept.end());
  }
  bar.strokes = std::move(strokes);
}

std::vector<Stroke> accentAt(double beat) {
  return {{Beats{beat}, Drum::Kick, 108}, {Beats{beat}, Drum::Crash, 112}};
}

class SongWriter {
public:
  SongWriter(const Material& material, const Groove& main, double oddBars, Dice& dice)
      : material_(material), dice_(dice), oddBars_(oddBars), grooves_{main} {
    for (int count = dice.oneOf({0, 1, 2, 3}); count > 0; --count) {
      grooves_.push_back(companion(oddBars > 0));
    }
  }

  std::vector<PlayedBar> write(int bars) {
    const double fills = dice_.between(0.3, 1);
    const double crashes = dice_.between(0.3, 1);
    const double pushes = dice_.oneOf({0.0, 0.1, 0.4});
    const double ornaments = dice_.oneOf({0.0, 0.05, 0.15});
    while (std::ssize(song_) < bars) {
      const Groove& groove = song_.empty() ? grooves_.front() : dice_.pick(grooves_);
      const int length = dice_.oneOf({2, 4, 4, 4, 8, 8, 8, 9});
      std::vector<PlayedBar> section = barsOf(groove, 4 * dice_.below(std::ssize(groove.bars) / 4), length);
      colour(section);
      for (PlayedBar& bar : section) {
        if (dice_.chance(ornaments)) {
          ornament(bar, groove);
        }
      }
      if (dice_.chance(fills)) {
        leadOut(section, groove);
      }
      if (dice_.chance(oddBars_)) {
        makeOdd(section, groove);
      }
      if (!song_.empty() && dice_.chance(pushes)) {
        push(song_.back(), section.front(), groove.swung, dice_);
      } else if (dice_.chance(crashes)) {
        landOn(section.front());
      }
      for (std::size_t bar = 1; bar < section.size(); ++bar) {
        if (dice_.chance(pushes * (bar % 2 == 0 ? 0.4 : 0.15))) {
          push(section[bar - 1], section[bar], groove.swung, dice_);
        }
      }
      song_.insert(song_.end(), section.begin(), section.end());
    }
    song_.resize(bars);
    return song_;
  }

private:
  /// Another groove that could be in the same song.
  Groove companion(bool changesMetre) {
    const Groove& main = grooves_.front();
    const Groove* take = dice_.chance(main.human ? 0.8 : 0.2) ? material_.anyTakeLike(main, dice_) : nullptr;
    const Groove other = take != nullptr ? *take : inventBackbeat(main.tempo, dice_);
    if (main.beats() == 4 && changesMetre && dice_.chance(0.15)) {
      return recut(other, dice_.oneOf({3, 3, 5}), dice_);
    }
    const bool inFour = main.beats() == 4 || (changesMetre && (main.beats() == 3 || main.beats() == 5));
    return inFour && other.swung == main.swung ? other : main;
  }

  /// Now and then a section is in half time, thinned out, a row of accents, or silent.
  void colour(std::vector<PlayedBar>& section) {
    const double choice = dice_.share();
    const auto dropped =
        dice_.oneOf({DrumFamily::Kick, DrumFamily::Snare, DrumFamily::Snare, DrumFamily::Cymbal});
    const std::vector<PlayedBar> plain = section;
    if (choice > 0.25 && choice < 0.37) {
      section.resize(std::min<std::size_t>(section.size(), dice_.oneOf({1, 1, 2, 2, 3})));
    }
    for (std::size_t number = 0; number < section.size(); ++number) {
      PlayedBar& bar = section[number];
      if (choice < 0.07 && bar.beats == 4) {
        const double half = number % 2 == 0 ? 0 : 2;
        bar.strokes = strokesOf(plain[number / 2], half, half + 2, 0);
        std::ranges::for_each(bar.strokes, [](Stroke& stroke) { stroke.at = stroke.at * 2; });
      } else if (choice < 0.25) {
        std::erase_if(bar.strokes, [&](const Stroke& stroke) {
          return familyOf(stroke.drum) == dropped || (choice < 0.11 && stroke.drum == Drum::Kick);
        });
      } else if (choice < 0.3) {
        bar.strokes.clear();
        for (double beat = dice_.oneOf({0.0, 0.0, 0.5}); beat < bar.beats - 0.2;
             beat += dice_.oneOf({0.5, 0.75, 1.0, 1.5, 1.5, 2.0})) {
          replaceBeats(bar, beat, bar.beats, accentAt(beat));
        }
      } else if (choice < 0.37 && !song_.empty()) {
        bar.strokes.clear();
      }
    }
  }

  /// A crash with one of the kicks or backbeats, or a fill where no section ends.
  void ornament(PlayedBar& bar, const Groove& groove) {
    if (dice_.chance(0.4) || bar.strokes.empty()) {
      fillOut(bar, groove);
    } else if (const Stroke with = dice_.pick(bar.strokes); familyOf(with.drum) != DrumFamily::Cymbal) {
      bar.strokes.push_back({with.at, Drum::Crash, 105});
    }
  }

  /// A section ends in a fill, which may follow a break, or in a build-up of even strokes.
  void leadOut(std::vector<PlayedBar>& section, const Groove& groove) {
    const double choice = dice_.share();
    PlayedBar& first =
        section[section.size() - std::min<std::size_t>(section.size(), dice_.oneOf({1, 1, 2}))];
    if (choice < 0.15) {
      const int from = dice_.oneOf({0, 0, 0, first.beats / 2});
      section.back().strokes.resize(&first == &section.back() ? first.strokes.size() : 0);
      replaceBeats(first, from, first.beats, accentAt(from));
    } else if (choice < 0.27) {
      const double step =
          dice_.oneOf({groove.swung ? 1.0 / 3 : 0.25, groove.swung ? 1.0 / 3 : 0.5, 0.5, 2.0 / 3});
      const Drum second = dice_.oneOf({Drum::Snare, Drum::TomLow, Drum::Kick});
      for (PlayedBar* bar : {&first, &section.back()}) {
        bar->strokes.clear();
        for (double beat = 0; beat < bar->beats - 0.2; beat += step) {
          bar->strokes.push_back({Beats{beat}, Drum::Snare, static_cast<int>(70 + 6 * beat)});
          if (second != Drum::Snare && step > 0.3) {
            bar->strokes.push_back({Beats{beat}, second, 95});
          }
        }
      }
    } else if (choice < 0.35) {
      fillOut(first, groove);
    }
    if (choice > 0.27 || dice_.chance(0.5)) {
      fillOut(section.back(), groove);
    }
  }

  void fillOut(PlayedBar& bar, const Groove& groove) {
    const int length = std::min(bar.beats, dice_.oneOf({1, 1, 2, 2, 2, 3, 4, 4}));
    const PlayedBar& fill = material_.anyFill(groove.tempo, groove.swung, dice_);
    if (bar.metreBeats != 7) {
      replaceBeats(bar, bar.beats - length, bar.beats, strokesOf(fill, 4 - length, 4, bar.beats - length));
    }
  }

  /// Cuts the last bar short, or adds a beat or two of fill, silence or groove to it.
  void makeOdd(std::vector<PlayedBar>& section, const Groove& groove) {
    PlayedBar odd = section.front();
    odd.beats = std::clamp(dice_.oneOf({2, 2, 2, 2, 3, 3, 1, 1}), 1, odd.metreBeats - 1);
    odd.strokes = dice_.chance(0.2) ? std::vector<Stroke>{} : strokesOf(odd, -1, odd.beats, -1);
    if (dice_.chance(0.5)) {
      fillOut(odd, groove);
    }
    section.push_back(odd);
  }

  const Material& material_;
  Dice& dice_;
  double oddBars_;
  std::vector<Groove> grooves_;
  std::vector<PlayedBar> song_;
};

} // namespace

std::vector<PlayedBar> barsOf(const Groove& groove, int first, int count) {
  std::vector<PlayedBar> bars;
  bars.reserve(count);
  for (int bar = first; bar < first + count; ++bar) {
    bars.push_back(groove.bars[bar % groove.bars.size()]);
  }
  return bars;
}

std::vector<PlayedBar> writeSong(const Material& material, const Groove& main, int bars, double oddBars,
                                 Dice& dice) {
  return SongWriter{material, main, oddBars, dice}.write(bars);
}

void push(PlayedBar& before, PlayedBar& after, bool swung, Dice& dice) {
  const double at = before.beats - (swung ? 1.0 / 3 : dice.oneOf({0.5, 0.5, 0.5, 0.25}));
  replaceBeats(before, at, before.beats, accentAt(at));
  replaceBeats(after, -1, dice.oneOf({0.5, 1.0}), {});
}

void landOn(PlayedBar& bar) {
  replaceBeats(bar, -1, 0.25, accentAt(0));
}

} // namespace sideman::test
