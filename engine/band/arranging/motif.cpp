#include "band/arranging/motif.hpp"

#include "basics/dice.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace sideman {
namespace {

constexpr int kEighth = kMotifStepsPerBeat / 2;
/// A contour keeps within this many steps of the scale of the middle.
constexpr int kMostHeight = 4;
constexpr double kKeepsDirection = 0.62;
/// Mostly steps, some repeats and thirds, and now and then a leap.
constexpr std::array<int, 12> kMoves{0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3};
/// A beat each. A digit is a note and its need.
constexpr std::array<std::string_view, 8> kTuneCells{"0.2.", "0.0.", "0.1.", "0...",
                                                     "0.2.", "2.0.", "1.0.", "0.0."};
constexpr std::array<std::string_view, 6> kSoloCells{"0.0.", "030.", "0.02", "0.1.", "1.03", "0213"};
constexpr std::array<std::string_view, 3> kRunCells{"0302", "0.02", "0203"};

using Cells = std::span<const std::string_view>;

/// Draws a line note by note. It remembers where it is, and which way it is going.
class Pen {
public:
  Pen(Dice dice, int height) : dice_(dice), height_(height), rising_(dice_.chance(0.6)) {}

  /// Adds the notes of the steps from `from` up to `to`.
  void write(Motif& motif, int from, int to, Cells cells) {
    const bool run = cells.data() == kRunCells.data();
    std::string_view cell;
    for (int step = from; step < to; ++step) {
      if (cell.empty() || step % kMotifStepsPerBeat == 0) {
        cell = dice_.pick(cells);
      }
      const char sign = motif.notes.empty() ? '0' : cell[static_cast<std::size_t>(step % kMotifStepsPerBeat)];
      if (sign == '0') {
        motif.notes.add({step, motif.notes.empty() ? height_ : move(run)});
      } else if (sign != '.') {
        // An ornament is a neighbour, and leaves the line where it was.
        const bool again = motif.notes.back().height == height_ + (rising_ ? 1 : -1);
        motif.notes.add({step, again ? height_ : height_ + (rising_ ? 1 : -1), sign - '0'});
      }
    }
  }

  /// Ends on a long note, on `step` or pushed ahead of it, that leans toward `height`.
  void land(Motif& motif, int step, int height, int length) {
    const int at = dice_.chance(0.45) ? step - kEighth : step;
    while (motif.notes.size() > 1 && motif.notes.back().step > at - kEighth) {
      motif.notes.remove(&motif.notes.back());
    }
    motif.notes.add(
        {std::max(at, motif.notes.back().step + kEighth), std::clamp(height, height_ - 2, height_ + 2)});
    motif.end = std::max(step + length, motif.notes.back().step + kEighth);
  }

  Dice& dice() { return dice_; }

private:
  int move(bool run) {
    const int size = run ? 2 : dice_.pick(kMoves);
    rising_ = dice_.chance(kKeepsDirection) || run ? rising_ : !rising_;
    rising_ = std::abs(height_ + (rising_ ? size : -size)) > kMostHeight ? height_ < 0 : rising_;
    height_ += rising_ ? size : -size;
    return height_;
  }

  Dice dice_;
  int height_;
  bool rising_;
};

/// It ends high, like a question.
Motif statement(std::uint32_t seed, int bar, Cells cells) {
  Pen pen(Dice(seed, 0), -1);
  Motif motif;
  const int start = std::min(pen.dice().oneOf({0, 0, 1, 2}) * kEighth, bar / 4);
  const int last = bar + (bar >= 3 * kMotifStepsPerBeat && pen.dice().chance(0.75) ? kMotifStepsPerBeat : 0);
  pen.write(motif, start - start % kEighth, last, cells);
  pen.land(motif, last, 2, std::min(3 * kEighth, bar / 2));
  return motif;
}

/// It starts as `motif` does, and comes down early, which leaves the end of the four bars for a fill.
Motif answer(const Motif& motif, Dice dice, int bar, int keptSteps, Cells cells) {
  Motif answered;
  for (const MotifNote& note : motif.notes) {
    if (note.step < keptSteps || answered.notes.empty()) {
      answered.notes.add(note);
    }
  }
  Pen pen(dice, answered.notes.back().height);
  pen.write(answered, std::max(keptSteps, answered.notes.back().step + kEighth), bar, cells);
  pen.land(answered, bar, -2, bar / 2);
  return answered;
}

Motif moved(Motif motif, int sign, int by) {
  for (MotifNote& note : motif.notes) {
    note.height = sign * note.height + by;
  }
  return motif;
}

/// Two notes that step toward `next` take the place of the rest, so four bars are one line.
Motif leadingInto(Motif motif, const Motif& next, int bar) {
  const int pickup = 2 * bar - 2 * kEighth;
  if (next.notes[0].step > 0 || motif.notes.back().step + 2 * kEighth > pickup) {
    return motif;
  }
  const int goal = next.notes[0].height;
  const int side = motif.notes.back().height > goal ? 1 : -1;
  motif.notes.add({pickup, goal + 2 * side});
  motif.notes.add({pickup + kEighth, goal + side});
  motif.end = 2 * bar;
  return motif;
}

Motif runFrom(const Motif& motif, Dice dice, int bar) {
  Pen pen(dice, motif.notes[0].height);
  Motif run;
  const int last = bar + bar / 2 / kMotifStepsPerBeat * kMotifStepsPerBeat;
  pen.write(run, motif.notes[0].step, last, kRunCells);
  pen.land(run, last, kMostHeight, kMotifStepsPerBeat);
  return run;
}

} // namespace

Motif motifOf(std::uint32_t seed, int index, int beatsPerBar, bool solo) noexcept {
  const int bar = std::clamp(beatsPerBar, 2, kMostBeatsPerBar) * kMotifStepsPerBeat;
  const int half = bar / 2 / kMotifStepsPerBeat * kMotifStepsPerBeat;
  const Cells cells = solo ? Cells{kSoloCells} : Cells{kTuneCells};
  const Motif motif = statement(seed, bar, cells);
  const Dice dice(seed, static_cast<std::uint32_t>(index));
  switch (index % 4) {
  case 0:
    return motif;
  case 1:
    return answer(solo ? moved(motif, -1, 0) : motif, dice, bar, solo ? bar : half, cells);
  case 2:
    return solo ? runFrom(motif, dice, bar) : leadingInto(moved(motif, 1, 1), moved(motif, 1, 2), bar);
  default:
    Motif close = answer(moved(motif, 1, 2), dice, bar, solo ? half : kMotifStepsPerBeat, cells);
    close.notes.back().closes = true;
    return close;
  }
}

} // namespace sideman
