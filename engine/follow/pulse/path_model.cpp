#include "follow/pulse/path_model.hpp"

namespace sideman::follow {
namespace {

/// sigma2 is the variance of a hit's error as a share of this interval: a sixteenth note at 120 BPM.
constexpr Seconds kReferenceInterval = 125_ms;
constexpr double kUsualVariance = FollowSettings::kDefaultSigma2 * varianceOf(kReferenceInterval);
constexpr double kOwnShare = 0.5; ///< Of that variance, the share that is each hit's own,
constexpr double kSwayShare = 0.7; ///< and the share that neighbouring hits have in common,
constexpr Beats kSwayLife = 2_beats; ///< for about this long. A looser drummer does not sway more.
constexpr double kLoosenessGain = 0.03; ///< For each hit.
constexpr double kMostWidening = 16; ///< Beyond it, the sixteenths would run together.
constexpr double kLeanGain = 0.08; ///< For each hit.
constexpr double kRampGain = 0.09; ///< The share of each correction of the period that is taken for a ramp.
constexpr double kRollRate = 3; ///< kStrayRate in a roll.
constexpr double kForkingPlaces = 0.7; ///< A path whose position is less sure than this forks.

constexpr int kMostCandidates = 7;
constexpr Seconds kShortestBeat = 120_ms;
constexpr Seconds kLongestBeat = 2_s;
constexpr double kTiny = 1e-30;

/// Student's t with five degrees of freedom: a wild hit now and then is no reason to drop a path.
double timingWeight(Seconds error, double variance) {
  return 6 / (5 + varianceOf(error) / variance);
}
double timingDensity(Seconds error, double variance) {
  const double base = 5 * timingWeight(error, variance) / 6;
  return 0.3796 * base * base * base / std::sqrt(variance);
}

/// Hits pull with their full error out to 2.6 deviations. The last hit of a chord is always late, so
/// discounting smaller errors would make the band early.
Seconds pullOf(Seconds error, double variance) {
  return error * std::min(2 * timingWeight(error, variance), 1.0);
}

/// One place that a hit may be meant for.
struct Aim {
  Seconds error;
  double likelihood = 0;
};

/// Learns the drummer's swing from a hit at the pulse's place.
void learnLean(Path& path, Seconds time, double variance, double trust) {
  if (const int inBeat = wrapped(path.pulse.place, kPlacesPerBeat); inBeat != 0) {
    // Against `aim`, and not the corrected pulse, which the earliest hit of a chord has biased.
    const double late = pullOf(time - path.aim, variance) / path.pulse.period * kPlacesPerBeat;
    path.lean[inBeat] =
        std::clamp(static_cast<float>(path.lean[inBeat] + kLeanGain * trust * late), -0.5F, 0.5F);
  }
}

} // namespace

void PathModel::configure(const FollowSettings& settings) {
  jitterVariance_ = settings.sigma2 * varianceOf(kReferenceInterval);
  alpha_ = settings.alpha;
}

double PathModel::ownVariance() const {
  return jitterVariance_ * kOwnShare * widening_;
}

double PathModel::looseness() const {
  return std::max(widening_ * jitterVariance_ / kUsualVariance, 1.0);
}

void PathModel::learnLooseness(const Path& leader) {
  widening_ = std::clamp(widening_ * std::exp(kLoosenessGain * leader.misfit), 1.0, kMostWidening);
}

Wander PathModel::wander(const Path& path) const {
  // With period noise of alpha times the jitter, the gain on the period settles near alpha per beat.
  // Scaling by the period gives a slow and a fast song the same freedom in per cent.
  const double scale = path.pulse.period / (kReferenceInterval * 4);
  return {alpha_ * alpha_ * jitterVariance_ * scale * scale,
          kSwayShare * std::min(jitterVariance_, kUsualVariance), kSwayLife};
}

Path PathModel::begin(const Pulse& pulse, std::shared_ptr<const HeardBeat> start) {
  Path path{.pulse = pulse,
            .open = start->played,
            .beat = beatOf(pulse.place),
            .passed = pulse.place - 1,
            .manners = start->manners,
            .aim = pulse.time,
            .branchedAt = beatOf(pulse.place)};
  path.open.age = 1;
  path.last = std::move(start);
  return path;
}

PathModel::Reach PathModel::reach(const Path& path, Seconds time) const {
  constexpr double kDeviations = 3.2;
  const double place = path.pulse.placeAt(time);
  const auto nearest = static_cast<int>(std::floor(place + 0.5));
  const double perSecond = kPlacesPerBeat / path.pulse.period.value;
  const double unsure = path.pulse.movedTo(nearest, wander(path)).timeVariance;
  const bool forks = std::sqrt(unsure) * perSecond > kForkingPlaces && nearest > path.pulse.place;
  const double spread = kDeviations * std::sqrt(unsure + wander(path).sway + ownVariance()) * perSecond;
  const double width = std::clamp<double>(spread, 1, forks ? kPlacesPerBeat / 2 : kMostCandidates / 2);
  const int first = std::max(static_cast<int>(std::ceil(place - width)), path.pulse.place - (forks ? 0 : 1));
  return {first, std::max(static_cast<int>(std::floor(place + width)), first), forks};
}

void PathModel::closeBeat(Path& path) const {
  std::optional<BarBeat> bandBeat;
  if (band_) {
    const double beat = band_->timeline.beatAt(path.pulse.timeAt(path.beat * kPlacesPerBeat)).value;
    bandBeat = BarBeat{band_->beats, wrapped(std::lround(beat), band_->beats)};
  }
  path.open.period = path.pulse.period;
  path.last = ear_.hear(path.last, path.open, bandBeat);
  path.manners = path.last->manners;
  path.open.velocities.fill(0);
  path.open.stumbled = path.open.clicked = false;
  ++path.open.age;
  ++path.beat;
}

void PathModel::pass(Path& path, int place) const {
  while (path.passed < place) {
    if (beatOf(path.passed + 1) > path.beat) {
      closeBeat(path);
    }
    const int to = std::min(place, firstPlaceOf(path.beat + 1) - 1);
    path.manners *= (-ear_.expected(*path.last, stepOf(path.passed + 1), stepOf(to) + 1)).exp();
    const float survival = path.manners.sum() + static_cast<float>(kTiny);
    path.manners /= survival;
    path.weight += std::log(survival);
    path.passed = to;
  }
}

void PathModel::absorb(Path& path, const Onset& onset, int first, int last, bool mayStray) const {
  const auto nearest =
      std::clamp(static_cast<int>(std::floor(path.pulse.placeAt(onset.time) + 0.5)), first, last);
  const Pulse there = path.pulse.movedTo(nearest, wander(path));
  const double variance = there.aimVariance() + ownVariance();
  // A place in the next beat is taken to be as busy as in this one, until this one has been heard.
  const auto ratesAt = [&](int place) { return ear_.rates(*path.last, cellOf(place, onset.voice)); };

  std::array<Aim, kMostCandidates> aims{};
  const int count = std::min(last - first + 1, kMostCandidates);
  const double stray = mayStray ? (onset.rolling ? kRollRate : kStrayRate) : kTiny;
  double total = stray;
  double votes = kTiny;
  double squares = 0;
  double misfit = 0;
  Seconds error;
  int best = 0;
  for (int index = 0; index < count; ++index) {
    Aim& aim = aims[index];
    const int place = first + index;
    aim.error =
        onset.time - there.sway - there.timeAt(place + double{path.lean[wrapped(place, kPlacesPerBeat)]});
    aim.likelihood = timingDensity(aim.error, variance) * (path.manners * ratesAt(place)).sum();
    total += aim.likelihood;
    misfit += aim.likelihood * (timingWeight(aim.error, variance) * varianceOf(aim.error) / variance - 1);
    best = aim.likelihood > aims[best].likelihood ? index : best;
    // Squared, so that a neighbouring place that is only faintly possible cannot pull the pulse to one side.
    const double vote = aim.likelihood * aim.likelihood;
    const Seconds pull = pullOf(aim.error, variance);
    votes += vote;
    error += pull * vote;
    squares += varianceOf(pull) * vote;
  }
  const double trust = 1 - stray / total;
  error = error * (trust / votes);
  path.weight += std::log(total);
  path.misfit = misfit / total;

  const int place = first + best;
  const Aim& chosen = aims[best];
  pass(path, std::max(place, std::min(nearest, firstPlaceOf(path.beat + 1) - 1)));
  path.manners *= static_cast<float>(timingDensity(chosen.error, variance)) * ratesAt(place) +
                  static_cast<float>(total - chosen.likelihood + kTiny);
  path.manners /= path.manners.sum() + static_cast<float>(kTiny);
  // A place that is always played far off is really the next one. The echo would otherwise keep the mistake.
  const float lean = path.lean[wrapped(place, kPlacesPerBeat)];
  const int meant = place + (std::abs(lean) < 0.5F ? 0 : (lean > 0 ? 1 : -1));
  path.open.note(std::clamp(meant, firstPlaceOf(path.beat), firstPlaceOf(path.beat + 1) - 1), onset.voice,
                 onset.velocity);
  path.open.clicked = onset.click;
  path.aim = place == path.pulse.place ? path.aim : onset.time - chosen.error;
  correctPulse(path, place,
               {error, path.pulse.movedTo(place, wander(path)).aimVariance() + ownVariance(), trust,
                squares * trust / votes - varianceOf(error)});
  learnLean(path, onset.time, variance, chosen.likelihood / total / looseness());
}

void PathModel::correctPulse(Path& path, int place, const Correction& correction) const {
  Pulse& pulse = path.pulse;
  const double beats = std::clamp(beatsOfPlaces(place - pulse.place).value, 0.0, 1.0);
  pulse = pulse.movedTo(place, wander(path));
  pulse.period += path.ramp * beats;
  const Seconds predicted = pulse.period;
  pulse.correct(correction);
  pulse.period = std::clamp(pulse.period, kShortestBeat, kLongestBeat);
  const double rampGain = kRampGain * std::min(alpha_ / FollowSettings::kDefaultAlpha, 1.0);
  path.ramp += (pulse.period - predicted) * rampGain - path.ramp * (beats * kRampGain);
}

} // namespace sideman::follow
