#include "files/backing/style_file.hpp"

#include "band/arranging/instruments.hpp"
#include "band/harmony/chord.hpp"
#include "basics/words.hpp"
#include "files/io/text.hpp"
#include "files/io/yaml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace sideman {
namespace {

constexpr int kStyleVersion = 1;
constexpr double kLowestStyleLevel = -40;
constexpr double kMostStrumMilliseconds = 60;
/// For a part other than the bass that names no range: G3 to G5.
constexpr int kUsualLowestPitch = 55;
constexpr int kUsualHighestPitch = 79;
constexpr double kMostLagMilliseconds = 30;
/// By Part. The bass stays with the kick.
constexpr std::array<Seconds, kPlayerCount> kUsualLags{1_ms, 4_ms, 2_ms, 0_ms, 5_ms};

constexpr std::array<std::string_view, 5> kUsualBassFills{"8<- 5/", "13 5<-5/", "5<6 8-5/", "1.1'1' 3'4'5'^",
                                                          "8<7 53"};
constexpr std::array<std::string_view, 5> kUsualKeysFills{".a bc", "cb ax", "x- abcb", ".abc -x",
                                                          "c-ba -bx-"};

int instrumentOf(const Yaml& value) {
  const std::string text = value.text();
  if (!text.empty() && std::isdigit(static_cast<unsigned char>(text.front())) != 0) {
    return value.integer(1, static_cast<int>(kInstrumentNames.size())) - 1;
  }
  const auto* found = std::ranges::find(kInstrumentNames, foldedName(text));
  if (found == kInstrumentNames.end()) {
    value.fail(unknownName("instrument", text,
                           std::vector<std::string>(kInstrumentNames.begin(), kInstrumentNames.end())));
  }
  return static_cast<int>(found - kInstrumentNames.begin());
}

void readPartRange(const Yaml& value, StylePart& part) {
  std::string text;
  for (const Yaml& item : value.items()) {
    text += plainText(item.text()) + " ";
  }
  std::vector<std::string_view> words = wordsOf(text, " ,-");
  std::erase(words, "to");
  if (words.size() != 2) {
    value.fail("expected the lowest and the highest note, such as E1 G3");
  }
  try {
    part.lowest = parsePitch(words[0]);
    part.highest = parsePitch(words[1]);
  } catch (const Error& error) {
    value.fail(error.what());
  }
  if (part.highest - part.lowest < StylePart::kLeastRange) {
    value.fail(fmt::format("expected a range of at least {} semitones, so that every chord fits",
                           StylePart::kLeastRange));
  }
}

std::vector<Figure> figuresOf(const Yaml& value, Metre metre) {
  std::vector<Figure> figures;
  for (const TextLine& line : value.lines()) {
    try {
      if (!trimmed(line.text).empty()) {
        figures.push_back(parseFigure(plainText(line.text), metre.beatsPerBar()));
      }
    } catch (const Error& error) {
      throw Error(value.file(), line.number, fmt::format("{}: {}", plainText(value.key()), error.what()));
    }
  }
  return figures;
}

void readPartFigures(const Yaml& value, Metre metre, StylePart& part) {
  for (std::size_t section = 0; section < kStyleSectionNames.size(); ++section) {
    const Yaml* levels = value.find(kStyleSectionNames[section]);
    if (levels == nullptr) {
      continue;
    }
    if (!levels->isMap()) {
      part.figures[section].fill(figuresOf(*levels, metre));
      continue;
    }
    levels->allowKeys({kIntensityNames.begin(), kIntensityNames.end()});
    for (std::size_t level = 0; level < kIntensityNames.size(); ++level) {
      if (const Yaml* figures = levels->find(kIntensityNames[level])) {
        part.figures[section][level] = figuresOf(*figures, metre);
      }
    }
  }
  if (value.find("verse") == nullptr && value.find("chorus") == nullptr) {
    value.fail("expected a verse or a chorus to play");
  }
  if (const Yaml* ending = value.find("ending")) {
    const std::vector<Figure> figures = figuresOf(*ending, metre);
    if (figures.size() != 1 || figures.front().size() != 1) {
      ending->fail("expected one bar");
    }
    part.ending = figures.front();
  }
}

/// Each is the last beats of a bar.
std::vector<FigureBar> fillsOf(const Yaml& value, Metre metre) {
  std::vector<FigureBar> fills;
  for (const TextLine& line : value.lines()) {
    const std::string text = plainText(line.text);
    const auto beats = static_cast<int>(wordsOf(text, " |").size());
    if (beats == 0 || foldedName(trimmed(text)) == "none") {
      continue;
    }
    try {
      if (beats >= metre.beatsPerBar()) {
        throw Error(fmt::format("it has {} beats: expected only the end of a bar, such as 8<- 5/", beats));
      }
      fills.push_back(parseFigure(text, beats).front());
    } catch (const Error& error) {
      throw Error(value.file(), line.number, fmt::format("fill: {}", error.what()));
    }
  }
  return fills;
}

/// A bass with a line of its own, and a guitar on the keys strip, have none.
std::vector<FigureBar> usualFills(const StylePart& part) {
  std::vector<FigureBar> fills;
  const bool bass = part.part == Part::Bass;
  if (bass ? part.leansOnKick : part.part == Part::Keys && !part.palmMutes()) {
    for (const std::string_view text : bass ? kUsualBassFills : kUsualKeysFills) {
      fills.push_back(parseFigure(text, static_cast<int>(wordsOf(text).size())).front());
    }
  }
  return fills;
}

/// The keys that the lead has too.
void readPartSound(const Yaml& value, StylePart& part) {
  part.program = instrumentOf(value.at("instrument"));
  if (const Yaml* range = value.find("range")) {
    readPartRange(*range, part);
  }
  if (const Yaml* level = value.find("level")) {
    part.level = level->number(kLowestStyleLevel, kHighestLevel);
  }
  if (const Yaml* pan = value.find("pan")) {
    part.pan = pan->number(-1, 1);
  }
  if (const Yaml* lag = value.find("lag")) {
    part.lag = 1_ms * lag->number(0, kMostLagMilliseconds);
  }
}

StylePart stylePartOf(const Yaml& value, Metre metre) {
  value.allowKeys({"instrument", "range", "voicing", "voices", "strum", "level", "pan", "lean", "ring",
                   "verse", "chorus", "ending", "fill", "lag", "drive"});
  StylePart part;
  part.part = static_cast<Part>(std::ranges::find(kPartNames, foldedName(value.key())) - kPartNames.begin());
  part.leansOnKick = part.part == Part::Bass;
  part.lag = kUsualLags[static_cast<std::size_t>(part.part)];
  if (part.part != Part::Bass) {
    part.lowest = kUsualLowestPitch;
    part.highest = kUsualHighestPitch;
  }
  readPartSound(value, part);
  if (const Yaml* voicing = value.find("voicing")) {
    part.voicing = static_cast<Voicing>(voicing->choice(kVoicingNames));
  }
  if (const Yaml* voices = value.find("voices")) {
    part.voices = voices->integer(1, StylePart::kMostVoices);
  }
  if (const Yaml* strum = value.find("strum")) {
    part.strum = 1_ms * strum->number(0, kMostStrumMilliseconds);
  }
  if (const Yaml* lean = value.find("lean")) {
    part.leansOnKick = lean->flag();
  }
  if (const Yaml* ring = value.find("ring")) {
    part.rings = ring->flag();
  }
  if (const Yaml* drive = value.find("drive")) {
    if (part.part != Part::Guitar && part.part != Part::Keys) {
      drive->fail("only the guitar and the keys have an amplifier");
    }
    part.drive = drive->number(0, 1);
  }
  const Yaml* fill = value.find("fill");
  part.fills = fill != nullptr ? fillsOf(*fill, metre) : usualFills(part);
  readPartFigures(value, metre, part);
  return part;
}

Style styleFrom(const Yaml& root) {
  root.checkVersion(kStyleVersion);
  root.allowKeys({"version", "name", "description", "metre", "chart", "swing", "level", "parts", "lead"});
  Style style;
  style.source = root.file();
  const Yaml* name = root.find("name");
  style.name = name != nullptr ? name->name() : plainText(root.file().stem().string());
  if (foldedName(style.name) == kClickStyle) {
    (name != nullptr ? *name : root).fail("the name click is the metronome's: expected another");
  }
  if (const Yaml* description = root.find("description")) {
    style.description = plainText(description->text());
  }
  if (const Yaml* metre = root.find("metre")) {
    style.metre = metre->metre();
  }
  if (const Yaml* chart = root.find("chart")) {
    style.chart = chart->name();
  }
  if (const Yaml* swing = root.find("swing")) {
    style.swing = swing->number(0.5, 0.75);
  }
  if (const Yaml* level = root.find("level")) {
    style.level = level->number(kLowestStyleLevel, kHighestLevel);
  }
  if (const Yaml* lead = root.find("lead")) {
    lead->allowKeys({"instrument", "range", "level", "pan", "lag", "syncopate"});
    readPartSound(*lead, style.lead);
    if (const Yaml* syncopate = lead->find("syncopate")) {
      style.lead.syncopates = syncopate->flag();
    }
  }
  const Yaml& parts = root.at("parts");
  parts.allowKeys({kPartNames.begin(), kPartNames.begin() + kPlayerCount});
  for (const Yaml& part : parts.entries()) {
    style.parts.push_back(stylePartOf(part, style.metre));
  }
  if (style.parts.empty()) {
    parts.fail("expected at least one of bass, keys, guitar, pad and horns");
  }
  return style;
}

} // namespace

Style readStyle(const std::filesystem::path& file) {
  return styleFrom(Yaml::read(file));
}

Style parseStyle(std::string_view bytes, const std::filesystem::path& file) {
  return styleFrom(Yaml::parse(bytes, file));
}

std::string describe(const Style& style) {
  std::string text = fmt::format("style: {}\nmetre: {}\n", style.name, style.metre.text());
  if (!style.chart.empty()) {
    text += fmt::format("chart: {}\n", style.chart);
  }
  for (const StylePart& part : style.parts) {
    text += fmt::format("{}: {}, {} to {}", kPartNames[static_cast<std::size_t>(part.part)],
                        kInstrumentNames[static_cast<std::size_t>(part.program)], pitchName(part.lowest),
                        pitchName(part.highest));
    for (std::size_t section = 0; section < kStyleSectionNames.size(); ++section) {
      std::string levels;
      for (std::size_t level = 0; level < kIntensityNames.size(); ++level) {
        levels += part.figures[section][level].empty() ? "" : fmt::format(" {}", kIntensityNames[level]);
      }
      text += fmt::format("; {}{}", kStyleSectionNames[section], levels.empty() ? " silent" : levels);
    }
    text += part.ending.empty() ? "\n" : "; ending\n";
  }
  return text;
}

} // namespace sideman
