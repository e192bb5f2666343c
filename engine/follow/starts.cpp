#include "follow/starts.hpp"

#include "follow/tracker.hpp"

#include <numbers>

namespace sideman::follow {
namespace {

constexpr double kStartTempoStep = 0.13; ///< Between the tempos tried, in their logarithm.
constexpr double kStartTempoSpread = 0.055;
constexpr double kSlowestStartBpm = 50; ///< In quarter notes.
constexpr double kFastestStartBpm = 260;
constexpr double kHintSpread = 0.08;
constexpr double kWorstHintCost = 14;
constexpr double kRecountDeviations = 2.5;
constexpr double kStartBeam = 16;
constexpr double kUnknownTime = 4; ///< The variance of the first anchor, as a multiple of a hit's.

double hintCost(Tempo tempo, const FollowSettings& settings) {
  if (settings.bpmHint <= 0) {
    return 0;
  }
  const double away = std::log(tempo.bpm / settings.bpmHint) / kHintSpread;
  // A hint may be far out, but it does settle half or double time, where the evidence never ceases.
  const bool recount = std::abs(std::abs(away) - std::numbers::ln2 / kHintSpread) < kRecountDeviations;
  return recount ? HUGE_VAL : std::min(away * away / 2, kWorstHintCost);
}

double logStartPlacePrior(int place, int beats, const DrummerModel& drummers) {
  constexpr double kOddMetrePickup = 0.02;
  if (beats == Metre{}.beatsPerBar()) {
    return std::log(drummers.firstHit[place]);
  }
  return std::log(place == 0 ? 1 : (place % kPlacesPerBeat == 0 ? kOddMetrePickup : 0));
}

} // namespace

double logTempoPrior(Tempo tempo, const Metre& metre, const Tuning& tuning) {
  const double away = std::log(tempo.bpm * metre.quartersPerBeat() / tuning.usualBpm) / tuning.usualBpmSpread;
  return -away * away / 2;
}

void addColdStarts(Trellis& trellis, const PathModel& model, const FollowSettings& settings, double time,
                   const Opening& opening) {
  const Tuning& tuning = model.tuning();
  const std::optional<Metre> told = metreOf(settings.metre);
  struct Start {
    int beats;
    Pulse pulse;
    double logWeight;
  };
  std::vector<Start> starts;
  for (const int beats : {4, 3, 2, 5, 7}) {
    // Uncounted, 6/8 is heard as 12/8, and 7/8 is too rare to be worth its false alarms.
    if (told ? told->beatsPerBar() != beats : beats == 2 || beats == 7) {
      continue;
    }
    const Metre& metre = model.bank(beats).metre();
    const double metreCost = beats == Metre{}.beatsPerBar() ? 0 : tuning.oddMetreCost;
    for (int step = 0; kSlowestStartBpm * std::exp(step * kStartTempoStep) < kFastestStartBpm; ++step) {
      const Tempo tempo{kSlowestStartBpm * std::exp(step * kStartTempoStep) / metre.quartersPerBeat()};
      const double period = tempo.period().value;
      const double logTempo = settings.bpmHint > 0 ? -hintCost(tempo, settings)
                                                   : tuning.tempoWeight * logTempoPrior(tempo, metre, tuning);
      for (int place = 0; place < metre.placesPerBar(); ++place) {
        const Pulse pulse{place,  time,
                          period, kUnknownTime * model.jitterVariance(),
                          0,      std::pow(kStartTempoSpread * period, 2)};
        starts.push_back(
            {beats, pulse,
             logTempo - metreCost + tuning.startWeight * logStartPlacePrior(place, beats, model.drummers())});
      }
    }
  }
  double total = 0;
  for (const Start& start : starts) {
    total += std::exp(start.logWeight);
  }
  for (const Start& start : starts) {
    if (const double logWeight = start.logWeight - std::log(total); logWeight > -kStartBeam) {
      trellis.add(start.beats, start.pulse, logWeight).opening = opening;
    }
  }
}

void addCountedStarts(Trellis& trellis, const PathModel& model, const FollowSettings& settings,
                      const CountIn& count, double logWeight) {
  constexpr double kClickJitterShare = 0.5; // Clicks are played with more care than grooves.
  const std::optional<Metre> told = metreOf(settings.metre);
  for (const CountReading& reading : count.readings()) {
    const PatternBank& bank = model.bank(reading.beatsPerBar);
    const Pulse downbeat = count.pulse(reading, kClickJitterShare * model.jitterVariance());
    if ((told && told->beatsPerBar() != reading.beatsPerBar) || downbeat.tempo() < bank.slowest() ||
        downbeat.tempo() > bank.fastest()) {
      continue;
    }
    // The tempo decides between counts of the same length, such as eight quarters and eight eighths.
    const double unusual =
        reading.clicks > 4 ? -logTempoPrior(downbeat.tempo(), bank.metre(), model.tuning()) / 2 : 0;
    const double cost = (told ? 0 : reading.cost) + unusual;
    Path& path = trellis.add(reading.beatsPerBar, downbeat, logWeight - cost);
    path.pulse = downbeat.movedTo(-kPlacesPerBeat / reading.clicksPerBeat, {});
    path.pulse.timeVariance += model.tuning().countLead * model.tuning().countLead;
  }
}

} // namespace sideman::follow
