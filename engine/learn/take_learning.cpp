#include "learn/take_learning.hpp"

#include "learn/consensus.hpp"
#include "learn/fill_bars.hpp"
#include "learn/groove_clusters.hpp"
#include "music/error.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr std::size_t kMostFillsLearned = 4;
constexpr double kWholeBarShare = 0.6; ///< Of its neighbour's hits, for the first or last bar of a stretch.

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

} // namespace

bool isLooseEnd(const Performance& performance, std::size_t index) {
  const std::vector<PlayedBar>& bars = performance.bars;
  const PlayedBar& bar = bars[index];
  const bool hasBefore = index > 0 && bars[index - 1].number == bar.number - 1;
  const bool hasAfter = index + 1 < bars.size() && bars[index + 1].number == bar.number + 1;
  if (hasBefore == hasAfter) {
    return bar.hits.size() < 2;
  }
  const PlayedBar& beside = bars[hasBefore ? index - 1 : index + 1];
  return performance.isCountIn(index) ||
         static_cast<double>(bar.hits.size()) < kWholeBarShare * static_cast<double>(beside.hits.size());
}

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

} // namespace sideman
