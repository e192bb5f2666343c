#include "lessons.hpp"

#include "follow/pulse/count.hpp"
#include "follow/pulse/transitions.hpp"
#include "songs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sideman::fit {
namespace {

using follow::BarBeat;
using follow::Origin;
using test::FeltBeat;

constexpr double kOnThePulse = 0.12; ///< Beats.
constexpr double kBeatStarts = -(follow::kPlacesBeforeABeat + 0.5) / kPlacesPerBeat;

/// The true beats. Positions count along them. Most stumbles' pauses are left out, as a path leaves them out
/// that takes them for stumbles. The others are filled with beats that nobody felt.
class TrueGrid {
public:
  struct Beat : FeltBeat {
    bool felt = true;
    std::optional<double> early; ///< After a filled pause: the beats by which it came before the old pulse's.
  };

  TrueGrid(const std::vector<FeltBeat>& felt, Dice& dice) {
    for (const FeltBeat& beat : felt) {
      std::optional<double> early;
      if (beat.afterAStumble) {
        const auto since = [&] { return (beat.time - beats_.back().time) / beats_.back().period; };
        if (dice.chance(std::abs(std::remainder(since(), 1)) < kOnThePulse ? 0.85 : 0.25)) {
          while (since() > 1.5) {
            beats_.push_back({{beats_.back().time + beats_.back().period, beats_.back().period}, false});
          }
          early = 1 - since();
        }
      }
      beats_.push_back({beat, true, early});
    }
  }

  double end() const { return static_cast<double>(beats_.size()) - 1; }
  const Beat& near(double position) const { return beats_[std::lround(std::clamp(position, 0.0, end()))]; }

  /// A stumble's pause ends with a leap, so that the strokes on either side keep their places.
  double positionAt(Seconds time) const {
    auto beat = std::ranges::upper_bound(beats_, time, {}, &Beat::time);
    const bool resumes = beat != beats_.end() && beat->afterAStumble && beat->time - time < beat->period / 6;
    beat -= beat == beats_.begin() || resumes ? 0 : 1;
    return static_cast<double>(beat - beats_.begin()) + (time - beat->time) / beat->period;
  }

private:
  std::vector<Beat> beats_;
};

/// Gives each hit the likeliest place, as a path does, and learns which places this playing uses.
class Placer {
public:
  explicit Placer(Seconds jitter) : deviation_(std::max(jitter, 17_ms)) {}

  int place(double exact, Seconds period) {
    const double deviation = deviation_ / period * kPlacesPerBeat;
    const auto fit = [&](int place) {
      const double away = (exact - place) / deviation;
      return uses_[wrapped(place, kPlacesPerBeat)] / std::pow(1 + away * away / 5, 3);
    };
    const auto nearest = static_cast<int>(std::lround(exact));
    const int best = std::ranges::max(std::array{nearest - 1, nearest, nearest + 1}, {}, fit);
    for (int place = 0; place < kPlacesPerBeat; ++place) {
      uses_[place] += 0.03 * (kUsual[place] - uses_[place]);
    }
    uses_[wrapped(best, kPlacesPerBeat)] += 0.2;
    return best;
  }

private:
  static constexpr std::array<double, kPlacesPerBeat> kUsual{1,   0.02, 0.03, 0.3, 0.12, 0.02,
                                                             0.6, 0.06, 0.2,  0.3, 0.03, 0.02};
  Seconds deviation_;
  std::array<double, kPlacesPerBeat> uses_ = kUsual;
};

/// A pulse laid over the true one: it has a beat at `position`, and another every `step`.
struct Reading {
  double position = 0;
  double step = 1;
  Origin origin = Origin::Opening;
  double hearsFrom = -HUGE_VAL;
  int toldBeats = 0;
  std::optional<BarBeat> told;

  bool right() const {
    return std::abs(step - 1) < 0.01 && std::abs(std::remainder(position, 1)) < kOnThePulse;
  }
};

/// Moves a right reading to a tempo or phase that a follower might take for right.
void mistake(Reading& reading, Seconds period, Dice& dice) {
  const double from = reading.position;
  do {
    reading.step = dice.oneOf({1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0, 0.5, 0.5, 0.5, 0.5, 1.5, 2.0 / 3,
                               0.75, 4.0 / 3, dice.oneOf({3.0, 1.0 / 3}), dice.scaleBetween(0.6, 1.7)});
    const double shift = reading.step == 1
                             ? dice.oneOf({0.5, 0.5, 0.5, 0.5, 0.25, 0.75, 1.0 / 3, 2.0 / 3})
                             : dice.oneOf({0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.5, 2.0, dice.share()});
    reading.position = from + shift;
  } while (reading.right() || period * reading.step > 1.45_s || period * reading.step < 0.15_s);
}

/// The readings that the song's count offers. Those at the wrong tempo are lessons too.
std::vector<Reading> countedReadings(const DrawnSong& song, const TrueGrid& grid) {
  constexpr std::size_t kLongestCount = 30;
  std::vector<Reading> readings;
  follow::Count count;
  for (const Hit& hit : std::span{song.played.hits}.first(std::min(song.played.hits.size(), kLongestCount))) {
    if (const std::optional<follow::CountOff> off = count.hear(hit, song.told)) {
      const double click = grid.positionAt(off->pulse.time);
      const double exact = off->pulse.period / grid.near(click).period;
      double step = exact;
      for (const double simple : {1.0, 2.0, 3.0, 0.5, 1.0 / 3, 0.25, 1.5, 2.0 / 3, 0.75}) {
        step = std::abs(exact / simple - 1) < 0.06 ? simple : step;
      }
      const int first = follow::beatOf(off->pulse.place);
      const double downbeat = std::round(12 * click) / 12 - step * off->pulse.place / kPlacesPerBeat;
      readings.push_back({downbeat + first * step, step, off->origin, grid.positionAt(hit.time) + 0.01,
                          off->beatsPerBar == 4 ? 0 : off->beatsPerBar,
                          off->wholeBar()
                              ? std::optional{BarBeat{off->beatsPerBar, wrapped(first, off->beatsPerBar)}}
                              : std::nullopt});
    } else if (count.tookBack() && !readings.empty()) {
      readings.pop_back();
    }
  }
  return readings;
}

Reading drawReading(const DrawnSong& song, const TrueGrid& grid, bool fromTheTop, bool right, Dice& dice) {
  std::vector<Reading> counted = fromTheTop ? countedReadings(song, grid) : std::vector<Reading>{};
  // A later click takes the place of a short count.
  const bool superseded = counted.size() > 1 && (counted.back().told || dice.chance(0.8));
  std::erase_if(counted,
                [&, last = counted.empty() ? Origin{} : counted.back().origin](const Reading& reading) {
                  return (reading.right() != right && !song.noodling) ||
                         (superseded && !reading.told && reading.origin != last);
                });
  if (!counted.empty() && dice.chance(counted.back().told ? 0.95 : 0.8)) {
    return dice.pick(counted);
  }
  const std::vector<Hit>& hits = song.played.hits;
  const double start = grid.positionAt(hits[fromTheTop ? 0 : dice.below(std::ssize(hits) / 6)].time);
  Reading reading{std::round(start), 1, fromTheTop ? Origin::Opening : Origin::Midstream, start - 0.05};
  if (!right && !song.noodling) {
    mistake(reading, grid.near(start).period, dice);
  }
  reading.position -= reading.step * std::ceil((reading.position - start) / reading.step + kBeatStarts);
  if (const TrueGrid::Beat& beat = grid.near(reading.position);
      !fromTheTop && !song.noodling && dice.chance(right ? 0.25 : 0.12)) {
    reading.origin = Origin::Imposed;
    reading.told = BarBeat{beat.metreBeats, beat.number % beat.metreBeats};
  }
  return reading;
}

/// Walks along a reading, beat by beat. On the way it may be left behind by a stumble, or go astray.
class Reader {
public:
  Reader(const DrawnSong& song, const TrueGrid& grid, const Reading& reading, Dice& dice)
      : hits_(song.played.hits), grid_(grid), reading_(reading), dice_(dice), placer_(song.jitter),
        told_(song.told) {
    reading_.toldBeats = song.told ? song.told->beatsPerBar() : reading.toldBeats;
    if (reading.origin == Origin::Imposed && dice.chance(0.5)) {
      turn_ = 1 + dice.below(reading.told->beats - 1);
      reading_.told->beat = (reading.told->beat + turn_) % reading.told->beats;
    }
  }

  Lesson read(int count) {
    Lesson lesson{.told = reading_.told};
    lesson.beats.push_back({emptyBeat(0), reading_.right()});
    const int astray = reading_.origin != Origin::Imposed && dice_.chance(0.12) ? 4 + dice_.below(count) : -1;
    for (int age = 1; age < count && reading_.position + reading_.step < grid_.end(); ++age) {
      const bool stumbled = age == astray ? goAstray() : meetAStumble();
      LessonBeat& beat = lesson.beats.emplace_back(LessonBeat{emptyBeat(age), reading_.right()});
      beat.played.stumbled = stumbled;
      const TrueGrid::Beat& truth = grid_.near(reading_.position);
      if (beat.onThePulse && truth.felt) {
        beat.place = BarBeat{truth.metreBeats, (truth.number + turn_) % truth.metreBeats};
      }
      hearInto(beat.played);
      if (!stumbled && beat.played.stumbled) {
        beat = {beat.played, false};
      }
      reading_.position += reading_.step;
    }
    return lesson;
  }

private:
  follow::PlayedBeat emptyBeat(int age) {
    const double unsure = age < 3 && !reading_.told ? 0.05 : 0.01;
    return {.period = grid_.near(reading_.position).period * (reading_.step * std::exp(dice_.normal(unsure))),
            .origin = reading_.origin,
            .toldBeats = reading_.toldBeats,
            .age = age};
  }

  bool meetAStumble() {
    const TrueGrid::Beat& beat = grid_.near(reading_.position);
    if (!reading_.right() || !beat.afterAStumble) {
      return false;
    }
    reading_.position += beat.early && std::abs(*beat.early) > kOnThePulse ? *beat.early : 0;
    return !beat.early;
  }

  /// Returns whether it does so by a stumble that the drummer never made.
  bool goAstray() {
    if (!reading_.right()) {
      reading_.position = std::round(reading_.position);
      reading_.step = 1;
      return false;
    }
    mistake(reading_, grid_.near(reading_.position).period, dice_);
    return reading_.step == 1 && dice_.chance(0.6);
  }

  void hearInto(follow::PlayedBeat& beat) {
    lag_ = lag_ * 0.7 + looseness_ * dice_.normal();
    for (; next_ < hits_.size(); ++next_) {
      const double position = grid_.positionAt(hits_[next_].time + lag_);
      const double exact = (position - reading_.position) / reading_.step * kPlacesPerBeat;
      Placer placer = placer_;
      const int place = placer.place(exact, beat.period);
      if (follow::beatOf(place) > 0) {
        return;
      }
      const follow::Voice voice = voices_.sort(hits_[next_]);
      count_.hear(hits_[next_], told_);
      if (grid_.positionAt(hits_[next_].time) >= reading_.hearsFrom && exact > follow::firstPlaceOf(0) - 2) {
        placer_ = placer;
        beat.note(std::max(place, follow::firstPlaceOf(0)), voice, hits_[next_].velocity);
        beat.clicked = count_.clicks() > 1;
        beat.stumbled = std::exchange(imagined_, false) || beat.stumbled;
        imagined_ = imagines_ && beat.age > 4 && imagineAStumble(place, beat.period);
      }
    }
  }

  /// Now and then takes the rest after a hit at `place` for a stumble, as the beam offers to.
  bool imagineAStumble(int place, Seconds period) {
    if (!reading_.right() || next_ + 1 == hits_.size()) {
      return false;
    }
    const Seconds silence = hits_[next_ + 1].time - hits_[next_].time;
    const double back = grid_.positionAt(hits_[next_ + 1].time);
    if (silence < follow::kShortestBreak || grid_.near(back).afterAStumble ||
        !dice_.chance(std::min(0.06 * std::pow(silence / period, 2), 0.6))) {
      return false;
    }
    const int resumed =
        place + 1 + wrapped(dice_.oneOf({0, 0, 0, 0, 6, 6, 3, 9}) - place - 1, kPlacesPerBeat);
    const double position = back - follow::beatsOfPlaces(resumed).value;
    const bool inTime = std::abs(std::remainder(position, 1)) < kOnThePulse;
    reading_.position = inTime ? reading_.position : position;
    return !inTime;
  }

  const std::vector<Hit>& hits_;
  const TrueGrid& grid_;
  Reading reading_;
  Dice& dice_;
  Placer placer_;
  std::optional<Metre> told_;
  follow::Count count_;
  follow::VoiceSorter voices_;
  std::size_t next_ = 0;
  int turn_ = 0; ///< Beats by which a control has moved the downbeat from where it sounds.
  Seconds lag_; ///< Of the reading's pulse behind the true one.
  Seconds looseness_ = 1_ms * dice_.between(0, 6);
  bool imagines_ = reading_.origin != Origin::Imposed && dice_.chance(0.25); ///< Stumbles, in rests.
  bool imagined_ = false; ///< Before the next hit.
};

DrawnSong soundCheck(int beats, Dice& dice) {
  const Seconds period{dice.scaleBetween(0.3, 1)};
  DrawnSong song{{.hits = test::noodle(1_s, 2_s + period * beats, dice)}, std::nullopt, true};
  // Of all the paths, the one that leads is the one that has such hits near its grid.
  const double onTheGrid = dice.between(0.3, 1);
  for (Hit& hit : song.played.hits) {
    const Seconds grid = period / dice.oneOf({1, 2, 2, 4, 4, 4});
    hit.time -= Seconds{dice.chance(onTheGrid) ? std::remainder((hit.time - 1_s).value, grid.value) : 0};
  }
  std::ranges::sort(song.played.hits, {}, &Hit::time);
  for (int beat = 0; beat < beats + 4; ++beat) {
    song.played.beats.push_back({1_s + period * (beat - 2), period});
  }
  return song;
}

} // namespace

Lesson drawLesson(const test::Material& material, int beats, bool startsRight, Dice& dice) {
  const bool fromTheTop = dice.chance(0.8);
  const bool noodles = !startsRight && dice.chance(0.2);
  DrawnSong song;
  while (song.played.hits.size() < 2) {
    song = noodles ? soundCheck(beats, dice)
                   : drawSong(material, startsRight ? beats : 2 * beats, fromTheTop, dice);
  }
  const TrueGrid grid{song.played.beats, dice};
  Lesson lesson =
      Reader{song, grid, drawReading(song, grid, fromTheTop, startsRight, dice), dice}.read(beats);
  for (LessonBeat& beat : lesson.beats) {
    beat.onThePulse = (beat.onThePulse || beat.played.origin == Origin::Imposed) && !noodles;
  }
  return lesson;
}

} // namespace sideman::fit
