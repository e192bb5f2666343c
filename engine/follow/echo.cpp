#include "follow/echo.hpp"

#include <algorithm>

namespace sideman::follow {

Lags Echo::lagsFor(int placesPerBar, const Tuning& tuning) {
  const auto lag = [](int places, double share) {
    const bool remembered = places <= kLongest;
    return remembered ? Lag{places, static_cast<float>(share)} : Lag{kPlacesPerBeat, 0};
  };
  return {lag(kPlacesPerBeat, tuning.echoBeat),        lag(2 * kPlacesPerBeat, tuning.echoTwoBeats),
          lag(placesPerBar, tuning.echoBar),           lag(2 * placesPerBar, tuning.echoTwoBars),
          lag(3 * placesPerBar, tuning.echoThreeBars), lag(4 * placesPerBar, tuning.echoFourBars)};
}

void Echo::restart(int first, int newest) {
  places_.fill(0);
  first_ = first;
  newest_ = newest;
}

float Echo::pass(int place, const Lags& lags) {
  float expected = 0;
  while (newest_ < place) {
    at(++newest_) = 0;
    for (const Lag& lag : lags) {
      expected += lag.share * static_cast<float>(at(newest_ - lag.places) >> kCountShift);
    }
  }
  return expected;
}

void Echo::skip(int places, int placesPerBar) {
  for (int step = 0; step < places; ++step) {
    ++newest_;
    at(newest_) = at(newest_ - placesPerBar);
  }
}

void Echo::renumber(int places) {
  std::rotate(places_.begin(), places_.end() - places, places_.end());
  first_ += places;
  newest_ += places;
}

void Echo::note(int place, Voice voice) {
  const unsigned bit = 1U << static_cast<unsigned>(voice);
  if ((at(place) & bit) == 0) {
    at(place) += bit + (1U << kCountShift);
  }
}

float Echo::rate(int place, Voice voice, const Lags& lags, const Tuning& tuning) const {
  const unsigned own = 1U << static_cast<unsigned>(voice);
  const unsigned kin = kinOf(voice);
  float same = 0;
  float akin = 0;
  float beside = 0;
  for (const Lag& lag : lags) {
    const int then = place - lag.places;
    same += (at(then) & own) != 0 ? lag.share : 0;
    akin += (at(then) & kin) != 0 ? lag.share : 0;
    beside += ((at(then - 1) | at(then + 1)) & own) != 0 ? lag.share : 0;
  }
  const auto blur = static_cast<float>(tuning.echoBlur);
  const auto kinShare = static_cast<float>(tuning.echoKinShare);
  return (1 - 2 * blur) * ((1 - kinShare) * same + kinShare * akin / static_cast<float>(std::popcount(kin))) +
         blur * beside;
}

float Echo::share(int place, const Lags& lags) const {
  float sum = 0;
  for (const Lag& lag : lags) {
    sum += place - lag.places >= first_ ? lag.share : 0;
  }
  return sum;
}

} // namespace sideman::follow
