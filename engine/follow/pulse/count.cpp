#include "follow/pulse/count.hpp"

#include "music/drum_group.hpp"

#include <array>

namespace sideman::follow {
namespace {

constexpr Seconds kSilenceBeforeACount = 0.9_s;
constexpr Seconds kShortestCountedBeat = 165_ms; ///< Faster strokes are a roll, or eighths.
constexpr double kUnevenShare = 0.1; ///< An interval may be off the mean by this share, and three times
constexpr Seconds kClickJitter = 12_ms; ///< this, which is the deviation of one click.
constexpr Seconds kSlowestEighth = 0.52_s; ///< In 6/8 and 12/8, slower clicks are beats.

struct CountForm {
  int beatsPerBar = 4;
  int clicksPerBeat = 1;
  bool onlyIfTold = false;
  double recountPrice = 0; ///< As in CountOff. Eight clicks are mostly two bars.
};
constexpr std::array<CountForm, 9> kCountForms{{{4, 1},
                                                {2, 3, false, 4},
                                                {4, 2, false, 10},
                                                {4, 3},
                                                {2, 1, true},
                                                {3, 1, true},
                                                {5, 1, true},
                                                {6, 1, true},
                                                {7, 1, true}}};

bool isAbout(Seconds interval, Seconds expected) {
  return abs(interval - expected) < expected * kUnevenShare + kClickJitter * 3;
}

int oddsOfPads(unsigned pads) {
  int odds = 2;
  for (const Drum drum : kDrums) {
    const bool madeForIt = drum == Drum::SideStick || drum == Drum::HatPedal;
    const bool cymbal = familyOf(drum) == DrumFamily::Cymbal || drum == Drum::Other;
    odds = (pads >> indexOf(drum) & 1U) == 0 || madeForIt ? odds : std::min(odds, cymbal ? 1 : 0);
  }
  return odds;
}

} // namespace

std::optional<CountOff> Count::hear(const Hit& hit, const std::optional<Metre>& told) {
  const unsigned pad = 1U << indexOf(hit.drum);
  const Seconds silence = lastHit_ ? hit.time - *lastHit_ : kQuietStage;
  const bool joins = !times_.empty() && hit.time - times_.back() < kAtOnce;
  const bool wasWhole = joins && chord_ == pads_;
  lastHit_ = hit.time;
  if (joins) {
    chord_ |= pad;
    pads_ |= clicks() == 1 ? pad : 0;
  } else {
    if (times_.empty() || chord_ != pads_ || (pads_ & pad) == 0 || !continuesAt(hit.time)) {
      times_.clear();
      pads_ = silence > kSilenceBeforeACount ? pad : 0;
      silenceBeforeFirst_ = silence;
    }
    times_.push_back(hit.time);
    chord_ = pad;
    silenceBeforeLast_ = silence;
  }
  tookBack_ = wasWhole && chord_ != pads_;
  if ((pads_ & pad) == 0) {
    times_.clear();
  }
  return !wasWhole && chord_ == pads_ && clicks() > 1 ? offer(told) : std::nullopt;
}

/// If the count really began with the last click, the earlier ones are dropped.
bool Count::continuesAt(Seconds time) {
  constexpr int kMostClicks = 16;
  const Seconds since = time - times_.back();
  if (since < kAtOnce * 2 || since > kQuietStage || clicks() == kMostClicks) {
    return false;
  }
  if (clicks() == 1 || isAbout(since, interval())) {
    return true;
  }
  const bool ledIn = clicks() == 3 && isAbout(since, interval() / 2);
  times_.erase(times_.begin(), times_.end() - 1);
  silenceBeforeFirst_ = silenceBeforeLast_;
  return ledIn || silenceBeforeLast_ > kSilenceBeforeACount;
}

Seconds Count::interval() const {
  return (times_.back() - times_.front()) / (clicks() - 1);
}

std::optional<CountOff> Count::offer(const std::optional<Metre>& told) const {
  for (const CountForm& form : kCountForms) {
    const bool inEighths = told && told->compound() && interval() < kSlowestEighth;
    const bool fits = told ? told->beatsPerBar() == form.beatsPerBar && inEighths == (form.clicksPerBeat == 3)
                           : !form.onlyIfTold;
    if (fits && (told || interval() * form.clicksPerBeat > kShortestCountedBeat) &&
        clicks() == form.beatsPerBar * form.clicksPerBeat) {
      return CountOff{fittedPulse(form.clicksPerBeat),
                      form.beatsPerBar,
                      clicks(),
                      oddsOfPads(pads_) == 0 ? Origin::Drummed : Origin::Counted,
                      0,
                      form.recountPrice};
    }
  }
  if (clicks() > 3 || interval() < kShortestCountedBeat * 1.5) {
    return std::nullopt;
  }
  return CountOff{fittedPulse(1), told.value_or(Metre{}).beatsPerBar(), clicks(),
                  clicks() == 2 ? Origin::TwoClicks : Origin::ThreeClicks,
                  oddsOfPads(pads_) + (silenceBeforeFirst_ >= kQuietStage ? 1 : -1)};
}

/// A least-squares line through the clicks.
Pulse Count::fittedPulse(int clicksPerBeat) const {
  const double count = clicks();
  const double middle = (count - 1) / 2;
  const double spread = count * (count * count - 1) / 12;
  Seconds mean;
  Seconds slope;
  for (int click = 0; click < clicks(); ++click) {
    mean += (times_[click] - times_.front()) / count;
    slope += (times_[click] - times_.front()) * ((click - middle) / spread);
  }
  const double slopeVariance = varianceOf(kClickJitter) / spread;
  const Seconds period = slope * clicksPerBeat;
  return {.place = -kPlacesPerBeat / clicksPerBeat,
          .time = times_.front() + mean + slope * middle,
          .period = period,
          // A groove may sit well ahead of or behind its own count.
          .timeVariance = varianceOf(kClickJitter * 2) + middle * middle * slopeVariance,
          .covariance = middle * slopeVariance * clicksPerBeat,
          .periodVariance = slopeVariance * clicksPerBeat * clicksPerBeat};
}

} // namespace sideman::follow
