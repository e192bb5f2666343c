#include "panel/rehearsal/practice_cards.hpp"

#include "panel/rehearsal/timing_table.hpp"
#include "panel/ui/pattern_grid.hpp"
#include "panel/ui/plot.hpp"
#include "panel/ui/widgets.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sideman::ui {
namespace {

/// One set of rows for the whole run, so that the grid does not move under the drummer's eyes.
std::vector<Drum> rowsOfRun(const Practice& practice) {
  std::vector<Drum> drums;
  for (const JudgedBar& bar : practice.bars()) {
    for (const JudgedNote& note : bar.notes) {
      if (std::ranges::find(drums, note.stroke.drum) == drums.end()) {
        drums.push_back(note.stroke.drum);
      }
    }
  }
  return rowsFor({}, drums);
}

PatternGrid drawJudgedBar(const Box& box, const Practice& practice, const JudgedBar& bar) {
  Pattern written{.metre = practice.metre(), .stepsPerBeat = bar.stepsPerBeat};
  for (const JudgedNote& note : bar.notes) {
    if (note.verdict != Verdict::Extra) {
      written.strokes.push_back(note.stroke);
    }
  }
  PatternGrid grid(box, written, rowsOfRun(practice));
  for (const JudgedNote& note : bar.notes) {
    if (note.verdict == Verdict::Played) {
      grid.hit(note.playedAt, note.stroke.drum, note.hit.velocity, colourOfLateness(note.late));
    } else if (note.verdict == Verdict::Extra) {
      grid.hit(note.playedAt, note.stroke.drum, note.hit.velocity, kTrouble);
    } else if (note.verdict == Verdict::Missed) {
      grid.cross(note.stroke.at, note.stroke.drum, kTrouble);
    }
  }
  return grid;
}

void drawRunHeadline(Box row, const Practice& practice, std::size_t index) {
  const JudgedBar& bar = practice.bars()[index];
  const std::string count = fmt::format("Bar {} of {}", index + 1, practice.bars().size());
  if (practice.stage() == Practice::Stage::Waiting) {
    drawText(row.cutRight(430), "Count in, or just play", Font::Title, kAccent, Align::Right);
  } else if (practice.stage() == Practice::Stage::LeadIn) {
    drawText(row.cutRight(300), fmt::format("In {:.0f}", std::ceil(-practice.position().value)), Font::Title,
             kAccent, Align::Right);
  } else {
    drawText(row.cutRight(300), count, Font::Title, kText, Align::Right);
  }
  if (bar.alone) {
    drawText(row.cutRight(130), "Alone", Font::Title, kAccent, Align::Right);
  }
  drawText(row, practice.plan().steps[bar.step].pattern, Font::Title);
}

void drawRunKey(Box row, const Practice& practice, std::size_t index) {
  drawBadge(row, "early", kInfo);
  drawBadge(row, "on time", kGood);
  drawBadge(row, "late", kAccent);
  drawBadge(row, "missed or extra", kTrouble);
  const auto& bars = practice.bars();
  const auto next = std::find_if(bars.begin() + static_cast<long>(index), bars.end(),
                                 [&](const JudgedBar& bar) { return bar.step != bars[index].step; });
  if (next != bars.end()) {
    const long away = next - bars.begin() - static_cast<long>(index);
    drawText(row,
             fmt::format("{}: {}", away == 1 ? "Next bar" : fmt::format("In {} bars", away),
                         practice.plan().steps[next->step].pattern),
             Font::Heading, away == 1 ? kAccent : kDim, Align::Right);
  }
}

void drawResultDrums(const PracticeResult& result) {
  const auto cutColumns = [](Box& row) {
    return std::array{row.cutRight(110), row.cutRight(64), row.cutRight(64)};
  };
  Box head = take(18);
  const auto titles = cutColumns(head);
  drawText(titles[0], "Velocity", Font::Small, kDim, Align::Right);
  drawText(titles[1], "Extra", Font::Small, kDim, Align::Right);
  drawText(titles[2], "Missed", Font::Small, kDim, Align::Right);
  drawText(head, "Timing of each drum", Font::Small, kDim);
  for (const DrumResult& drum : result.drums) {
    Box row = take(22);
    const auto cells = cutColumns(row);
    drawText(cells[1], std::to_string(drum.extra), Font::Body, drum.extra > 0 ? kTrouble : kDim,
             Align::Right);
    drawText(cells[2], std::to_string(drum.missed), Font::Body, drum.missed > 0 ? kTrouble : kDim,
             Align::Right);
    if (drum.played > 0) {
      drawText(cells[0], fmt::format("{:.0f} ± {:.0f}", drum.velocity, drum.velocitySpread), Font::Body,
               kText, Align::Right);
      drawTimingRow(row, drum.drum, drum.late, drum.spread);
    } else {
      drawText(row, labelOf(drum.drum), Font::Strong, colourOf(drum.drum));
    }
  }
}

std::string dynamicsInWords(const PracticeResult& result) {
  std::string words;
  for (const auto& [name, velocity] : {std::pair{"ghost notes", result.ghostVelocity},
                                       {"plain notes", result.plainVelocity},
                                       {"accents", result.accentVelocity}}) {
    words += velocity ? fmt::format("{} {:.0f}, ", name, *velocity) : "";
  }
  const long drift = std::lround(result.loudnessDrift);
  return words + (std::abs(drift) < 3
                      ? "level throughout"
                      : fmt::format("{} {} by the end", std::abs(drift), drift > 0 ? "louder" : "softer"));
}

} // namespace

void drawPracticeRun(Box area, const Practice& practice) {
  const Card card("", area);
  area = remaining();
  const double barsIn = std::floor(practice.position() / practice.metre().bar());
  const auto index =
      static_cast<std::size_t>(std::clamp(barsIn, 0.0, static_cast<double>(practice.bars().size() - 1)));
  drawRunHeadline(area.cutTop(52), practice, index);
  drawRunKey(area.cutTop(32), practice, index);

  // Odd bars go above and even bars below, as on a page, so a bar's marks stay while the next is played.
  const std::size_t other =
      index > 0 && practice.position() < practice.metre().bar() * (barsIn + 0.75) ? index - 1 : index + 1;
  if (other < practice.bars().size()) {
    const Box box = area.row(static_cast<int>(other % 2), 2);
    drawJudgedBar(box, practice, practice.bars()[other]);
    fill(box, withAlpha(kCard, 0.35F));
  }
  const PatternGrid grid =
      drawJudgedBar(area.row(static_cast<int>(index % 2), 2), practice, practice.bars()[index]);
  if (practice.stage() == Practice::Stage::Playing && !practice.bars()[index].alone) {
    grid.playhead(practice.position());
  }
}

void drawPracticeResult(Box area, const PracticeResult& result) {
  const Card card("Result", area);
  const float quarter = share(4);
  figure("Score", fmt::format("{:.0f}", result.score), result.score >= 80 ? kGood : kAccent, quarter);
  sameLine();
  figure("Mean error", fmt::format("{:.0f} ms", 1000 * result.error.value), kText, quarter);
  sameLine();
  figure("Missed / extra", fmt::format("{} / {}", result.missed, result.extra), kText, quarter);
  sameLine();
  figure("Tempo drift", result.barTempos.empty() ? "–" : fmt::format("{:+.1f} %", 100 * result.drift), kText,
         quarter);
  drawResultDrums(result);
  if (!result.barTempos.empty()) {
    const std::string alone =
        result.driftAlone ? fmt::format("; {:+.1f} % while the band was out", 100 * *result.driftAlone) : "";
    fact("Tempo", fmt::format("{:.1f} BPM at first, {:.1f} at the end{}", result.firstTempo.bpm,
                              result.lastTempo.bpm, alone));
  }
  fact("Dynamics", dynamicsInWords(result));
}

void drawPracticeProgress(const Box& area, std::span<const PracticeRecord> history,
                          const std::string& exercise) {
  const Card card("Progress", area);
  const std::vector<PracticeDay> days = progressOf(history, exercise);
  if (days.empty()) {
    drawEmpty(remaining(), "No scores yet", "Each run through this exercise will show here, day by day.");
    return;
  }
  const auto numberOf = [](const PracticeDay& day) {
    return static_cast<double>(day.day.time_since_epoch().count());
  };
  const auto dateOf = [](double number) {
    static constexpr std::array<std::string_view, 12> kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                              "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{std::lround(number)}}};
    return fmt::format("{} {}", static_cast<unsigned>(date.day()),
                       kMonths[static_cast<unsigned>(date.month()) - 1]);
  };
  const double last = numberOf(days.back());
  const Plot plot(remaining(), {std::min(numberOf(days.front()), last - 13) - 0.5, last + 0.5, "", dateOf},
                  {0, 105, "Score"});
  std::vector<Point> bests;
  for (const PracticeDay& day : days) {
    bests.push_back({numberOf(day), std::ranges::max(day.scores)});
    for (const double score : day.scores) {
      plot.dot({numberOf(day), score}, score == bests.back().y ? kGood : kFaint);
    }
  }
  plot.line(bests, kGood);
}

} // namespace sideman::ui
