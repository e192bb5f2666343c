#include "follow/jumps.hpp"

namespace sideman::follow {
namespace {

constexpr double kRestBeats = 3.5;
constexpr double kLeastSteadiness = 0.01;
constexpr double kNearABeat = 1.5; ///< Hits this near to a beat may belong to it.

void addTempoSteps(Trellis& trellis, const PathModel& model, const Path& source, int beat) {
  const Tuning& tuning = model.tuning();
  const double cost = wrapped(beat, source.placesPerBar()) == 0 ? tuning.stepCost : tuning.midBarStepCost;
  for (const double step : {-tuning.stepSize, tuning.stepSize}) {
    Pulse& pulse = trellis.addCopy(source, cost).pulse;
    pulse = pulse.movedTo(std::max(beat, pulse.anchor), model.wander(source));
    pulse.period *= std::exp(step);
    pulse.periodVariance += std::pow(tuning.stepSpread * pulse.period, 2);
  }
}

void renumber(Path& path, int places) {
  path.pulse.anchor += places;
  path.jumpedAt += places;
  path.slippedAt += places;
  path.opening = path.opening.shifted(places);
}

/// Paths only ever move ahead: an added beat is a bar less one beat.
Path& addShifted(Trellis& trellis, const Path& source, int places, double cost) {
  Path& path = trellis.addCopy(source, cost);
  renumber(path, places);
  path.offCount = (path.offCount + places) % path.placesPerBar();
  path.echo.skip(places, path.placesPerBar());
  if (places % kPlacesPerBeat != 0) {
    path.lean.fill(0);
  }
  return path;
}

void addRejoins(Trellis& trellis, const Path& source, double cost) {
  for (int places = kPlacesPerBeat / 2; places < source.placesPerBar(); places += kPlacesPerBeat / 2) {
    addShifted(trellis, source, places, cost);
  }
}

/// A drummer who slips goes on with the same groove, so until it leads, a slipped path may predict only from
/// its echo. Otherwise any syncopated fill would pass for a slip.
void addSlips(Trellis& trellis, const Path& source, const Tuning& tuning, double extraCost) {
  const int bar = source.placesPerBar();
  if (source.echo.newest() - source.echo.oldest() < bar) {
    return;
  }
  const double unsteady =
      -tuning.steadiness * std::log(source.patterns[PatternBank::kEchoRow] + kLeastSteadiness);
  for (const int length : {kPlacesPerBeat, kPlacesPerBeat / 2}) {
    for (const int places : {length, bar - length}) {
      Path& path = addShifted(trellis, source, places,
                              unsteady + extraCost +
                                  (length == kPlacesPerBeat ? tuning.slipCost : tuning.offBeatSlipCost));
      path.slipped = true;
      path.patterns.setZero();
      path.patterns[PatternBank::kEchoRow] = 1;
    }
  }
}

void addMetreChanges(Trellis& trellis, const PathModel& model, const Path& source, int downbeat) {
  for (const int beats : {3, 4, 5}) {
    if (beats == source.beats || source.beats == kMostBeatsPerBar) {
      continue;
    }
    Path& path = trellis.addCopy(source, model.tuning().metreChangeCost);
    path.beats = beats;
    const int shift = wrapped(-downbeat, path.placesPerBar());
    renumber(path, shift);
    path.echo.renumber(shift);
    model.forgetPatterns(path);
    path.impression = {};
    path.standing = model.standing(path.impression, path.opening, path.pulse.period);
  }
}

} // namespace

bool endsARest(const Path& path, const Onset& onset) {
  return onset.sinceLast > kRestBeats * path.pulse.period;
}

void addJumps(Trellis& trellis, const PathModel& model, const Onset& onset, Vouched vouched,
              bool metreIsFixed) {
  Path& source = *trellis.paths().front();
  const auto beatBefore = [&](double places) {
    return static_cast<int>(std::floor((source.pulse.placeAt(onset.time) + places) / kPlacesPerBeat)) *
           kPlacesPerBeat;
  };
  // A slip shows in the hits on a beat, and a step in tempo only in those after it.
  if (const int coming = beatBefore(kNearABeat); coming > source.slippedAt) {
    source.slippedAt = coming;
    // Silence straight after a count-in is a wait for a pick-up, and no rest.
    if (endsARest(source, onset) && source.pulse.anchor >= 0) {
      addRejoins(trellis, source, model.tuning().rejoinCost);
    } else {
      addSlips(trellis, source, model.tuning(),
               vouched == Vouched::Outright ? model.tuning().overrulingCost : 0);
    }
  }
  const int beat = beatBefore(-kNearABeat);
  if (beat <= source.jumpedAt) {
    return;
  }
  source.jumpedAt = beat;
  addTempoSteps(trellis, model, source, beat);
  if (!metreIsFixed && wrapped(beat, source.placesPerBar()) == 0) {
    addMetreChanges(trellis, model, source, beat);
  }
}

void weighAgainstBand(Trellis& trellis, const Timeline& band, const Onset& onset, const Tuning& tuning) {
  const double bandPlace = band.beatAt(Seconds{onset.time}).value * kPlacesPerBeat;
  for (const std::unique_ptr<Path>& path : trellis.paths()) {
    const double places = std::remainder(path->pulse.anchor - bandPlace, path->placesPerBar());
    const double away = band.tempo.duration(Beats{places / kPlacesPerBeat}).value / tuning.syncSpread;
    path->logWeight -= std::min(away * away / 2, tuning.syncCost);
  }
}

} // namespace sideman::follow
