#include "coach/practice_plan.hpp"

#include <fmt/format.h>

namespace sideman {

std::string PracticePlan::exercise() const {
  std::string names;
  for (const PracticeStep& step : steps) {
    names += (names.empty() ? "" : ", ") + step.pattern;
  }
  return names;
}

std::string PracticePlan::conditions() const {
  std::string words = "followed";
  if (mode == PracticeTempo::Hold) {
    words = fmt::format("held at {:.0f} BPM", tempo.bpm);
  } else if (mode == PracticeTempo::Ramp) {
    words = fmt::format("from {:.0f} to {:.0f} BPM", tempo.bpm, endTempo.bpm);
  }
  if (barsAlone > 0) {
    words += fmt::format(", alone for {} in {} bars", barsAlone, barsAlone + barsWithBand);
  }
  return words;
}

} // namespace sideman
