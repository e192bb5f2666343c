#include "idioms.hpp"

#include "basics/dice.hpp"
#include "basics/words.hpp"
#include "support/simulated_drummer.hpp"
#include "support/styles/genres.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace sideman::test {
namespace {

constexpr int kGroovesPerFigure = 5; ///< So an idiom with more ways to play it has more grooves.
constexpr int kGroovesPerPattern = 8;
constexpr int kGrooveBars = 4;
constexpr int kStepsPerBeat = 4;
constexpr double kPatternTempoSpread = 0.1; ///< These three are standard deviations: two of a logarithm,
constexpr double kTouchSpread = 0.15;
constexpr double kTimingSpread = 0.015; ///< and one in beats.
constexpr double kDroppedShare = 0.04;

/// Where the off-beat eighth falls, at least and at most, and the off-beat sixteenth at most.
struct Lilt {
  double leastEighth = 0.5;
  double mostEighth = 0.5;
  double mostSixteenth = 0.5;
};
constexpr Lilt kStraight;
constexpr Lilt kLazySixteenths{0.5, 0.5, 0.66};
constexpr Lilt kShuffled{0.62, 0.7};
constexpr Lilt kSwung{0.6, 0.72};

/// A groove takes one of each limb's figures, which go round in sixteenths. A capital is an accent.
struct Idiom {
  std::string_view style;
  double slowest = 0;
  double fastest = 0;
  Lilt lilt;
  std::array<std::string_view, 4> limbs;
};

struct Sign {
  char letter;
  Drum drum;
  int velocity;
};
constexpr double kAccent = 1.3;
constexpr std::array<Sign, 10> kSigns{{{'k', Drum::Kick, 56},
                                       {'s', Drum::Snare, 80},
                                       {'g', Drum::Snare, 30},
                                       {'r', Drum::SideStick, 80},
                                       {'t', Drum::TomLow, 80},
                                       {'h', Drum::HatClosed, 56},
                                       {'o', Drum::HatOpen, 56},
                                       {'p', Drum::HatPedal, 56},
                                       {'c', Drum::Ride, 56},
                                       {'z', Drum::Crash, 56}}};

/// Model-labelled.
constexpr std::array<Idiom, 27> kIdioms{{
    {"rock",
     70,
     150,
     kStraight,
     {"K-------K------- K-------K-k----- K-----k-K------- K-k-----K-k----- K-----k-K-k----- "
      "K-----k---k----- K-------K-k---k- K--k----K-k----- K-k---k-K------- K------kK-k----- "
      "K---k---K---k---",
      "----S--- ----S--- ----S--- ----S-------S-------S-------S-s- ----S--g----S---",
      "H-h- H-h- h-h- O-o- C-c- c-c- O--- Z--- T-t- H-h-H-h-H-h-H-o-"}},
    {"rock",
     110,
     160,
     kStraight,
     {"K--------------- K-----k--------- K-----k-------k- K-k-----------k-", "--------S-------",
      "H-h- O--- C-c- Z---"}},
    {"ballad",
     52,
     84,
     kStraight,
     {"K-------K-k----- K-----k-K------- K------kK------- K--k----K-k----- K------kK-k----k",
      "----S--- ----S--- ----r---", "H-h- h-h- C-c- Hhhh"}},
    {"pop",
     90,
     140,
     kStraight,
     {"K-----k-K------- K-------K-k----- K--- K-----k---k----- K-------",
      "----S--- ----S--- ----S-s-----S--- ----r---", "H-h- h-h- c-c- H---"}},
    {"punk",
     150,
     210,
     kStraight,
     {"K-------K-k----- K-k-----K-k----- K-----k-K-k----- K-------", "----S---", "O-o- O--- Z--- C--- H-h-"}},
    {"metal",
     100,
     180,
     kStraight,
     {"Kkkk K-kk K-k- Kkkk----Kkkk--kk", "----S--- --------S-------", "Z--- C-c- O--- C---"}},
    {"country", 90, 130, kStraight, {"K--- K-------", "ggSg ggSgggSgggSggsSg g-S-", "--p- -"}},
    {"country",
     75,
     140,
     kStraight,
     {"K------- K-------K-k----- K-----k-K-------", "----r--- ----S---", "h-h- H-h-"}},
    {"blues-shuffle",
     75,
     150,
     kShuffled,
     {"K--- K------- K-----k-K------- K-----k-K-----k-", "----S--- --g-S-g- g-s-S-s-",
      "H-h- O-o- C-c- O---"}},
    {"funk",
     84,
     118,
     kLazySixteenths,
     {"K-k-------k--k-- K--k--k---k----- K-----k---k--k-- K-k---k---k----k K--k---k--k----- "
      "K-k-------kk---- K------k-kk----- K--k--k--k-k--k- K---------k-----",
      "----S--g-g--S--g ----S--g-g-gS--- -g--S--g-g--S-g- ----S--s-g----S- ----S-g--S--g-S- "
      "-g-gS--g-g-gS--g ----S--s-s--S---",
      "H-h- Hhhh H-h-H-h-H-o-H-h- HhhhHhohHhhhHhoh H-h-H-h-H-h-H-o- C-c-"}},
    {"soul",
     76,
     112,
     kLazySixteenths,
     {"K-----k-K------k K------kK-k----- K--k----K-k----- K-----kk--k----- K-k----kK-------",
      "----S--g----S--- ----S--g-g--S--- ----r--- ----S-------S--g", "H-h- h-h- Hhhh H-hh"}},
    {"soul",
     108,
     148,
     kStraight,
     {"K-----k-K-----k- K-----k---k---k- K-k---k---k---k- K---------k-k---", "S--- s---S---", "h-h- H-h-"}},
    {"hip-hop",
     68,
     102,
     kLazySixteenths,
     {"K------k--k----- K--k----k-k----- K------kK-k----- K-k----k--k--k-- K--------kk----k "
      "K--k---k-kk----- K-----k---kk---- K---------k--k--",
      "----S--- ----S--- ----r--- ----S--g----S---", "H-h- h-h- Hhhh h-h-h-h-h-h-h-o- h-hhh-h-"}},
    {"disco", 108, 134, kStraight, {"K---", "----S---", "h-o- p-o- hhoh hho- Hhhh h-Hh"}},
    {"second-line",
     82,
     118,
     kLazySixteenths,
     {"K--k--k-----K--- K--k--k---k-K--- K-----k---k-K--k K--k--k---k-K-k-",
      "SggSggSgggSgSggg SggSggSgggSgSgSg g-gSg-Sgg-Sgs-gg", "--p- ----p---"}},
    {"gospel",
     120,
     170,
     kStraight,
     {"K--- K-----k-K---k-k- K--k--k-K---k-k-", "--S- --S---S---S--gSg", "h-h- o-h- H---"}},
    {"jazz-swing",
     95,
     260,
     kSwung,
     {"- k--------------- ----------k-------------------k- ------k-------------------------",
      "- ------g--------- --g-------g-------------------s- ------g-------s---g------------- "
      "------------r---",
      "c---C-c- c---C-c- c---C-c-c---C--- c---C---c---C-c- o---h-h-", "----p---"}},
    {"bossa",
     110,
     160,
     kStraight,
     {"k-----k-",
      "r-----r-----r-------r-----r----- ----r-----r-----r-----r-----r--- "
      "r---r-----r---r---r---r-----r---",
      "h-h- c-c-", "----p--- -"}},
    {"bossa",
     60,
     88,
     kStraight,
     {"k--k", "r--r--r---r--r-- --r--r--r--r--r- r--r--r---r-r---", "hhhh cccc c-cc", "--p- -"}},
    {"samba",
     84,
     132,
     kStraight,
     {"k--kK--k k--k",
      "r-r--r-r-r--r-r- r-r-rr-r-r-r-rr- SggS SggSggSgggSggSgg -r-r-rr-r-r-rr-r r-r--r--t-t--r--",
      "c-cc Hhhh hhhH C-c-cc-c-c-c-cc- -", "--p-"}},
    {"samba",
     88,
     120,
     kStraight,
     {"K--k---- K--k--k- K--k----K--k--k-", "------s- ggggggSg --r---r- --s--s-s", "H-hh Hhhh c-cc h-o-",
      "--p- -"}},
    {"salsa",
     86,
     130,
     kStraight,
     {"---k--k- ---k---- ---k--k----k---- K--k--k-",
      "r--r--r---r-r--- --r-r---r--r--r- r--r---r--r-r--- --r---tt --s--g-sg-s-gg-s "
      "--r---tt--rt--tt",
      "C-cc-c-cC-c-cc-c C-c-cc-cC-cc-c-c C-cc C--- H-hh-h-hH-h-hh-h C-c-cccc-cccC-cc", "--p- p--- -"}},
    {"salsa",
     160,
     220,
     kStraight,
     {"------k-----k--- ------k---------",
      "r-----r-----r-------r---r------- ----r---r-------r-----r-------r- ----r-------t-t-",
      "C---c-c---c---c-C---c---c-c---c- C---c-c-", "----p--- p-------"}},
    {"salsa", 86, 125, kStraight, {"K---", "---s--s- ---r--r-", "h-h- h-o- H-hh"}},
    {"afrobeat",
     92,
     126,
     kStraight,
     {"Kk------k-----k- K--k--k---k----- K-----k---k----- Kk----k-Kk------ K--k----K--k--k-",
      "---s-g---gs--s-- -gg---s--gg---s- --ss--g---ss--g- -s--gs---s--gs-- ---r--r----r--r- "
      "----s--gg---s-gg",
      "H-hh H-hhH-ho hh-h Hhh- H-hhH-o-"}},
    {"reggae",
     60,
     90,
     kLazySixteenths,
     {"----K--- K---", "----r--- ----S--- ----r--r--r-r---", "h-H- h-Hh hhHh"}},
    {"reggae",
     120,
     160,
     kShuffled,
     {"--------K------- K---", "--------r------- --------S-------", "h-h-H-h- h---H-h- h---H---"}},
}};

Pattern grooveOf(const Idiom& idiom, Dice& dice) {
  const double eighth = dice.between(idiom.lilt.leastEighth, idiom.lilt.mostEighth);
  const double sixteenth = dice.chance(0.5) ? 0.5 : dice.between(0.5, idiom.lilt.mostSixteenth);
  const std::array<double, kStepsPerBeat> places{0, sixteenth * eighth, eighth,
                                                 std::lerp(eighth, 1, sixteenth)};
  Pattern groove;
  groove.backing = idiom.style;
  groove.bars = kGrooveBars;
  for (const std::string_view limb : idiom.limbs) {
    const std::vector<std::string_view> figures = wordsOf(limb);
    const std::string_view figure = figures.empty() ? "-" : dice.pick(figures);
    for (int step = 0; step < kStepsPerBeat * groove.length().value; ++step) {
      const char letter = figure[step % figure.size()];
      if (const Sign* sign = std::ranges::find(kSigns, std::tolower(letter), &Sign::letter);
          sign != kSigns.end()) {
        const int beat = step / kStepsPerBeat;
        groove.strokes.push_back(
            {.at = Beats{beat + places[step % kStepsPerBeat]},
             .drum = sign->drum,
             .velocity = static_cast<int>(sign->velocity * (letter == sign->letter ? 1 : kAccent))});
      }
    }
  }
  return groove;
}

Lesson played(const Pattern& groove, Tempo tempo, Dice& dice) {
  Lesson lesson{heardStyleNamed(groove.backing)};
  for (int bar = 0; bar < kGrooveBars; bar += groove.bars) {
    for (const Stroke& stroke : groove.strokes) {
      if (!dice.chance(stroke.optional ? 0.5 : kDroppedShare)) {
        const Beats place = groove.metre.bar() * bar + stroke.at + Beats{dice.normal(kTimingSpread)};
        const auto velocity = static_cast<int>(stroke.velocity * std::exp(dice.normal(kTouchSpread)));
        lesson.hits.push_back(
            {{tempo.duration(place), stroke.drum, velocity}, place, 0_s, groove.metre, tempo, true});
      }
    }
  }
  std::ranges::sort(lesson.hits, {}, &PlacedHit::place);
  return lesson;
}

} // namespace

std::vector<Lesson> textbookLessons() {
  Dice dice(2, 0);
  std::vector<Lesson> lessons;
  for (const Idiom& idiom : kIdioms) {
    for (const std::string_view limb : idiom.limbs) {
      for (std::size_t count = wordsOf(limb).size() * kGroovesPerFigure; count > 0; --count) {
        const Tempo tempo{dice.scaleBetween(idiom.slowest, idiom.fastest)};
        lessons.push_back(played(grooveOf(idiom, dice), tempo, dice));
      }
    }
  }
  for (const Pattern& pattern : shippedPatterns()) {
    if (pattern.metre == Metre{} && pattern.usualTempo && heardStyleNamed(pattern.backing) != nullptr) {
      for (int count = 0; count < kGroovesPerPattern; ++count) {
        lessons.push_back(played(
            pattern, Tempo{pattern.usualTempo->bpm * std::exp(dice.normal(kPatternTempoSpread))}, dice));
      }
    }
  }
  return lessons;
}

} // namespace sideman::test
