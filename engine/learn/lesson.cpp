#include "learn/lesson.hpp"

#include "coach/hindsight.hpp"
#include "learn/take_learning.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

constexpr Seconds kLessonSilence{2.5};
constexpr Seconds kLongestLesson{45};
constexpr std::size_t kMostLessonHits = 1000;

} // namespace

void Lesson::hear(const Hit& hit, const Estimate& estimate) {
  if (hit.drum == Drum::Other || over(hit.time)) {
    return;
  }
  hits_.push_back(hit);
  estimates_.push_back(estimate);
  performance_ = barsWithPulse(hits_, estimates_);
  if (fromSilence_ && !performance_.bars.empty()) {
    const BarHit& first = performance_.bars.front().hits.front();
    const Beats start{static_cast<double>(first.place) / kPlacesPerBeat};
    const bool countedIn = std::ranges::count(estimates_, Lock::CountingIn, &Estimate::lock) > 0;
    if (!countedIn && first.hit == hits_.front() && first.place != 0) {
      regrid(1, start);
    }
  }
}

int Lesson::barsHeard() const {
  int bars = 0;
  for (std::size_t index = 0; index + 1 < performance_.bars.size(); ++index) {
    bars += isLooseEnd(performance_, index) ? 0 : 1;
  }
  return bars;
}

bool Lesson::over(Seconds now) const {
  return !hits_.empty() && (barsHeard() >= kBars || now - hits_.back().time > kLessonSilence ||
                            now - hits_.front().time > kLongestLesson || hits_.size() >= kMostLessonHits);
}

void Lesson::regrid(double factor, Beats shift) {
  if (performance_.bars.empty()) {
    return;
  }
  const std::vector<PlayedBar>& bars = performance_.bars;
  const Metre metre = bars.front().metre;
  const auto lineOf = [&](const PlayedBar& bar) {
    const double barsIn =
        std::round(bars.front().tempo.beatsIn(bar.start - bars.front().start) / metre.bar());
    return Timeline{bar.tempo, metre.bar() * barsIn, bar.start};
  };
  std::vector<Seconds> beats;
  auto bar = bars.begin();
  for (Beats at = shift - metre.bar() / factor; beats.size() < 2 || beats.back() <= hits_.back().time;
       at += Beats{1 / factor}) {
    while (bar + 1 != bars.end() && lineOf(*(bar + 1)).beatOrigin <= at) {
      ++bar;
    }
    beats.push_back(lineOf(*bar).timeAt(at));
  }
  performance_ = onBeats(hits_, beats, metre);
}

Pattern Lesson::pattern() const {
  if (performance_.bars.empty()) {
    requireEnoughHits(hits_);
    throw Error("the take has no steady pulse");
  }
  return learnPatterns(performance_, 1).front().pattern;
}

} // namespace sideman
