#include "follow/jumps.hpp"

namespace sideman::follow {
namespace {

constexpr double kRestBeats = 3.5;
constexpr double kPlacesPastTheBeat = 1.5; ///< Hits up to here may still belong to the beat itself.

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

/// Slips only ever move ahead: an added beat is a bar less one beat.
void addSlip(Trellis& trellis, const Path& source, int places, double cost) {
  Path& path = trellis.addCopy(source, cost);
  path.slipped = true;
  path.pulse.anchor += places;
  path.jumpedAt += places;
  path.echo.skip(places, path.placesPerBar());
  if (places % kPlacesPerBeat != 0) {
    path.lean.fill(0);
  }
}

void addSlips(Trellis& trellis, const Path& source, const Tuning& tuning, bool rejoining, double extraCost) {
  const int bar = source.placesPerBar();
  for (int places = kPlacesPerBeat; places < bar; places += kPlacesPerBeat) {
    const bool oneBeat = places == kPlacesPerBeat || places == bar - kPlacesPerBeat;
    addSlip(trellis, source, places,
            rejoining ? tuning.rejoinCost : extraCost + (oneBeat ? tuning.slipCost : tuning.halfBarSlipCost));
  }
  for (const int places : {kPlacesPerBeat / 2, bar - kPlacesPerBeat / 2}) {
    addSlip(trellis, source, places, rejoining ? tuning.rejoinCost : extraCost + tuning.offBeatSlipCost);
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
    path.pulse.anchor += shift;
    path.jumpedAt += shift;
    path.echo.renumber(shift);
    model.forgetPatterns(path);
  }
}

} // namespace

bool endsARest(const Path& path, const Onset& onset) {
  return onset.sinceLast > kRestBeats * path.pulse.period;
}

void addJumps(Trellis& trellis, const PathModel& model, const Onset& onset, Vouched vouched,
              bool metreIsFixed) {
  Path& source = *trellis.paths().front();
  const double past = source.pulse.placeAt(onset.time) - kPlacesPastTheBeat;
  const int beat = static_cast<int>(std::floor(past / kPlacesPerBeat)) * kPlacesPerBeat;
  if (beat <= source.jumpedAt) {
    return;
  }
  source.jumpedAt = beat;
  // Silence straight after a count-in is a wait for a pick-up, and no rest.
  const bool rejoining = endsARest(source, onset) && source.pulse.anchor >= 0;
  addTempoSteps(trellis, model, source, beat);
  addSlips(trellis, source, model.tuning(), rejoining,
           vouched == Vouched::Outright ? model.tuning().overrulingCost : 0);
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
