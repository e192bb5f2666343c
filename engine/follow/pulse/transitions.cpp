#include "follow/pulse/transitions.hpp"

#include "follow/tracker.hpp"

#include <numbers>

namespace sideman::follow {
namespace {

constexpr double kStepPrice = 7.5;
constexpr double kSlowingPrice = 3;
constexpr double kSlowingRate = 0.035; ///< The share by which each beat is longer than the last.
constexpr double kStumblePrice = 6.5;
constexpr double kOffBeatPrice = 5; ///< More for coming in off the beat after a stumble.
constexpr double kAfterAPause = 0.2; ///< The share of loyalty that is left.

constexpr Tempo kSlowestStart = 50_bpm; ///< In quarter notes.
constexpr Tempo kFastestStart = 310_bpm;
constexpr std::array<int, 5> kStartingPlaces{0, 6, 9, 8, 3};

/// A hint may be far out, but it does settle half or double time, where the evidence never ceases.
double hintPriceOf(Tempo tempo, const FollowSettings& settings) {
  const double away =
      settings.bpmHint > 0 ? std::abs(std::log(tempo.bpm / settings.bpmHint)) / kTempoSpacing : 0;
  const bool recount = std::abs(away - std::numbers::ln2 / kTempoSpacing) < 1.5;
  return recount ? HUGE_VAL : kSettledLoyalty * std::clamp(away - 1, 0.0, 1.0);
}

int toldBeatsOf(const FollowSettings& settings) {
  return metreOf(settings.metre).value_or(Metre{0, 4}).beatsPerBar();
}

} // namespace

bool inOctaves(Seconds period, Seconds other) {
  return std::abs(std::remainder(std::log(period / other), std::numbers::ln2)) < kTempoSpacing;
}

double meritOf(const Path& path, const FollowerParts& parts, double mostOdds) {
  const double odds = parts.pulseOdds ? std::min<double>(path.last->pulseOdds, mostOdds) : 0;
  return path.weight - path.price + kPulseOddsSay * odds;
}

void addTempoChanges(std::vector<Path>& paths, const Path& source, const FollowerParts& parts,
                     double looseness) {
  for (const double step : {-kTempoSpacing, kTempoSpacing}) {
    if (parts.tempoSteps) {
      Path& path = paths.emplace_back(source);
      path.price += kStepPrice;
      path.pulse.period = path.pulse.period * std::exp(step);
      // Any wider, and a step slides on until it hears triplets as sixteenths.
      path.pulse.periodVariance += varianceOf(path.pulse.period * kSameTempo);
    }
  }
  if (parts.slowing && source.ramp < source.pulse.period * (kSlowingRate / 2)) {
    Path& path = paths.emplace_back(source);
    path.price += kSlowingPrice * std::sqrt(looseness);
    path.ramp = path.pulse.period * kSlowingRate;
    path.pulse.period += path.ramp;
    path.pulse.periodVariance += varianceOf(path.ramp);
  }
}

void addStumbles(std::vector<Path>& paths, const Path& stopped, const PathModel& model, Seconds time) {
  const double kept =
      model.band() ? model.band()->timeline.beatAt(time).value * kPlacesPerBeat : stopped.pulse.placeAt(time);
  for (const int inBeat : kStartingPlaces) {
    const int place = stopped.passed + 1 + wrapped(inBeat - stopped.passed - 1, kPlacesPerBeat);
    if (stopped.pulse.tempo().duration(abs(beatsOfPlaces(std::remainder(kept - inBeat, kPlacesPerBeat)))) <
        kAtOnce) {
      continue; // That is a rest, and any jump in the bar is the place model's to find.
    }
    Path& path = paths.emplace_back(stopped);
    model.pass(path, place - 1);
    path.price += kStumblePrice + (inBeat == 0 ? 0 : kOffBeatPrice);
    path.open.stumbled = true;
    path.stumbledAt = path.aim = time;
    path.pulse = {place,
                  time,
                  stopped.pulse.period,
                  2 * model.jitterVariance(),
                  0,
                  stopped.pulse.periodVariance + varianceOf(stopped.pulse.period * kSameTempo)};
    path.ramp = 0_s;
  }
}

void addFreshStarts(std::vector<Path>& paths, const PathModel& model, const FollowSettings& settings,
                    const FreshStart& start, int& lines) {
  const double quarters = metreOf(settings.metre).value_or(Metre{}).quartersPerBeat();
  for (int step = 0;; ++step) {
    const Tempo tempo{kSlowestStart.bpm * std::exp(step * kTempoSpacing) / quarters};
    if (tempo.bpm * std::max(quarters, 0.7) > kFastestStart.bpm) {
      return;
    }
    // After a pause the drummer may mean any tempo, but half or double is the same one played another way.
    const bool newTempo = start.origin == Origin::Opening && !inOctaves(tempo.period(), start.period);
    const double price = hintPriceOf(tempo, settings) + start.loyalty * (newTempo ? kAfterAPause : 1);
    if (start.weight - price <= start.leastMerit) {
      continue;
    }
    const auto first = model.ear().start(
        {.period = tempo.period(), .origin = start.origin, .toldBeats = toldBeatsOf(settings)}, {});
    for (const int place : kStartingPlaces) {
      const Pulse pulse{place,
                        start.time,
                        tempo.period(),
                        4 * model.jitterVariance(),
                        0,
                        varianceOf(tempo.period() * (kTempoSpacing * 0.42))};
      Path path = PathModel::begin(pulse, first);
      path.weight = start.weight;
      path.price = price;
      path.line = ++lines;
      paths.push_back(std::move(path));
    }
  }
}

Path toldPath(const PathModel& model, const Pulse& pulse, Origin origin, int beatsPerBar,
              const FollowSettings& settings) {
  const int told = beatsPerBar == Metre{}.beatsPerBar() ? toldBeatsOf(settings) : beatsPerBar;
  // Three clicks are most likely "one, two, three".
  const BarBeat first{beatsPerBar,
                      wrapped(origin == Origin::ThreeClicks ? 2 : beatOf(pulse.place), beatsPerBar)};
  return PathModel::begin(
      pulse, model.ear().start({.period = pulse.period, .origin = origin, .toldBeats = told}, first));
}

} // namespace sideman::follow
