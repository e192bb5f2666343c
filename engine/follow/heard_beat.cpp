#include "follow/heard_beat.hpp"

#include "follow/pulse.hpp"

#include <utility>

namespace sideman::follow {
namespace {

constexpr int kPlacesBeforeBeat = 7; ///< That belong to it.
constexpr int kPlacesPerStep = kPlacesPerBeat / HeardBeat::kSteps;
constexpr int kLongestSilence = 8 * kKeptBeats; ///< Beats. A longer one is shortened by whole bars.
constexpr float kLoudVelocity = 110;
constexpr float kLoudestStep = 1.3F;
constexpr double kLeastJolt = 0.04; ///< Less is the ordinary correction after a hit,
constexpr double kLeastTempoJolt = 0.02; ///< like this.

constexpr std::array<HeardBeat::Limb, kVoiceCount> kLimbOfVoice{
    HeardBeat::Kick,  HeardBeat::Snare,  HeardBeat::Snare,  HeardBeat::Snare,
    HeardBeat::Toms,  HeardBeat::Cymbal, HeardBeat::Cymbal, HeardBeat::OpenHat,
    HeardBeat::Pedal, HeardBeat::Cymbal, HeardBeat::Cymbal, HeardBeat::Crash};

} // namespace

void BeatCutter::restart(const std::optional<Timeline>& count) {
  impressions_ = {};
  open_ = {};
  beat_.reset();
  unbroken_ = count;
  shift_ = 0;
  counted_ = count.has_value();
}

int BeatCutter::trackedNumber() const {
  return wrapped(beat_.value_or(0) - shift_, kKeptBeats);
}

void BeatCutter::followTimeline(const Belief& belief, Seconds now) {
  if (unbroken_) {
    const double apart = (unbroken_->beatAt(now) - belief.timeline.beatAt(now)).value;
    const auto shift = static_cast<int>(std::lround(apart));
    const double stretch = std::abs(std::log(belief.timeline.tempo.bpm / unbroken_->tempo.bpm));
    open_.renumbered = open_.renumbered || (shift - shift_) % kKeptBeats != 0;
    open_.jolt += static_cast<float>(std::max(std::abs(apart - shift) - kLeastJolt, 0.0));
    open_.tempoJolt += static_cast<float>(std::max(stretch - kLeastTempoJolt, 0.0));
    shift_ = shift;
  }
  unbroken_ = belief.timeline;
  unbroken_->beatOrigin += Beats{static_cast<double>(shift_)};
}

const std::vector<HeardBeat>& BeatCutter::hear(const Hit& hit, const Belief& belief) {
  closed_.clear();
  followTimeline(belief, hit.time);
  const int place =
      static_cast<int>(std::lround(belief.place.value * kPlacesPerBeat)) + shift_ * kPlacesPerBeat;
  const int beat =
      (place + kPlacesBeforeBeat - wrapped(place + kPlacesBeforeBeat, kPlacesPerBeat)) / kPlacesPerBeat;
  const int silence = beat - beat_.value_or(beat);
  beat_ = beat - (silence > kLongestSilence ? kLongestSilence + silence % kKeptBeats : silence);
  while (*beat_ < beat) {
    closeBeat(belief);
  }
  add(hit, voices_.sort(hit), place);
  return closed_;
}

void BeatCutter::closeBeat(const Belief& belief) {
  open_.tracked = belief.metre.beatsPerBar() == kKeptBeats ? trackedNumber() : kNoNumber;
  open_.confidence = belief.confidence;
  open_.vouched = belief.vouched;
  open_.time = unbroken_->timeAt(Beats{static_cast<double>(*beat_)}).value;
  open_.period = unbroken_->tempo.period().value;
  open_.counted = counted_ ? wrapped(*beat_, kKeptBeats) : kNoNumber;
  for (int number = 0; number < kKeptBeats; ++number) {
    open_.critic[number] = critic_.score(impressions_[wrapped(number - *beat_, kKeptBeats)], open_.period);
    const Opening opening = belief.opening.shifted((number - trackedNumber()) * kPlacesPerBeat);
    for (int mark = 0; mark < OpeningOdds::kMarks; ++mark) {
      open_.opening(number, mark) = opening.score(openingOdds_, mark);
    }
  }
  closed_.push_back(std::exchange(open_, {}));
  ++*beat_;
}

void BeatCutter::add(const Hit& hit, Voice voice, int place) {
  const bool first = impressions_.front().sum.isZero();
  const float fading = Critic::fading(first ? 0 : (hit.time - lastHit_).value);
  lastHit_ = hit.time;
  for (int number = 0; number < kKeptBeats; ++number) {
    Critic::fade(impressions_[number], fading);
    critic_.show(impressions_[number], wrapped(place + number * kPlacesPerBeat, Metre{}.placesPerBar()),
                 voice);
  }

  // A triplet or a swung note is shared between the steps on each side.
  const int fromFirstStep =
      std::clamp(place - *beat_ * kPlacesPerBeat + HeardBeat::kStepOnBeat * kPlacesPerStep, 0,
                 (HeardBeat::kSteps - 1) * kPlacesPerStep);
  const float strength = std::min(static_cast<float>(hit.velocity) / kLoudVelocity, 1.0F);
  for (int step = 0; step < HeardBeat::kSteps; ++step) {
    const int nearness = std::max(kPlacesPerStep - std::abs(fromFirstStep - step * kPlacesPerStep), 0);
    float& sound = open_.sound(step, kLimbOfVoice[indexOf(voice)]);
    sound = std::min(sound + strength * static_cast<float>(nearness) / kPlacesPerStep, kLoudestStep);
  }
}

} // namespace sideman::follow
