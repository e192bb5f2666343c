#include "band/programme.hpp"

#include <algorithm>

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

/// A groove with the backing that most of those with so many beats have, or most of all grooves for 0 beats.
int commonestBacking(const Programme& programme, const PatternLibrary& library, int beats) {
  std::vector<std::pair<int, int>> votes; // The first groove with each backing, and how many have it.
  for (int pattern = 0; pattern < std::ssize(library); ++pattern) {
    const Metre metre = library[pattern].metre;
    // A count of four is the same for 12/8, but nearly always means 4/4.
    if (library[pattern].fill || (beats != 0 && metre.beatsPerBar() != beats) || metre == Metre{12, 8}) {
      continue;
    }
    const auto same = std::ranges::find_if(votes, [&](const std::pair<int, int>& vote) {
      return programme.byPattern[vote.first].sameAs(programme.byPattern[pattern]);
    });
    ++(same == votes.end() ? votes.emplace_back(pattern, 0) : *same).second;
  }
  return votes.empty() ? kNoPattern : std::ranges::max(votes, {}, &std::pair<int, int>::second).first;
}

} // namespace

std::string_view Backing::name() const noexcept {
  if (loop != nullptr) {
    const std::string_view path = loop->file.path.native();
    return path.substr(path.rfind('/') + 1);
  }
  if (song != nullptr) {
    return song->song()->name;
  }
  return style != nullptr ? std::string_view(style->name) : kClickStyle;
}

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
  const Song* played = song && !isClick(settings.style) ? song->song().get() : nullptr;
  chosenChart = played != nullptr && played->chart ? played->chart.get() : chosenChart;
  chosen = styleBacking(*this, played != nullptr && settings.style.empty() ? played->style : settings.style);
  if (played != nullptr && !played->chart) {
    songMix = mixOf(*played, settings);
    chosen = Backing{.kind = BackingKind::Song, .song = song.get()};
  }
  const std::string_view usualName = repertoire.style(kUsualStyle) != nullptr || repertoire.styles.empty()
                                         ? kUsualStyle
                                         : std::string_view(repertoire.styles.front()->name);
  usual = styleBacking(*this, usualName).value_or(Backing{});
  byPattern.clear();
  taught.clear();
  for (const Pattern& pattern : library) {
    taught.push_back(pattern.loop || !repertoire.ships(pattern));
    if (const Loop* loop = pattern.loop ? repertoire.loop(*pattern.loop) : nullptr) {
      byPattern.push_back({.kind = BackingKind::Loop, .loop = loop, .loopMetre = pattern.metre});
    } else {
      byPattern.push_back(styleBacking(*this, pattern.backing).value_or(usual));
    }
  }
  for (const auto& style : repertoire.styles) {
    byPattern.push_back(styleBacking(*this, style->name).value_or(usual));
  }
  for (int beats = 0; beats <= kMostBeatsPerBar; ++beats) {
    guesses[beats] = commonestBacking(*this, library, beats);
  }
  usual = guesses[0] == kNoPattern ? usual : byPattern[guesses[0]];
}

int Programme::grooveFor(int pattern, int suggestedStyle) const noexcept {
  const bool named = pattern >= 0 && pattern < std::ssize(taught);
  if (suggestedStyle == kNoStyle || (named && taught[static_cast<std::size_t>(pattern)])) {
    return named ? pattern : kNoPattern;
  }
  return static_cast<int>(taught.size()) + suggestedStyle;
}

const Backing& Programme::backingFor(int pattern) const noexcept {
  if (chosen) {
    return *chosen;
  }
  const auto index = static_cast<std::size_t>(pattern);
  return pattern >= 0 && index < byPattern.size() ? byPattern[index] : usual;
}

} // namespace sideman
