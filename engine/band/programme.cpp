#include "band/programme.hpp"

namespace sideman {
namespace {

constexpr std::string_view kUsualStyle = "rock";

std::optional<Backing> styleBacking(const Programme& programme, std::string_view name) {
  const Repertoire& repertoire = programme.repertoire;
  if (isClick(name)) {
    return Backing{};
  }
  const Style* style = repertoire.style(name);
  if (style == nullptr || repertoire.charts.empty()) {
    return std::nullopt;
  }
  const Chart* chart =
      programme.chosenChart != nullptr ? programme.chosenChart : repertoire.chart(style->chart);
  return Backing{BackingKind::Style, style, chart != nullptr ? chart : repertoire.charts.front().get()};
}

} // namespace

bool Backing::sameAs(const Backing& other) const noexcept {
  if (kind != other.kind) {
    return false;
  }
  switch (kind) {
  case BackingKind::Style:
    return style == other.style || style->name == other.style->name;
  case BackingKind::Loop:
    return loop == other.loop || loop->file.path.native() == other.loop->file.path.native();
  case BackingKind::Song:
    return song->song() == other.song->song();
  case BackingKind::Click:
    break;
  }
  return true;
}

void Programme::assignBackings(const PatternLibrary& library) {
  chosenChart = repertoire.chart(settings.chart);
  chosen = styleBacking(*this, settings.style);
  if (song && !isClick(settings.style)) {
    chosen = Backing{.kind = BackingKind::Song, .song = song.get()};
  }
  const std::string_view usualName = repertoire.style(kUsualStyle) != nullptr || repertoire.styles.empty()
                                         ? kUsualStyle
                                         : std::string_view(repertoire.styles.front()->name);
  usual = styleBacking(*this, usualName).value_or(Backing{});
  byPattern.clear();
  for (const Pattern& pattern : library) {
    if (const Loop* loop = pattern.loop ? repertoire.loop(*pattern.loop) : nullptr) {
      byPattern.push_back({.kind = BackingKind::Loop, .loop = loop, .loopMetre = pattern.metre});
    } else {
      byPattern.push_back(styleBacking(*this, pattern.backing).value_or(usual));
    }
  }
  // A library with one backing leaves no doubt, even before the first bar has been heard.
  std::optional<Backing> only;
  for (std::size_t index = 0; index < library.size(); ++index) {
    if (library[index].fill) {
      continue;
    }
    if (only && !only->sameAs(byPattern[index])) {
      return;
    }
    only = byPattern[index];
  }
  usual = only.value_or(usual);
}

const Backing& Programme::backingFor(int pattern) const noexcept {
  if (chosen) {
    return *chosen;
  }
  const auto index = static_cast<std::size_t>(pattern);
  return pattern >= 0 && index < byPattern.size() ? byPattern[index] : usual;
}

} // namespace sideman
