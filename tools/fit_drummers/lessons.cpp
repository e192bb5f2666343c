#include "lessons.hpp"

#include "follow/bar_keeper.hpp"
#include "follow/grid_tracker.hpp"
#include "follow/pulse.hpp"
#include "support/groove_scenes.hpp"
#include "support/simulated_drummer.hpp"

#include <algorithm>
#include <random>

namespace sideman::fit {
namespace {

using follow::kKeptBeats;
using test::GrooveTake;
using test::SceneKind;

constexpr double kColdShare = 0.3;
constexpr double kSlippedShare = 0.3; ///< Of cold and counted lessons alike.
constexpr double kRestingShare = 0.2;
constexpr double kSimulatedShare = 0.12;
constexpr Seconds kShortestTake = 12_s;
constexpr Seconds kSecondsPerTicket = 50_s;
constexpr int kMostLessonTickets = 4;
constexpr double kEarly = 0.125; ///< Beats. A hit this far ahead of a beat belongs to it.

/// From `beat` on, the drummer's bar lines are `shift` beats later.
struct Slip {
  int beat = 0;
  int shift = 0;
};

class LessonMaker {
public:
  LessonMaker(const std::array<DrummerModel, 2>& models, unsigned seed) : models_(models), random_(seed) {
    for (std::size_t half = 0; half < models.size(); ++half) {
      trackers_[half] = follow::makeGridTracker(models[half], test::shippedPatterns(), {});
    }
  }

  Lesson make(const std::vector<const GrooveTake*>& tickets) {
    const bool cold = chance(kColdShare);
    GrooveTake take = chance(kSimulatedShare) ? simulated() : *tickets[random_() % tickets.size()];
    // A cold start mostly keeps its own opening, which says much about the downbeat.
    startAt(take, chance(cold ? 0.65 : 0.35) ? 0 : between(0, barsIn(take) * 2 / 3 / 4) * 4);
    swapPads(take);
    if (chance(kRestingShare)) {
      sitOut(take);
    }
    const Slip slip = chance(kSlippedShare) ? makeSlip(take) : Slip{};
    constexpr std::array kCounted{SceneKind::CountIn, SceneKind::CountIn, SceneKind::Drift,   SceneKind::Push,
                                  SceneKind::Jump,    SceneKind::Rests,   SceneKind::Beginner};
    const bool restarts = !cold && slip.shift == 0 && chance(0.1);
    const SceneKind kind = restarts ? SceneKind::Restart : kCounted[random_() % kCounted.size()];
    test::GrooveScene scene = test::makeScene(take, cold ? SceneKind::Cold : kind, random_());
    for (int beat = slip.beat; slip.shift != 0 && beat < std::ssize(scene.beats); ++beat) {
      scene.beats[beat].beat = follow::wrapped(beat - slip.shift, kKeptBeats) + 1;
    }
    Lesson lesson{slip.shift != 0 || restarts ? Lesson::Slipped : (cold ? Lesson::Cold : Lesson::Counted),
                  test::halfOf(take)};
    listen(scene, lesson);
    return lesson;
  }

private:
  bool chance(double share) { return std::uniform_real_distribution{}(random_) < share; }
  int between(int low, int high) { return low + static_cast<int>(random_() % std::max(high - low + 1, 1)); }

  static double beatOf(const GrooveTake& take, const Hit& hit) {
    return take.tempo.beatsIn(hit.time).value + kEarly;
  }
  static int barsIn(const GrooveTake& take) {
    return static_cast<int>((beatOf(take, take.hits.back()) - beatOf(take, take.hits.front())) / kKeptBeats);
  }

  const Pattern& anyPattern(bool fill) {
    for (;;) {
      const Pattern& pattern = test::shippedPatterns()[random_() % test::shippedPatterns().size()];
      if (pattern.metre == Metre{} && pattern.fill == fill) {
        return pattern;
      }
    }
  }

  /// Phrases of shipped grooves, some ending in a fill. They are plainer than most of the takes.
  GrooveTake simulated() {
    std::vector<test::Turn> script;
    const Pattern* groove = &anyPattern(false);
    const Tempo tempo = groove->usualTempo.value_or(110_bpm);
    for (int phrase = 0; phrase < 4; ++phrase) {
      const bool fills = chance(0.4);
      script.push_back({*groove, between(1, 2) * 4 - (fills ? 1 : 0)});
      if (fills) {
        script.push_back({anyPattern(true), 1});
      }
      groove = chance(0.3) ? &anyPattern(false) : groove;
    }
    const auto seed = static_cast<unsigned>(random_());
    const test::Scene scene =
        test::simulate(script, {.tempo = tempo, .missed = 0.01, .clicks = 0, .seed = seed});
    GrooveTake take{.id = std::to_string(seed), .tempo = tempo, .hits = scene.hits};
    for (Hit& hit : take.hits) {
      hit.time -= scene.start;
    }
    return take;
  }

  /// Drops the first `bars` that were played, and any empty ones after them.
  static void startAt(GrooveTake& take, int bars) {
    const auto firstBar = [&] { return std::floor((beatOf(take, take.hits.front()) + kEarly) / kKeptBeats); };
    const double cut = (firstBar() + bars) * kKeptBeats;
    std::erase_if(take.hits, [&](const Hit& hit) { return bars > 0 && beatOf(take, hit) < cut; });
    const Seconds empty = take.tempo.duration(Beats{firstBar() * kKeptBeats});
    for (Hit& hit : take.hits) {
      hit.time -= empty;
    }
  }

  void swapPads(GrooveTake& take) {
    const bool swapsCymbals = chance(0.25);
    const bool dropsPedal = chance(0.25);
    const double loudness = std::uniform_real_distribution{0.8, 1.25}(random_);
    for (Hit& hit : take.hits) {
      if (swapsCymbals && (hit.drum == Drum::HatClosed || hit.drum == Drum::Ride)) {
        hit.drum = hit.drum == Drum::Ride ? Drum::HatClosed : Drum::Ride;
      }
      hit.velocity = std::clamp(static_cast<int>(hit.velocity * loudness), 1, 127);
    }
    const Hit first = take.hits.front();
    std::erase_if(take.hits, [&](const Hit& hit) {
      return dropsPedal && hit.drum == Drum::HatPedal && hit.time > first.time;
    });
  }

  /// The drummer stops for a few beats now and then, keeps counting, and comes back wherever that has got to.
  void sitOut(GrooveTake& take) {
    for (int first = between(8, 24); first < beatOf(take, take.hits.back()) - 16; first += between(20, 40)) {
      const int end = first + between(2, 11);
      std::erase_if(take.hits,
                    [&](const Hit& hit) { return beatOf(take, hit) >= first && beatOf(take, hit) < end; });
    }
  }

  /// The drummer drops or repeats a beat or two, or rests and comes back on another beat.
  Slip makeSlip(GrooveTake& take) {
    const int bars = std::min(barsIn(take), static_cast<int>(take.tempo.beatsIn(60_s).value / kKeptBeats));
    const int at = kKeptBeats * between(3, bars - 3) + (chance(0.6) ? 0 : between(1, 3));
    const bool rests = chance(0.1);
    const int shift = rests ? between(4, 9) : std::array{-1, -1, -1, 1, 1, 1, -2}[between(0, 6)];
    const Seconds later = take.tempo.duration(Beats{static_cast<double>(shift)});
    std::vector<Hit> hits;
    for (const Hit& hit : take.hits) {
      const double beat = beatOf(take, hit);
      if (beat < std::min(at, at + shift)) {
        hits.push_back(hit);
      }
      if (beat >= (rests ? at : std::min(at, at - shift))) {
        hits.push_back({hit.time + later, hit.drum, hit.velocity});
      }
    }
    std::ranges::stable_sort(hits, {}, &Hit::time);
    take.hits = hits;
    return {at + shift, shift};
  }

  static int nextNumber(const test::Scene& scene, const follow::HeardBeat& beat) {
    const Seconds next{beat.time + beat.period};
    const BeatMark& truth = test::nearestBeat(scene.beats, next);
    const bool onBeat = abs(truth.time - next).value < 0.2 * beat.period &&
                        std::abs(truth.tempo.period().value / beat.period - 1) < 0.15;
    return onBeat ? truth.beat - 1 : follow::kNoNumber;
  }

  void listen(const test::Scene& scene, Lesson& lesson) {
    follow::Tracker& tracker = *trackers_[lesson.half];
    tracker.reset();
    follow::BeatCutter cutter{models_[lesson.half]};
    std::optional<Timeline> band;
    for (const Hit& hit : scene.hits) {
      const follow::Belief belief = tracker.hear(hit, band);
      band = belief.lock == Lock::Locked ? std::optional{belief.timeline} : std::nullopt;
      if (follow::countsIn(belief)) {
        cutter.restart(belief.timeline);
        lesson.beats.clear();
      } else {
        std::ranges::copy(cutter.hear(hit, belief), std::back_inserter(lesson.beats));
      }
    }
    for (const follow::HeardBeat& beat : lesson.beats) {
      lesson.nextNumbers.push_back(nextNumber(scene, beat));
    }
  }

  const std::array<DrummerModel, 2>& models_;
  std::array<std::unique_ptr<follow::Tracker>, 2> trackers_;
  std::mt19937 random_;
};

} // namespace

std::vector<Lesson> makeLessons(const std::vector<GrooveTake>& takes,
                                const std::array<DrummerModel, 2>& models, int count, unsigned seed) {
  std::vector<const GrooveTake*> tickets;
  for (const GrooveTake& take : takes) {
    if (take.metre == Metre{} && take.duration >= kShortestTake) {
      const int length = 1 + static_cast<int>(take.duration / kSecondsPerTicket);
      tickets.insert(tickets.end(), std::min(length, kMostLessonTickets), &take);
    }
  }
  LessonMaker maker{models, seed};
  std::vector<Lesson> lessons;
  std::generate_n(std::back_inserter(lessons), count, [&] { return maker.make(tickets); });
  return lessons;
}

} // namespace sideman::fit
