#include "panel/rehearsal/timing_table.hpp"

#include "coach/practice_result.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sideman::ui {

Colour colourOfLateness(Seconds late) {
  constexpr Seconds kClearlyOff{0.025};
  const double off = std::clamp((abs(late) - kFullCredit) / (kClearlyOff - kFullCredit), 0.0, 1.0);
  return mix(kGood, late.value < 0 ? kInfo : kAccent, static_cast<float>(off));
}

std::string lateInWords(Seconds late) {
  const long milliseconds = std::lround(late.value * 1000);
  return milliseconds == 0
             ? "on time"
             : fmt::format("{} ms {}", std::abs(milliseconds), milliseconds < 0 ? "early" : "late");
}

void drawTimingRow(Box row, Drum drum, Seconds late, Seconds spread) {
  constexpr Seconds kHalfScale{0.06};
  drawText(row.cutLeft(86), labelOf(drum), Font::Strong, colourOf(drum));
  drawText(row.cutRight(150), fmt::format("{} ± {:.0f}", lateInWords(late), spread.value * 1000), Font::Body,
           kText, Align::Right);
  const Box track = row.inset(0, (row.height - 16) / 2);
  const auto across = [&](Seconds offset) {
    return track.centre().x +
           track.width / 2 * static_cast<float>(std::clamp(offset / kHalfScale, -1.0, 1.0));
  };
  fill(track, kWell);
  fill({across(late - spread), track.y, across(late + spread) - across(late - spread), track.height},
       withAlpha(colourOfLateness(late), 0.35F));
  drawLine({track.centre().x, track.y - 3}, {track.centre().x, track.bottom() + 3}, kDim);
  drawDot({across(late), track.centre().y}, 6, colourOfLateness(late));
}

} // namespace sideman::ui
