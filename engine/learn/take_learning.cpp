#include "learn/take_learning.hpp"

#include "learn/consensus.hpp"
#include "learn/fill_bars.hpp"
#include "learn/groove_clusters.hpp"
#include "music/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace sideman {
namespace {

constexpr std::size_t kMostFillsLearned = 4;
constexpr double kWholeBarShare = 0.6; ///< Of its neighbour's hits, for the first or last bar of a stretch.

/// A count-in, a pick-up or the last crash: at either end of a stretch, and much less than the bar beside it.
bool isLooseEnd(const Performance& performance, std::size_t index) {
  const std::vector<PlayedBar>& bars = performance.bars;
  const PlayedBar& bar = bars[index];
  const bool hasBefore = index > 0 && bars[index - 1].number == bar.number - 1;
  const bool hasAfter = index + 1 < bars.size() && bars[index + 1].number == bar.number + 1;
  if (hasBefore == hasAfter) {
    return bar.hits.size() < 2;
  }
  const auto hasOneDrum = [](const PlayedBar& some) {
    return std::ranges::all_of(some.hits,
                               [&](const BarHit& hit) { return hit.hit.drum == some.hits[0].hit.drum; });
  };
  const PlayedBar& beside = bars[hasBefore ? index - 1 : index + 1];
  return (hasOneDrum(bar) && !hasOneDrum(beside)) ||
         static_cast<double>(bar.hits.size()) < kWholeBarShare * static_cast<double>(beside.hits.size());
}

/// `members` holds, for each bar of the pattern, indices into `chosen`, which holds indices of bars.
LearnedPattern learnFrom(const Performance& performance, const std::vector<std::size_t>& chosen,
                         const takes::GrooveMembers& members, const Dynamics& dynamics) {
  LearnedPattern learned;
  takes::Playings playings;
  for (const std::vector<std::size_t>& half : members) {
    playings.emplace_back();
    for (const std::size_t member : half) {
      playings.back().push_back(&performance.bars[chosen[member]]);
      learned.bars.push_back(chosen[member]);
    }
  }
  std::ranges::sort(learned.bars);
  learned.pattern = takes::consensusOf(playings, dynamics);
  return learned;
}

bool hasName(const PatternLibrary& library, std::string_view name) {
  const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
  return std::ranges::any_of(library, [&](const Pattern& pattern) {
    return std::ranges::equal(pattern.name, name, {}, lower, lower);
  });
}

} // namespace

std::vector<LearnedPattern> learnPatterns(const Performance& performance, std::optional<int> count) {
  const Dynamics dynamics(performance);
  std::vector<std::size_t> grooveBars;
  std::vector<std::size_t> fillBars;
  for (std::size_t index = 0; index < performance.bars.size(); ++index) {
    if (!isLooseEnd(performance, index)) {
      (takes::isFillBar(performance, index, dynamics) ? fillBars : grooveBars).push_back(index);
    }
  }
  if (count) {
    grooveBars = grooveBars.empty() ? fillBars : grooveBars;
    fillBars.clear();
  }

  std::vector<takes::NumberedShape> grooveShapes;
  grooveShapes.reserve(grooveBars.size());
  for (const std::size_t index : grooveBars) {
    grooveShapes.push_back(
        {performance.bars[index].number, takes::BarShape::of(performance.bars[index], dynamics)});
  }
  std::vector<LearnedPattern> learned;
  for (const takes::GrooveMembers& members : takes::clusterGrooves(grooveShapes, count)) {
    learned.push_back(learnFrom(performance, grooveBars, members, dynamics));
  }

  std::vector<takes::BarShape> fillShapes(fillBars.size());
  std::ranges::transform(fillBars, fillShapes.begin(), [&](std::size_t index) {
    return takes::BarShape::of(performance.bars[index], dynamics);
  });
  const auto fills = takes::groupFills(fillShapes);
  for (const auto& members : std::span(fills).first(std::min(fills.size(), kMostFillsLearned))) {
    learned.push_back(learnFrom(performance, fillBars, {members}, dynamics));
    learned.back().pattern.fill = true;
  }

  std::erase_if(learned, [](const LearnedPattern& one) { return one.pattern.strokes.size() < 2; });
  if (learned.empty()) {
    throw Error("the take has no pattern that repeats");
  }
  return learned;
}

std::string likelyBacking(const Pattern& pattern, const PatternLibrary& library) {
  constexpr double kOtherMetreDistance = 100;
  constexpr double kDistanceOfTempo = 4; ///< For each unit of its logarithm.
  const takes::BarShape shape = takes::BarShape::of(pattern, 0);
  std::string backing;
  double nearest = HUGE_VAL;
  for (const Pattern& known : library) {
    const Tempo usual = known.usualTempo.value_or(Tempo{});
    const double distance =
        takes::squaredDistance(shape, takes::BarShape::of(known, 0)) +
        (known.metre == pattern.metre ? 0 : kOtherMetreDistance) +
        kDistanceOfTempo * std::abs(std::log(pattern.usualTempo.value_or(usual).bpm / usual.bpm));
    if (!known.fill && !known.backing.empty() && distance < nearest) {
      nearest = distance;
      backing = known.backing;
    }
  }
  return backing;
}

void nameNewPatterns(std::span<Pattern> patterns, const std::string& name, const PatternLibrary& existing) {
  const bool lone = std::ranges::count(patterns, false, &Pattern::fill) == 1;
  int grooves = lone ? 1 : 0;
  int fills = 0;
  for (Pattern& pattern : patterns) {
    pattern.name = name;
    for (bool plain = lone && !pattern.fill; !plain || hasName(existing, pattern.name); plain = true) {
      pattern.name =
          pattern.fill ? fmt::format("{} fill {}", name, ++fills) : fmt::format("{} {}", name, ++grooves);
    }
  }
}

} // namespace sideman
