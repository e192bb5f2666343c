// The Conductor's other half: writing out the plan of the bar that it has reached.

#include "band/arranging/conductor.hpp"
#include "band/arranging/rhythm.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr std::array<float, 2> kIntensitySteps{0.36F, 0.68F};
constexpr float kIntensityMargin = 0.04F;

/// Less swing than this is a straight player's wobble.
constexpr double kLeastSwing = 0.54;
constexpr double kMostSwing = 0.76;

int intensityAfter(int level, float intensity) {
  int next = 0;
  for (const float step : kIntensitySteps) {
    next += intensity > step + (level > next ? -kIntensityMargin : kIntensityMargin) ? 1 : 0;
  }
  return next;
}

double playableSwing(double swing) {
  return swing >= kLeastSwing ? std::min(swing, kMostSwing) : 0.5;
}

/// The same on every machine, so that a chart always has the same tune.
std::uint32_t seedOf(std::string_view name, int number) {
  std::uint32_t seed = 0;
  for (const char letter : name) {
    seed = seed * 31 + static_cast<unsigned char>(letter);
  }
  return seed * 977 + static_cast<std::uint32_t>(number) * 131;
}

} // namespace

void Conductor::writePlan(PlanChange change, const Passage& passage, const Feel& feel) noexcept {
  const BandSettings& settings = programme_->settings;
  const Backing& backing = plan_.backing;
  if (backing.kind == BackingKind::Loop) {
    place_.bar = plan_.role == BarRole::Ending ? 0 : std::max(passage.bar, 0) % backing.loop->file.bars;
  }
  plan_.pushedInto = plan_.expected && endsOnAPush(plan_);
  plan_.metre = passage.metre;
  plan_.tempo = passage.tempo;
  plan_.bar = place_.bar;
  if (backing.song != nullptr) {
    // The last bar leads into the one that fades.
    const FormPlace place = passage.motion == Motion::Ending ? upcoming() : place_;
    plan_.bar = backing.song->sections()[static_cast<std::size_t>(place.step)].firstBar + place.bar;
  }
  if (backing.style == nullptr) {
    return;
  }
  ++plan_.barSeed;
  plan_.phraseSeed += place_.bar % kBarsPerPhrase == 0 ? 1 : 0;
  plan_.intensity = settings.followDynamics ? intensityAfter(plan_.intensity, feel.intensity) : 1;
  plan_.eighthSwing = settings.followSwing ? playableSwing(feel.eighthSwing) : backing.style->swing;
  plan_.sixteenthSwing =
      settings.followSwing && plan_.eighthSwing < kLeastSwing ? playableSwing(feel.sixteenthSwing) : 0.5;
  plan_.kick = settings.followKick ? feel.kick : decltype(feel.kick){};
  plan_.vamp = turn_.drummers && plan_.role == BarRole::Groove;
  if (change != PlanChange::Revised) {
    accents_.startBar(passage.bar,
                      static_cast<int>(seedOf(backing.chart->name, section()) % 1000000) * 1024 + place_.bar,
                      passage.metre);
  }
  const bool catches = settings.followAccents && plan_.role == BarRole::Groove && !plan_.vamp;
  plan_.accents = catches ? accents_.foreseen() : Places{};
  writeArc();
  writeChords();
}

void Conductor::writeArc() noexcept {
  const Chart& chart = *plan_.backing.chart;
  const bool chorus = chart.sections[static_cast<std::size_t>(section())].chorus != place_.lifted;
  plan_.arc = {programme_->settings.arrange, barsPlayed_, barsInSection_,
               plan_.arc.choruses + (chorus && !plan_.chorus ? 1 : 0),
               form().barsAt(place_) - place_.bar - 1};
  plan_.chorus = chorus;
  // The hook always comes back as it was, unless it is all that the chart has.
  const bool hook = chart.sections[static_cast<std::size_t>(section())].chorus && chart.sections.size() > 1;
  plan_.leadSolos = (rounds_ % 2 == 1 && !hook) || turn_.traded;
  const int solo = plan_.leadSolos ? (rounds_ + 1) * 100 + place_.step : 0;
  plan_.tuneSeed = seedOf(chart.name, section() + 64 * solo);
}

const ChartBar& Conductor::chartBarAt(FormPlace place) const noexcept {
  const auto section = static_cast<std::size_t>(form().sectionAt(place));
  return plan_.backing.chart->sections[section].bars[static_cast<std::size_t>(place.bar)];
}

int Conductor::nextBarBeats() const noexcept {
  if (plan_.backing.chart == nullptr || keys_) {
    return 0;
  }
  return chartBarAt(moving_ ? upcoming() : place_).beats;
}

void Conductor::writeChords() noexcept {
  const Chart& chart = *plan_.backing.chart;
  const int semitones = transposition();
  plan_.key = keys_ ? keys_->key : chart.key.transposed(semitones);
  plan_.ending = keys_ ? keys_->chord : chart.ending.transposed(semitones);
  plan_.chords.clear();
  const bool stays = keys_ || plan_.role == BarRole::Ending;
  if (stays || plan_.vamp) {
    plan_.chords.add({0_beats, plan_.ending});
  } else {
    const ChartBar& bar = chartBarAt(place_);
    for (const ChartChord& each : bar.chords) {
      if (plan_.chords.empty() || plan_.chords.back().chord != each.chord.transposed(semitones)) {
        plan_.chords.add({bar.startOf(each, plan_.metre), each.chord.transposed(semitones)});
      }
    }
  }
  const BandSettings& settings = programme_->settings;
  const FormPlace next = upcoming();
  const bool vampsNext =
      settings.underSolo == UnderSolo::Vamp && turn_.next(settings.trade, next.bar).drummers;
  plan_.chords.add({plan_.metre.bar(), stays || vampsNext
                                           ? plan_.ending
                                           : chartBarAt(next).chords.front().chord.transposed(semitones)});
}

int Conductor::transposition() const noexcept {
  const int key = programme_->settings.key;
  return key == 0 || plan_.backing.chart == nullptr ? 0
                                                    : pitchClass(key - 1 - plan_.backing.chart->key.tonic);
}

} // namespace sideman
