#include "jam/demo_drummer.hpp"

#include "music/pattern.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <string>

namespace sideman {
namespace {

/// Sixteen steps: X accent, x plain, g ghost.
struct DemoLine {
  Drum drum;
  std::string steps;
};
using DemoBar = std::vector<DemoLine>;

struct DemoSection {
  DemoBar groove;
  double bpmAtEnd = 0;
  double level = 1;
};

constexpr double kDemoOpeningBpm = 100;
constexpr int kDemoSectionBars = 8;
constexpr double kDemoJitter = 0.006; ///< Seconds.
constexpr double kDemoBreath = 0.012; ///< The share by which the tempo rises and falls.
constexpr double kDemoBreathPerBeat = 0.25; ///< Radians.

std::vector<DemoSection> demoSections() {
  return {
      {{{Drum::HatClosed, "x-x-x-x-x-x-x-x-"},
        {Drum::Snare, "----X-------X---"},
        {Drum::Kick, "x-------x-x-----"}},
       102,
       0.8},
      {{{Drum::HatClosed, "xgxgxgxgxgxgxgxg"},
        {Drum::Snare, "----X--g-g--X--g"},
        {Drum::Kick, "x-x---x---x--x--"}},
       108,
       0.92},
      {{{Drum::HatClosed, "x---x---x---x---"},
        {Drum::HatOpen, "--x---x---x---x-"},
        {Drum::Snare, "----X-------X---"},
        {Drum::Kick, "X---X---X---X---"}},
       120,
       1.05},
  };
}

/// Half a bar of the groove, and then round the drums.
DemoBar endedWithAFill(DemoBar bar) {
  for (DemoLine& line : bar) {
    line.steps = line.steps.substr(0, 8) + "--------";
  }
  bar.push_back({Drum::Snare, "--------Xxxx----"});
  bar.push_back({Drum::TomHigh, "------------Xx--"});
  bar.push_back({Drum::TomLow, "--------------Xx"});
  return bar;
}

class DemoPlayer {
public:
  explicit DemoPlayer(unsigned seed) : random_(seed) {}

  /// The tempo moves evenly to `bpmAtEnd`.
  void play(const DemoBar& bar, double bpmAtEnd, double level) {
    constexpr std::size_t kSteps = 16;
    const double bpmPerStep = (bpmAtEnd - bpm_) / kSteps;
    for (std::size_t step = 0; step < kSteps; ++step) {
      for (const DemoLine& line : bar) {
        strike(line.drum, line.steps[step], level);
      }
      bpm_ += bpmPerStep;
      beat_ += 0.25;
      time_ += Tempo{bpm_ * (1 + kDemoBreath * std::sin(kDemoBreathPerBeat * beat_))}.duration(0.25_beats);
    }
  }

  double bpm() const { return bpm_; }

  std::vector<Hit> hits() {
    std::ranges::stable_sort(hits_, {}, &Hit::time);
    return hits_;
  }

private:
  void strike(Drum drum, char mark, double level) {
    if (mark != '-') {
      const int written = mark == 'X' ? kAccentVelocity : (mark == 'x' ? kPlainVelocity : kGhostVelocity);
      const double velocity = written * level * (1 + 0.06 * normal_(random_));
      hits_.push_back({time_ + Seconds{kDemoJitter * normal_(random_)}, drum,
                       std::clamp(static_cast<int>(velocity), 1, 127)});
    }
  }

  std::mt19937 random_;
  std::normal_distribution<double> normal_;
  std::vector<Hit> hits_;
  Seconds time_ = 0.5_s;
  double beat_ = 0;
  double bpm_ = kDemoOpeningBpm;
};

} // namespace

std::vector<Hit> demoDrumming(unsigned seed) {
  const DemoLine crash{Drum::Crash, "X---------------"};
  DemoPlayer player{seed};
  player.play({{Drum::SideStick, "x---x---x---x---"}}, kDemoOpeningBpm, 1);
  for (const DemoSection& section : demoSections()) {
    const double bpmPerBar = (section.bpmAtEnd - player.bpm()) / kDemoSectionBars;
    for (int index = 0; index < kDemoSectionBars; ++index) {
      DemoBar bar = index + 1 < kDemoSectionBars ? section.groove : endedWithAFill(section.groove);
      if (index == 0) {
        bar.push_back(crash);
      }
      player.play(bar, player.bpm() + bpmPerBar, section.level);
    }
  }
  player.play({crash, {Drum::Kick, "X---------------"}}, player.bpm(), 1);
  return player.hits();
}

} // namespace sideman
