#include "support/groove_scenes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace sideman::test {
namespace {

constexpr double kEarlyForABeat = 0.125; ///< Beats. A hit this far ahead of a beat belongs to it.
constexpr int kUpsetBar = 6;

/// Works on hits that are timed in beats, until `warp` gives them seconds.
class SceneMaker {
public:
  SceneMaker(const GrooveTake& take, SceneKind kind, unsigned seed)
      : take_(take), kind_(kind), bar_(take.metre.beatsPerBar()) {
    const std::string key =
        take.id + std::string{kSceneNames[static_cast<std::size_t>(kind)]} + std::to_string(seed);
    std::seed_seq seeds(key.begin(), key.end());
    random_.seed(seeds);
  }

  GrooveScene make() {
    const Seconds period = take_.tempo.period() * uniform(0.96, 1.04);
    cutOut(period);
    const int lastBeat = static_cast<int>(std::floor(scene_.hits.back().time.value + kEarlyForABeat));
    layGrid(period, lastBeat);
    for (Hit& hit : scene_.hits) {
      hit.time = warp(hit.time.value);
    }
    if (kind_ == SceneKind::Beginner) {
      fumble();
    }
    scene_.start = std::ranges::min(scene_.hits, {}, &Hit::time).time;
    if (kind_ != SceneKind::Cold) {
      countIn();
    }
    std::ranges::stable_sort(scene_.hits, {}, &Hit::time);
    markBeats(lastBeat);
    return scene_;
  }

private:
  double uniform(double low, double high) { return std::uniform_real_distribution{low, high}(random_); }
  int whole(int low, int high) { return std::uniform_int_distribution{low, high}(random_); }
  Seconds jitter(Seconds deviation) { return deviation * std::normal_distribution{}(random_); }
  int upsetBeat() const { return kUpsetBar * bar_; }

  /// The beats by which the drummer's bar lines move at the upset.
  int slip() const { return kind_ == SceneKind::Dropped ? -1 : (kind_ == SceneKind::Added ? 1 : 0); }

  void cutOut(Seconds period) {
    const double first = take_.tempo.beatsIn(take_.hits.front().time).value;
    const double emptyBeats = bar_ * std::floor((first + 2 * kEarlyForABeat) / bar_);
    for (Hit hit : take_.hits) {
      const double beat = take_.tempo.beatsIn(hit.time).value - emptyBeats;
      const double belongs = beat + kEarlyForABeat;
      const bool resting = kind_ == SceneKind::Rests && std::fmod(belongs + 8 * bar_, 8 * bar_) >= 6 * bar_;
      if (period * beat >= 60_s || resting) {
        continue;
      }
      // The beat before the upset is left out, or played twice.
      const bool lastOfBar = std::floor(belongs) == upsetBeat() - 1;
      for (int copy = 0; copy < (lastOfBar ? 1 + slip() : 1); ++copy) {
        hit.time = Seconds{beat + copy + (belongs >= upsetBeat() ? slip() : 0)};
        scene_.hits.push_back(hit);
      }
    }
  }

  void layGrid(Seconds period, int lastBeat) {
    const double sign = whole(0, 1) == 0 ? -1 : 1;
    const int change = bar_ * whole(3, 5);
    const std::array<double, 2> spans{uniform(24, 96), uniform(24, 96)};
    const std::array<double, 2> phases{uniform(0, 1), uniform(0, 1)};
    const double unrelated = std::pow(uniform(1.25, 1.45), take_.tempo.bpm > 110 ? -1 : 1);
    const auto speedAt = [&](int beat) {
      const auto wave = [&](int which) {
        return 0.04 * std::sin(2 * std::numbers::pi * (beat / spans[which] + phases[which]));
      };
      switch (kind_) {
      case SceneKind::Drift:
      case SceneKind::Beginner:
        return 1 + wave(0) + wave(1);
      case SceneKind::Push:
        return std::pow(1.25, sign * std::clamp((beat - change) / 32.0, 0.0, 1.0));
      case SceneKind::Jump:
        return beat < change ? 1 : std::pow(1.15, sign);
      case SceneKind::Restart:
        return beat < upsetBeat() ? 1 : unrelated;
      default:
        return 1.0;
      }
    };
    grid_ = {Seconds{uniform(1, 3)}};
    for (int beat = -bar_; beat <= lastBeat + 1; ++beat) {
      grid_.push_back(grid_.back() + period / speedAt(beat));
    }
    if (kind_ == SceneKind::Restart) {
      pause_ = Seconds{uniform(0.3, 2.5)};
    }
  }

  Seconds warp(double beat) const {
    const double whole = std::floor(beat);
    const auto index = static_cast<std::size_t>(whole + bar_);
    const Seconds paused = beat + kEarlyForABeat >= upsetBeat() ? pause_ : 0_s;
    return grid_[index] + (grid_[index + 1] - grid_[index]) * (beat - whole) + paused;
  }

  void fumble() {
    constexpr std::array kPads{Drum::Kick,   Drum::Snare,   Drum::HatClosed,
                               Drum::TomLow, Drum::TomHigh, Drum::Ride};
    std::vector<Hit> fumbled;
    for (const Hit& hit : scene_.hits) {
      if (uniform(0, 1) < 0.05) {
        continue;
      }
      fumbled.push_back(
          {hit.time + jitter(15_ms), uniform(0, 1) < 0.03 ? kPads[whole(0, 5)] : hit.drum, hit.velocity});
      if (uniform(0, 1) < 0.02) {
        fumbled.push_back({hit.time + Seconds{uniform(0.03, 0.3)}, kPads[whole(0, 5)], whole(20, 90)});
      }
    }
    scene_.hits = fumbled;
  }

  void countIn() {
    const Drum pad = std::array{Drum::SideStick, Drum::HatClosed, Drum::HatPedal}[whole(0, 2)];
    const int clicks = take_.metre.upper;
    for (int click = -clicks; click < 0; ++click) {
      scene_.hits.push_back(
          {warp(static_cast<double>(click * bar_) / clicks) + jitter(8_ms), pad, whole(50, 110)});
    }
  }

  void markBeats(int lastBeat) {
    const int upset = upsetBeat() + slip();
    for (int beat = 0; beat <= lastBeat; ++beat) {
      const int number = (beat < upset ? beat : beat - upset) % bar_ + 1;
      scene_.beats.push_back(
          {warp(beat), number, Tempo::withPeriod(grid_[beat + bar_ + 1] - grid_[beat + bar_]), take_.metre});
    }
    scene_.upset = warp(std::min(upset, lastBeat));
  }

  const GrooveTake& take_;
  SceneKind kind_;
  int bar_;
  std::mt19937 random_;
  std::vector<Seconds> grid_; ///< The time of each beat, from a bar before the first.
  Seconds pause_;
  GrooveScene scene_;
};

} // namespace

GrooveScene makeScene(const GrooveTake& take, SceneKind kind, unsigned seed) {
  return SceneMaker{take, kind, seed}.make();
}

} // namespace sideman::test
