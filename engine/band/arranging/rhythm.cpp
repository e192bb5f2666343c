#include "band/arranging/rhythm.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

constexpr Beats kHair{1e-6};
/// A player leaves out the in-between notes that would be shorter than this.
constexpr Seconds kShortestStep = 72_ms;
/// A held note is struck again for a new chord only if this much of it is left.
constexpr Beats kWorthStriking{0.45};
constexpr int kSixteenth = kPlacesPerBeat / 4; ///< In places.
constexpr float kUsualKick = 0.6F;
constexpr float kRareKick = 0.3F;
/// A bass note this near a kick is on it already, and one this far moves onto it.
constexpr Beats kOnKick{0.11};
constexpr Beats kNearKick{0.34};
/// An accent has this much of the bar to itself.
constexpr Beats kAccentRoom{0.7};
constexpr Seconds kTimingWander = 2_ms;

/// Where one beat of the figure goes.
struct Cell {
  std::size_t source = 0;
  Beats at;
  Beats length;
};

/// A figure keeps its first beat, which states the chord, and its last, which leads on. The middle gives.
std::size_t sourceBeat(int cell, int cells, int written) {
  if (cell == 0 || written == 1) {
    return 0;
  }
  if (cell == cells - 1) {
    return static_cast<std::size_t>(written - 1);
  }
  return static_cast<std::size_t>(written == 2 ? cell % 2 : 1 + (cell - 1) % (written - 2));
}

bool waltzesInOne(const BarPlan& plan) {
  return plan.metre.compound() && plan.backing.style->metre == Metre{3, 4};
}

FixedList<Cell, 3 * kMostBeatsPerBar> cellsOf(const BarPlan& plan) {
  FixedList<Cell, 3 * kMostBeatsPerBar> cells;
  const int beats = plan.metre.beatsPerBar();
  const Metre written = plan.backing.style->metre;
  if (waltzesInOne(plan)) {
    for (int third = 0; third < 3 * beats; ++third) {
      cells.add({static_cast<std::size_t>(third % 3), Beats{third / 3.0}, Beats{1 / 3.0}});
    }
    return cells;
  }
  // In 5/8 or 7/8 a written quarter takes two beats, and the last one is cut short.
  const bool inEighths = plan.metre.quartersPerBeat() < 1 && written.quartersPerBeat() >= 1;
  const int span = inEighths && beats != written.beatsPerBar() ? 2 : 1;
  const int count = (beats + span - 1) / span;
  for (int cell = 0; cell < count; ++cell) {
    cells.add({sourceBeat(cell, count, written.beatsPerBar()), Beats{1.0 * cell * span}, Beats{1.0 * span}});
  }
  return cells;
}

/// Moves the middle of 0 to 1 to `swing`.
double bend(double share, double swing) {
  return share < 0.5 ? 2 * share * swing : swing + (2 * share - 1) * (1 - swing);
}

/// Where a straight eighth or sixteenth sounds within its beat.
double swung(double share, const BarPlan& plan) {
  if (plan.metre.compound()) {
    return waltzesInOne(plan) || plan.backing.style->metre.compound() ? share : bend(share, 2.0 / 3);
  }
  if (plan.metre.quartersPerBeat() < 1) {
    return share;
  }
  const double half = share < 0.5 ? 0 : 0.5;
  return bend(half + bend(2 * (share - half), plan.sixteenthSwing) / 2, plan.eighthSwing);
}

/// Calls `visit(position, step)` for each step of the bar, in order.
template <typename Visit>
void forEachStep(const FigureBar& bar, const FigureBar* fill, const BarPlan& plan, Visit visit) {
  const auto cells = cellsOf(plan);
  for (const Cell& cell : cells) {
    const auto after = static_cast<std::size_t>(cells.end() - &cell - 1);
    const bool filled = fill != nullptr && after < fill->size() && &cell != cells.begin();
    const FigureBeat& beat = filled ? (*fill)[fill->size() - 1 - after] : bar[cell.source];
    const auto steps = static_cast<double>(beat.size());
    const bool duple = beat.size() == 2 || beat.size() == 4;

    for (std::size_t index = 0; index < beat.size(); ++index) {
      const double share = static_cast<double>(index) / steps;
      const Beats at = cell.at + cell.length * (duple ? swung(share, plan) : share);
      if (at < plan.metre.bar() - kHair) {
        visit(at, beat[index]);
      }
    }
  }
}

Step plainStep(const StylePart& part) {
  return part.part == Part::Bass ? Step{Gesture::Degree, 1} : Step{Gesture::Chord};
}

Beats leadingHold(const FigureBar& bar, const BarPlan& plan) {
  Beats held = plan.metre.bar();
  forEachStep(bar, nullptr, plan, [&](Beats at, const Step& step) {
    held = step.gesture == Gesture::Hold ? held : std::min(held, at);
  });
  return held;
}

Rhythm written(const Page& page, const StylePart& part, const BarPlan& plan) {
  Rhythm rhythm;
  const Beats open = plan.metre.bar() + (page.fill != nullptr ? 0_beats : leadingHold(*page.next, plan));
  forEachStep(*page.bar, page.fill, plan, [&](Beats at, const Step& step) {
    if (step.gesture == Gesture::Hold || (at == 0_beats && page.tiedIn && plan.pushedInto)) {
      if (at == 0_beats) {
        rhythm.add({at, open, page.tiedIn ? Step{Gesture::Hold} : plainStep(part)});
      }
      return;
    }
    if (!rhythm.empty()) {
      rhythm.back().end = std::min(rhythm.back().end, at);
    }
    if (step.gesture != Gesture::Rest) {
      rhythm.add({at, open, step});
    }
  });
  return rhythm;
}

/// Adds a note, which cuts short the one before and ends by the next.
void strike(Rhythm& rhythm, Slot slot) {
  for (Slot& other : rhythm) {
    if (other.at < slot.at && other.end > slot.at) {
      slot.end = std::max(slot.end, other.end);
      other.end = slot.at;
    } else if (other.at > slot.at) {
      slot.end = std::min(slot.end, other.at);
      break;
    }
  }
  rhythm.insert(slot, &Slot::at);
}

Beats kickPosition(int place, const BarPlan& plan) {
  const int beat = place / kPlacesPerBeat;
  const double share = static_cast<double>(place % kPlacesPerBeat) / kPlacesPerBeat;
  const bool onSixteenth = place % kSixteenth == 0 && !plan.metre.compound();
  return Beats{beat + (onSixteenth ? swung(share, plan) : share)};
}

bool hasKickAt(Beats position, const BarPlan& plan, int places) {
  for (int place = 0; place < places; ++place) {
    if (plan.kick[static_cast<std::size_t>(place)] > kRareKick &&
        abs(kickPosition(place, plan) - position) < kOnKick) {
      return true;
    }
  }
  return false;
}

bool rollsThroughTheBar(const BarPlan& plan) {
  for (int place = 0; place < std::min(plan.metre.placesPerBar(), kMostPlacesPerBar); place += kSixteenth) {
    if (plan.kick[static_cast<std::size_t>(place)] < kUsualKick) {
      return false;
    }
  }
  return true;
}

/// Each kick that the drummer usually plays draws the nearest bass note onto it, or else gets a root.
/// A guitar mutes that root with its palm. A fill keeps its own rhythm. A bass would blur an unbroken roll of
/// sixteenths, so it gallops on three of every four.
void leanOnKick(Rhythm& rhythm, const Page& page, const StylePart& part, const BarPlan& plan) {
  const int filled = page.fill == nullptr ? 0 : static_cast<int>(page.fill->size()) * kPlacesPerBeat;
  const int places = std::min(plan.metre.placesPerBar(), kMostPlacesPerBar) - filled;
  const bool gallops = part.part == Part::Bass && rollsThroughTheBar(plan);
  for (int place = 1; place < places && !rhythm.empty(); ++place) {
    if (plan.kick[static_cast<std::size_t>(place)] < kUsualKick ||
        (gallops && place % kPlacesPerBeat == kSixteenth)) {
      continue;
    }
    const Beats kick = kickPosition(place, plan);
    Slot* nearest =
        std::ranges::min_element(rhythm, {}, [&](const Slot& slot) { return abs(slot.at - kick); });
    const Beats distance = abs(nearest->at - kick);
    if (distance < kOnKick) {
      nearest->step.ghost = false;
      continue;
    }
    Slot slot{kick,
              std::min(kick + Beats{0.5}, plan.metre.bar()),
              {.gesture = Gesture::Degree, .number = 1, .staccato = part.palmMutes()}};
    if (distance < kNearKick && nearest->at > 0_beats && !hasKickAt(nearest->at, plan, places)) {
      slot.step = nearest->step;
      slot.step.ghost = false;
      slot.end = std::max(slot.end, nearest->end);
      const auto index = static_cast<std::size_t>(nearest - rhythm.begin());
      if (index > 0 && rhythm[index - 1].end == nearest->at) {
        rhythm[index - 1].end = kick;
      }
      rhythm.remove(nearest);
    }
    strike(rhythm, slot);
  }
}

/// The player strikes each accent, and lets it stand clear. One that is just ahead of a beat takes its chord.
void catchAccents(Rhythm& rhythm, const StylePart& part, const BarPlan& plan) {
  const int places = std::min(plan.metre.placesPerBar(), kMostPlacesPerBar);
  for (int place = 0; place < places; ++place) {
    if (!plan.accents[static_cast<std::size_t>(place)]) {
      continue;
    }
    const bool pushed = place % kPlacesPerBeat >= kPlacesPerBeat / 2;
    const Beats at = kickPosition(place, plan);
    Slot accent{at, at + 1_beats, pushed ? Step{Gesture::Push} : plainStep(part)};
    accent.step.accent = true;
    for (Slot* slot = rhythm.begin(); slot != rhythm.end();) {
      if (slot->at > at - kOnKick * 2 && slot->at < at + kAccentRoom && !slot->caught) {
        accent.end = std::max(accent.end, std::min(slot->end, plan.metre.bar()));
        rhythm.remove(slot);
      } else {
        ++slot;
      }
    }
    accent.caught = true;
    strike(rhythm, accent);
  }
}

/// Of two notes too close to play at this tempo, keeps the one nearer to a beat.
void spaceOut(Rhythm& rhythm, const BarPlan& plan) {
  const Beats least = plan.tempo.beatsIn(kShortestStep);
  const auto weakness = [](const Slot& slot) {
    return std::abs(std::remainder(slot.at.value, 0.5)) + std::abs(std::remainder(slot.at.value, 1)) / 4;
  };
  for (Slot* slot = rhythm.begin(); slot != rhythm.end();) {
    Slot* next = slot + 1;
    const bool last = next == rhythm.end();
    if ((last && slot->caught) || (last ? plan.metre.bar() : next->at) - slot->at >= least) {
      ++slot;
    } else if (last || (!slot->caught && (next->caught || weakness(*slot) > weakness(*next)))) {
      rhythm.remove(slot);
    } else {
      slot->end = next->end;
      rhythm.remove(next);
    }
  }
}

/// No note rings into a chord that it was not meant for.
void markChanges(Rhythm& rhythm, const StylePart& part, const BarPlan& plan) {
  for (std::size_t index = 0; index < rhythm.size(); ++index) {
    Slot& slot = rhythm[index];
    const std::size_t own = chordIndexOf(slot, plan);
    if (own + 1 == plan.chords.size()) {
      continue;
    }
    const PlacedChord& change = plan.chords[own + 1];
    if (slot.end <= change.at || change.chord == plan.chords[own].chord) {
      continue;
    }
    const bool carried = slot.step.gesture == Gesture::Push || slot.step.gesture == Gesture::Hold;
    const Slot rest{change.at, slot.end, carried ? plainStep(part) : slot.step};
    slot.end = change.at;
    if (rest.at < plan.metre.bar() && rest.end - rest.at >= kWorthStriking && !rest.step.staccato) {
      rhythm.insert(rest, &Slot::at);
    }
  }
}

/// The bass states the root of each chord that starts inside the bar.
void stateRoots(Rhythm& rhythm, const BarPlan& plan) {
  for (std::size_t index = 1; index + 1 < plan.chords.size(); ++index) {
    Slot* first =
        std::ranges::find_if(rhythm, [&](const Slot& slot) { return chordIndexOf(slot, plan) == index; });
    if (first == rhythm.end()) {
      strike(rhythm, {plan.chords[index].at, plan.chords[index + 1].at, {Gesture::Degree, 1}});
    } else if (first->step.gesture != Gesture::Walk && first->step.gesture != Gesture::Push) {
      first->step = {Gesture::Degree, 1, first->step.accent, false, first->step.staccato, first->step.slide};
    }
  }
}

/// A note that runs into single notes of its chord lasts as long as they do.
void letRing(Rhythm& rhythm, const BarPlan& plan) {
  for (std::size_t index = rhythm.size(); index-- > 1;) {
    Slot& slot = rhythm[index - 1];
    const Slot& next = rhythm[index];
    if (next.step.gesture == Gesture::Voice && slot.end >= next.at &&
        chordIndexOf(slot, plan) == chordIndexOf(next, plan)) {
      slot.end = next.end;
    }
  }
}

} // namespace

std::size_t chordIndexOf(const Slot& slot, const BarPlan& plan) noexcept {
  const bool pushed = slot.step.gesture == Gesture::Push;
  return plan.chordIndexAt(pushed ? Beats{std::floor(slot.at.value + kHair.value) + 1} : slot.at);
}

Beats swungPosition(Beats straight, const BarPlan& plan) noexcept {
  const double beat = std::floor(straight.value);
  const double share = straight.value - beat;
  return Beats{beat + (plan.metre.compound() ? bend(share, 2.0 / 3) : swung(share, plan))};
}

Beats laidBack(Beats position, const StylePart& part, const BarPlan& plan, Dice& dice) noexcept {
  const Beats lag = plan.tempo.beatsIn(std::max(0_s, part.lag + kTimingWander * dice.within(1)));
  return position + std::min(lag, (plan.metre.bar() - position) / 4);
}

bool endsOnAPush(const BarPlan& plan) noexcept {
  return (plan.accents >> static_cast<std::size_t>(plan.metre.placesPerBar() - kPlacesPerBeat / 2)).any();
}

Rhythm rhythmOf(const Page& page, const StylePart& part, const BarPlan& plan) noexcept {
  Rhythm rhythm = page.bar != nullptr ? written(page, part, plan) : Rhythm{};
  if (part.leansOnKick && plan.role == BarRole::Groove) {
    leanOnKick(rhythm, page, part, plan);
  }
  catchAccents(rhythm, part, plan);
  markChanges(rhythm, part, plan);
  if (part.part == Part::Bass && page.bar != nullptr) {
    stateRoots(rhythm, plan);
  }
  spaceOut(rhythm, plan);
  if (part.rings) {
    letRing(rhythm, plan);
  }
  return rhythm;
}

} // namespace sideman
