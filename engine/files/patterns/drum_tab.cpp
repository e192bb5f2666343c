#include "files/patterns/drum_tab.hpp"

#include "basics/wrapped.hpp"
#include "files/io/text.hpp"
#include "files/patterns/tab_signs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace sideman {
namespace {

/// A # among the cells of a bar is a choke. Anywhere else it starts a comment.
std::size_t commentStartIn(std::string_view line) {
  const auto onlySigns = [](std::string_view text) {
    return std::ranges::all_of(codePoints(text), [](char32_t cell) {
      return cell == ' ' || isRestSign(cell) || strokeOfSign({}, cell);
    });
  };
  std::size_t at = line.find('#');
  while (at != std::string_view::npos && line.find('|') < at) {
    const std::string_view before = line.substr(0, at).substr(line.rfind('|', at) + 1);
    const std::size_t close = line.find('|', at);
    const std::string_view rest = line.substr(at, close - at);
    const bool closed = close != std::string_view::npos && (before.empty() || !trimmed(before).empty());
    const bool running = !before.empty() && !before.ends_with(' ') && rest.find('-') == 1;
    if (!onlySigns(rest) || !(closed || running)) {
      break;
    }
    at = line.find('#', close);
  }
  return at;
}

class TabParser {
public:
  TabParser(Metre metre, const std::filesystem::path& file) : file_(file) {
    pattern_.metre = metre;
    pattern_.bars = 0;
    pattern_.stepsPerBeat = 1;
  }

  void read(const TextLine& line) {
    line_ = line.number;
    const TabLine parts = partsOfTabLine(line.text);
    if (trimmed(line.text).empty()) {
      endBlock();
    } else if (parts.counts || (parts.label.empty() && parts.bars.empty())) {
      return;
    } else if (parts.bars.empty() || parts.label.empty()) {
      fail(fmt::format("expected a row such as \"snare |----o-------o---|\", but found {}",
                       inQuotes(trimmed(line.text))));
    } else {
      readRow(parts.label, parts.bars);
    }
  }

  Pattern finish() {
    endBlock();
    if (strokes_.empty()) {
      fail("the tab has no strokes; expected rows such as \"snare |----o-------o---|\"");
    }
    for (const auto& [key, stroke] : strokes_) {
      pattern_.strokes.push_back(stroke);
    }
    return std::move(pattern_);
  }

private:
  [[noreturn]] void fail(const std::string& cause) const { throw Error(file_, line_, cause); }

  /// A block of rows ends at a blank line, and the next one carries on from it.
  void endBlock() {
    pattern_.bars += blockBars_;
    blockBars_ = 0;
    blockLabels_.clear();
  }

  TabRow rowFor(std::string_view label) const {
    const std::optional<TabRow> row = rowLabelled(label);
    if (!row) {
      std::vector<std::string> names{"hi-hat"};
      for (const Drum known : kDrums) {
        names.emplace_back(nameOf(known));
      }
      fail(unknownName("drum", label, names));
    }
    return *row;
  }

  void readRow(std::string_view label, std::string_view text) {
    const TabRow row = rowFor(label);
    std::vector<std::u32string> bars;
    for (const std::string_view written : split(text, '|')) {
      std::u32string cells = codePoints(written);
      std::erase_if(cells, [](char32_t cell) { return cell == ' ' || cell == '\t'; });
      if (!cells.empty()) {
        bars.push_back(std::move(cells));
      }
    }
    if (bars.empty()) {
      fail("this row has no steps; write - for a rest");
    }
    if (!blockLabels_.insert(foldedName(label)).second) {
      fail(fmt::format("a second row for {}; leave a blank line before further bars", inQuotes(label)));
    }
    if (blockBars_ > 0 && std::ssize(bars) != blockBars_) {
      fail(fmt::format("this row has {} bars, but the row above has {}", bars.size(), blockBars_));
    }
    if (pattern_.bars + std::ssize(bars) > kMostPatternBars) {
      fail(fmt::format("longer than the limit of {} bars", kMostPatternBars));
    }
    blockBars_ = static_cast<int>(bars.size());
    for (int bar = 0; bar < blockBars_; ++bar) {
      readBar(row, pattern_.bars + bar, bars[static_cast<std::size_t>(bar)]);
    }
  }

  void readBar(const TabRow& row, int bar, const std::u32string& cells) {
    const int beats = pattern_.metre.beatsPerBar();
    const auto steps = static_cast<int>(cells.size());
    const bool thirtySeconds = steps == 8 * beats;
    if (steps % beats != 0 || (kPlacesPerBeat % (steps / beats) != 0 && !thirtySeconds)) {
      fail(fmt::format("bar {} has {} steps; a bar of {} has {}, {}, {}, {}, {}, {} or {}", bar + 1, steps,
                       pattern_.metre.text(), beats, 2 * beats, 3 * beats, 4 * beats, 6 * beats, 8 * beats,
                       12 * beats));
    }
    pattern_.stepsPerBeat = thirtySeconds ? kPlacesPerBeat : std::lcm(pattern_.stepsPerBeat, steps / beats);
    for (int step = 0; step < steps; ++step) {
      const int place = nearestPlace(static_cast<double>((bar * steps + step) * beats) / steps);
      readCell(row, place, cells[static_cast<std::size_t>(step)]);
    }
  }

  void readCell(const TabRow& row, int place, char32_t cell) {
    if (isRestSign(cell)) {
      return;
    }
    const std::optional<Stroke> struck = strokeOfSign(row, cell);
    if (!struck) {
      fail(fmt::format(
          "{} is not a stroke; expected x or o, X or O for an accent, g for a ghost note, ? for an "
          "optional one, or - for a rest",
          inQuotes(utf8({&cell, 1}))));
    }
    Stroke stroke = *struck;
    stroke.at = Beats{static_cast<double>(place) / kPlacesPerBeat};
    if (!strokes_.emplace(std::pair{place, stroke.drum}, stroke).second) {
      fail(fmt::format("{} is struck twice at one moment in bar {}", nameOf(stroke.drum),
                       place / pattern_.metre.placesPerBar() + 1));
    }
  }

  const std::filesystem::path& file_;
  int line_ = 1;
  Pattern pattern_; ///< `bars` counts the blocks before this one.
  std::map<std::pair<int, Drum>, Stroke> strokes_;
  int blockBars_ = 0;
  std::set<std::string> blockLabels_;
};

int placeOf(const Stroke& stroke, const Pattern& pattern) {
  const int places = pattern.bars * pattern.metre.placesPerBar();
  return wrapped(std::lround(stroke.at.value * kPlacesPerBeat), places);
}

char symbolFor(const Stroke& stroke) {
  const bool cymbal = isHat(stroke.drum) || stroke.drum == Drum::Ride || stroke.drum == Drum::Crash;
  const bool cross = (cymbal && stroke.drum != Drum::HatOpen) || stroke.drum == Drum::SideStick;
  if (2 * stroke.velocity < kGhostVelocity + kPlainVelocity) {
    return 'g';
  }
  if (2 * stroke.velocity > kPlainVelocity + kAccentVelocity) {
    return cross ? 'X' : 'O';
  }
  return cross ? 'x' : 'o';
}

std::string countOfBar(Metre metre, int stepsPerBeat) {
  const std::map<int, std::string_view> afterTheBeat{{1, ""},    {2, "+"},     {3, "+a"},
                                                     {4, "e+a"}, {6, ".+.a."}, {12, "..e..+..a.."}};
  std::string count;
  for (int beat = 1; beat <= metre.beatsPerBar(); ++beat) {
    count += fmt::format("{}{}", beat, afterTheBeat.at(stepsPerBeat));
  }
  return count;
}

using LabelledRows = std::vector<std::pair<std::string, std::string>>;

/// A row of cells for each drum that is played, and another for its optional strokes.
LabelledRows rowsOf(const Pattern& pattern, int stepsPerBeat) {
  const int cellCount = pattern.bars * pattern.metre.beatsPerBar() * stepsPerBeat;
  const std::string rests(static_cast<std::size_t>(cellCount), '-');
  LabelledRows rows;
  for (const Drum drum : kRowOrder) {
    std::string sure = rests;
    std::string optional = rests;
    for (const Stroke& stroke : pattern.strokes) {
      const auto cell = static_cast<std::size_t>(placeOf(stroke, pattern) * stepsPerBeat / kPlacesPerBeat);
      if (stroke.drum == drum && sure[cell] == '-') {
        optional[cell] = '-';
        (stroke.optional ? optional : sure)[cell] = symbolFor(stroke);
      }
    }
    if (sure != rests) {
      rows.emplace_back(nameOf(drum), sure);
    }
    if (optional != rests) {
      rows.emplace_back(fmt::format("{}?", nameOf(drum)), optional);
    }
  }
  return rows;
}

} // namespace

TabLine partsOfTabLine(std::string_view line) {
  const std::string_view text = trimmed(line);
  const std::string_view content = trimmed(text.substr(0, commentStartIn(text)));
  const std::size_t barLine = std::min(content.find('|'), content.size());
  std::string_view label = trimmed(content.substr(0, barLine));
  if (label.ends_with(':')) {
    label = trimmed(label.substr(0, label.size() - 1));
  }
  const std::string_view bars = content.substr(barLine);
  return {label, bars,
          foldedName(label) == "count" || label.starts_with('1') ||
              (label.empty() && !bars.empty() && trimmed(bars.substr(1)).starts_with('1'))};
}

Pattern parseTab(std::span<const TextLine> lines, Metre metre, const std::filesystem::path& file) {
  TabParser parser{metre, file};
  for (const TextLine& line : lines) {
    parser.read(line);
  }
  return parser.finish();
}

std::vector<std::string> tabLines(const Pattern& pattern) {
  constexpr int kMostCellsOnALine = 72;
  int placesPerStep = kPlacesPerBeat / std::gcd(pattern.stepsPerBeat, kPlacesPerBeat);
  for (const Stroke& stroke : pattern.strokes) {
    placesPerStep = std::gcd(placesPerStep, placeOf(stroke, pattern));
  }
  const int stepsPerBeat = kPlacesPerBeat / placesPerStep;
  const std::string count = countOfBar(pattern.metre, stepsPerBeat);
  LabelledRows rows = rowsOf(pattern, stepsPerBeat);
  rows.emplace(rows.begin(), "count", "");
  std::size_t width = 0;
  for (const auto& [label, cells] : rows) {
    width = std::max(width, label.size());
  }

  std::vector<std::string> lines;
  const int barsOnALine = std::max(1, kMostCellsOnALine / static_cast<int>(count.size()));
  for (int first = 0; first < pattern.bars; first += barsOnALine) {
    if (first > 0) {
      lines.emplace_back();
    }
    for (const auto& [label, cells] : rows) {
      std::string line = fmt::format("{:{}} |", label, width);
      for (int bar = first; bar < std::min(first + barsOnALine, pattern.bars); ++bar) {
        line.append(cells.empty() ? count : cells.substr(bar * count.size(), count.size())).append("|");
      }
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

} // namespace sideman
