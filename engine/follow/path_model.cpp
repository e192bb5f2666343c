#include "follow/path_model.hpp"

namespace sideman::follow {
namespace {

/// sigma2 is the variance of a hit's error as a share of this interval: a sixteenth note at 120 BPM.
constexpr double kReferenceInterval = 0.125;
constexpr double kReachDeviations = 2.8;
constexpr int kMostCandidates = 7;
constexpr int kWidestFork = 12; ///< Places on each side.
constexpr float kMostLean = 0.5F; ///< Places.
constexpr float kLeastLooseness = 0.3F;
constexpr float kMostLooseness = 6;
constexpr double kTiny = 1e-30;

/// Student's t with five degrees of freedom: a wild hit now and then is no reason to drop a path.
constexpr double kFreedom = 5;
/// Hits pull with their full error out to 2.6 deviations. The last hit of a chord is always late, so
/// discounting smaller errors would make the band early.
constexpr double kFullPull = 2;
double timingDensity(double error, double variance) {
  constexpr double kPeak = 0.3796;
  const double base = 1 + error * error / (kFreedom * variance);
  return kPeak / (std::sqrt(variance) * base * base * base);
}
double timingWeight(double error, double variance) {
  return (kFreedom + 1) / (kFreedom + error * error / variance);
}

/// One place that a hit may be meant for.
struct Aim {
  double error = 0; ///< Seconds.
  double variance = 0;
  double density = 0; ///< Of that error.
  double echoed = 0; ///< The echo's rate there.
  double likelihood = 0;
};

} // namespace

PathModel::PathModel(const DrummerModel& model, const PatternLibrary& library, const FollowSettings& settings)
    : model_(model), banks_(model, library) {
  for (int beats = PatternBanks::kFewestBeats; beats <= kMostBeatsPerBar; ++beats) {
    lags_[beats] = Echo::lagsFor(beats * kPlacesPerBeat, model.tuning);
  }
  configure(settings);
}

void PathModel::configure(const FollowSettings& settings) {
  jitterVariance_ = settings.sigma2 * kReferenceInterval * kReferenceInterval;
  alpha_ = settings.alpha;
}

void PathModel::setLibrary(const PatternLibrary& library) {
  banks_ = PatternBanks{model_, library};
}

Wander PathModel::wander(const Path& path) const {
  // With period noise of alpha times the jitter, the gain on the period settles near alpha per beat.
  // Scaling by the period gives a slow and a fast song the same freedom in per cent.
  const double scale = path.pulse.period / (4 * kReferenceInterval);
  return {tuning().phaseNoise * tuning().phaseNoise * scale,
          alpha_ * alpha_ * jitterVariance_ * scale * scale *
              (1 + tuning().trendBoost * path.trend * path.trend),
          tuning().swayShare * jitterVariance_ * path.looseness, tuning().swayBeats};
}

void PathModel::begin(Path& path, int beats, const Pulse& pulse, double logWeight) const {
  path.logWeight = logWeight;
  path.beats = beats;
  path.pulse = pulse;
  path.echo.restart(pulse.anchor, pulse.anchor - 1);
  path.opening = {};
  path.impression = {};
  path.standing = 0;
  path.slipped = false;
  path.lean.fill(0);
  path.looseness = 1;
  path.trend = 0;
  path.ramp = 0;
  path.aim = pulse.time;
  path.offCount = 0;
  path.slippedAt = path.jumpedAt = pulse.anchor;
  forgetPatterns(path);
}

float PathModel::standing(const Critic::Impression& impression, const Opening& opening, double period) const {
  return critic_.score(impression, period) +
         static_cast<float>(tuning().openingWeight) * opening.score(model_.opening);
}

void PathModel::forgetPatterns(Path& path) const {
  const PatternBank& patterns = bank(path.beats);
  path.patterns.setZero(banks_.largest());
  path.patterns.head(patterns.size()) = patterns.prior(path.pulse.tempo());
}

PathModel::Reach PathModel::reach(const Path& path, const Onset& onset) const {
  const double place = path.pulse.placeAt(onset.time);
  const auto nearest = static_cast<int>(std::floor(place + 0.5));
  const double perSecond = kPlacesPerBeat / path.pulse.period;
  const double unsure = path.pulse.movedTo(nearest, wander(path)).timeVariance;
  const bool forks = std::sqrt(unsure) * perSecond > tuning().branchPlaces && nearest > path.pulse.anchor;
  const double spread = kReachDeviations *
                        std::sqrt(unsure + onset.jitterVariance * path.looseness * (1 + tuning().swayShare)) *
                        perSecond;
  const double width = std::clamp<double>(spread, 1, forks ? kWidestFork : kMostCandidates / 2);
  const int first = std::max(static_cast<int>(std::ceil(place - width)), path.pulse.anchor - (forks ? 0 : 1));
  return {first, std::max(static_cast<int>(std::floor(place + width)), first), forks};
}

PathModel::Blend PathModel::blendAt(const Path& path, int place) const {
  const float share = path.echo.share(place, lags_[path.beats]);
  const bool hasABar = place - path.placesPerBar() >= path.echo.oldest();
  const float trust =
      hasABar ? static_cast<float>(path.slipped ? tuning().slipEchoTrust : tuning().echoTrust) : share;
  return {1 - share, 1 - trust, hasABar ? trust / share : 1};
}

void PathModel::pass(Path& path, int place) const {
  const PatternBank& patterns = bank(path.beats);
  const Lags& lags = lags_[path.beats];
  auto weights = path.patterns.head(patterns.size());
  while (path.echo.newest() < place) {
    const int from = path.echo.newest() + 1;
    const int count = std::min(place - from + 1, kPlacesPerBeat);
    const float echoed = path.echo.pass(from + count - 1, lags);
    const Blend blend = blendAt(path, from);
    const auto expected = patterns.expected(wrapped(from, patterns.places()), count);
    const float change =
        path.slipped ? 0 : static_cast<float>(tuning().switchPerBeat * count / kPlacesPerBeat);
    weights = ((1 - change) * weights + change * patterns.prior(path.pulse.tempo())) *
              (-blend.own * expected - echoed * patterns.sounding()).exp();
    weights[PatternBank::kEchoRow] *= std::exp(
        (blend.own - blend.echoRowOwn) * expected[PatternBank::kEchoRow] - blend.echoRowGain * echoed);
    const float survival = weights.sum();
    weights *= 1 / survival;
    path.logWeight += std::log(survival);
  }
}

void PathModel::absorb(Path& path, const Onset& onset, int first, int last, bool mayStray) const {
  const PatternBank& patterns = bank(path.beats);
  const Lags& lags = lags_[path.beats];
  auto weights = path.patterns.head(patterns.size());
  const Wander noise = wander(path);
  const Blend blend = blendAt(path, first);
  const float own = blend.own;
  const float echoRow = weights[PatternBank::kEchoRow];
  const float sounding = (weights * patterns.sounding()).sum() + echoRow * blend.echoRowGain;
  weights[PatternBank::kEchoRow] *= blend.echoRowOwn / own;

  std::array<Aim, kMostCandidates> candidates{};
  const int count = std::min(last - first + 1, kMostCandidates);
  const double stray = mayStray ? onset.strayRate : kTiny;
  double total = stray;
  int best = 0;
  for (int index = 0; index < count; ++index) {
    const int place = first + index;
    Aim& candidate = candidates[index];
    const Pulse there = path.pulse.movedTo(place, noise);
    candidate.error =
        onset.time - there.sway -
        path.pulse.timeAt(place + static_cast<double>(path.lean[wrapped(place, kPlacesPerBeat)]));
    candidate.variance = there.aimVariance() + onset.jitterVariance * path.looseness * tuning().ownShare;
    candidate.density = timingDensity(candidate.error, candidate.variance);
    candidate.echoed = path.echo.rate(place, onset.voice, lags, tuning());
    const float rate = (weights * patterns.rates(wrapped(place, patterns.places()), onset.voice)).sum();
    candidate.likelihood = candidate.density * (own * rate + sounding * candidate.echoed);
    total += candidate.likelihood;
    best = candidate.likelihood > candidates[best].likelihood ? index : best;
  }
  path.logWeight += std::log(total);

  double error = 0;
  double squaredError = 0;
  double votes = kTiny * kTiny;
  double echoed = 0;
  int second = best == 0 ? count - 1 : 0;
  for (int index = 0; index < count; ++index) {
    const Aim& candidate = candidates[index];
    const double pull =
        candidate.error * std::min(kFullPull * timingWeight(candidate.error, candidate.variance), 1.0);
    // Squared, so that a neighbouring place that is only faintly possible cannot pull the pulse to one side.
    const double vote = candidate.likelihood * candidate.likelihood;
    votes += vote;
    error += vote * pull;
    squaredError += vote * pull * pull;
    echoed += candidate.density * candidate.echoed;
    second = index != best && candidate.likelihood > candidates[second].likelihood ? index : second;
  }

  const double trust = 1 - stray / total;
  error *= trust / votes;
  squaredError *= trust / votes;

  // Places after the two likeliest hardly tell the patterns apart.
  const auto ratesAt = [&](int index) {
    return patterns.rates(wrapped(first + index, patterns.places()), onset.voice);
  };
  const auto scaleAt = [&](int index) { return static_cast<float>(own * candidates[index].density / total); };
  weights *= scaleAt(best) * ratesAt(best) + (second == best ? 0 : scaleAt(second)) * ratesAt(second) +
             static_cast<float>(echoed / total) * patterns.sounding() + static_cast<float>(stray / total);
  weights[PatternBank::kEchoRow] += echoRow * static_cast<float>(blend.echoRowGain * echoed / total);
  weights *= 1 / weights.sum();

  const int place = first + best;
  const Aim& chosen = candidates[best];
  if (place != path.pulse.anchor) {
    path.aim = onset.time - chosen.error;
  }
  pass(path, place);
  correctPulse(path, place, {error, chosen.variance, trust, squaredError - error * error});
  learnTiming(path, chosen.error, chosen.variance, chosen.likelihood / total);
  learnLean(path, onset, chosen.variance, chosen.likelihood / total);
  if (chosen.likelihood > stray) {
    path.echo.note(place, onset.voice);
    path.opening.note(place, path.echo.voicesAt(place));
    critic_.show(path.impression, wrapped(place, Metre{}.placesPerBar()), onset.voice);
  }
}

void PathModel::correctPulse(Path& path, int place, const Correction& correction) const {
  const PatternBank& patterns = bank(path.beats);
  const double beats = std::clamp(static_cast<double>(place - path.pulse.anchor) / kPlacesPerBeat, 0.0, 1.0);
  Pulse& pulse = path.pulse;
  pulse = pulse.movedTo(place, wander(path));
  pulse.period += path.ramp * beats;
  const double predicted = pulse.period;
  pulse.correct(correction);
  pulse.period =
      std::clamp(pulse.period, patterns.fastest().period().value, patterns.slowest().period().value);
  const double rampGain = tuning().rampGain * std::min(alpha_ / FollowSettings::kDefaultAlpha, 1.0);
  path.ramp += rampGain * (pulse.period - predicted) - path.ramp * beats / tuning().rampBeats;
}

void PathModel::learnTiming(Path& path, double error, double variance, double trust) const {

  const double weight = timingWeight(error, variance);
  const double grown = 1 + tuning().loosenessGain * (weight * error * error / variance - 1);
  path.looseness = std::clamp(static_cast<float>(path.looseness * grown), kLeastLooseness, kMostLooseness);
  path.trend +=
      static_cast<float>(tuning().trendGain * (trust * weight * error / std::sqrt(variance) - path.trend));
}

void PathModel::learnLean(Path& path, const Onset& onset, double variance, double trust) const {
  if (const int inBeat = wrapped(path.pulse.anchor, kPlacesPerBeat); inBeat != 0) {
    // Against `aim`, and not the corrected pulse: the hits of a chord come earliest first, which would bias
    // it.
    const double error = onset.time - path.aim;
    const double weight = std::min(kFullPull * timingWeight(error, variance), 1.0);
    const double late = error / path.pulse.period * kPlacesPerBeat;
    const auto moved = static_cast<float>(path.lean[inBeat] + tuning().leanGain * trust * weight * late);
    path.lean[inBeat] = std::clamp(moved, -kMostLean, kMostLean);
  }
}

} // namespace sideman::follow
