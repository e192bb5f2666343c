#include "learn/groove_clusters.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sideman::takes {
namespace {

// Costs and distances are in the units of BarShape: 1 is one kick more or less.
constexpr double kGrooveChangeCost = 1.2;
constexpr double kChangeCostOfVariation = 1; ///< Times the mean distance of a bar from its groove.
constexpr double kOtherMetreCost = 1000;
constexpr double kLeastDifference = 0.7;

constexpr double kLeastAskedDifference = 0.15; ///< When a count was asked for.
constexpr std::size_t kFewestBarsOfAGroove = 4;
constexpr std::size_t kMostGroovesFound = 16;
constexpr std::size_t kSeedsTried = 6;
constexpr int kMostRefinements = 12;

struct MeanBar {
  std::vector<float> values = std::vector<float>(BarShape::kSize);
  double energy = 0;
  double variation = 0; ///< The mean squared distance of its members.

  MeanBar() = default;
  MeanBar(std::span<const NumberedShape> bars, const std::vector<std::size_t>& members) {
    const auto count = static_cast<float>(members.size());
    for (const std::size_t member : members) {
      for (const BarShape::Cell& cell : bars[member].shape.cells) {
        values[cell.index] += cell.value / count;
      }
      variation += bars[member].shape.energy / count;
    }
    energy = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    variation -= energy;
  }

  double distanceTo(const BarShape& shape) const {
    double product = 0;
    for (const BarShape::Cell& cell : shape.cells) {
      product += cell.value * values[cell.index];
    }
    return shape.energy + energy - 2 * product;
  }

  double distanceTo(const MeanBar& other) const {
    return energy + other.energy -
           2 * std::inner_product(values.begin(), values.end(), other.values.begin(), 0.0);
  }
};

struct GrooveCentre {
  Metre metre;
  std::array<MeanBar, 2> halves;
  std::array<std::vector<std::size_t>, 2> members;
  bool twoBars = false;

  std::size_t size() const { return members[0].size() + members[1].size(); }
  double variation() const { return (halves[0].variation + halves[1].variation) / 2; }

  std::vector<std::size_t> allMembers() const {
    std::vector<std::size_t> all;
    std::ranges::merge(members[0], members[1], std::back_inserter(all));
    return all;
  }

  /// For one bar, whichever way round the halves lie.
  double distanceTo(const GrooveCentre& other) const {
    const auto crossed = [&](std::size_t half) {
      return (halves[0].distanceTo(other.halves[half]) + halves[1].distanceTo(other.halves[1 - half])) / 2;
    };
    return metre == other.metre ? std::min(crossed(0), crossed(1)) : kOtherMetreCost;
  }

  /// The halves stay apart only if they differ by more than chance would make them.
  void average(std::span<const NumberedShape> bars) {
    const auto fewest = static_cast<double>(std::min(members[0].size(), members[1].size()));
    twoBars = false;
    if (fewest >= 2) {
      halves = {MeanBar(bars, members[0]), MeanBar(bars, members[1])};
      twoBars = halves[0].distanceTo(halves[1]) > kLeastDifference + 3 * variation() / (fewest - 1);
    }
    if (!twoBars) {
      halves.fill(MeanBar(bars, allMembers()));
    }
  }
};

struct Partition {
  std::vector<GrooveCentre> grooves;
  std::vector<double> misfits; ///< By bar.
  double cost = HUGE_VAL;
  double changeCost = kGrooveChangeCost;
};

/// State 2g + h means that bar n plays half (n + h) mod 2 of groove g.
void assignBars(std::span<const NumberedShape> bars, Partition& partition) {
  const std::size_t states = partition.grooves.size() * 2;
  const auto halfOf = [&](std::size_t bar, std::size_t state) { return (bars[bar].number + state) % 2; };
  const auto misfit = [&](std::size_t bar, std::size_t state) {
    const GrooveCentre& groove = partition.grooves[state / 2];
    return groove.metre == bars[bar].shape.metre
               ? groove.halves[halfOf(bar, state)].distanceTo(bars[bar].shape)
               : kOtherMetreCost;
  };
  std::vector<double> costs(states);
  std::vector<std::size_t> from(bars.size() * states);
  for (std::size_t bar = 0; bar < bars.size(); ++bar) {
    const auto cheapest = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
    const double changed = costs[cheapest] + partition.changeCost;
    for (std::size_t state = 0; state < states; ++state) {
      from[bar * states + state] = costs[state] <= changed ? state : cheapest;
      costs[state] = std::min(costs[state], changed) + misfit(bar, state);
    }
  }
  auto state = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
  partition.cost = costs[state];
  partition.misfits.resize(bars.size());
  for (GrooveCentre& groove : partition.grooves) {
    groove.members = {};
  }
  for (std::size_t bar = bars.size(); bar-- > 0; state = from[bar * states + state]) {
    partition.misfits[bar] = misfit(bar, state);
    if (partition.misfits[bar] < kOtherMetreCost) {
      partition.grooves[state / 2].members[halfOf(bar, state)].push_back(bar);
    }
  }
  for (GrooveCentre& groove : partition.grooves) {
    std::ranges::reverse(groove.members[0]);
    std::ranges::reverse(groove.members[1]);
  }
}

void refine(std::span<const NumberedShape> bars, Partition& partition) {
  double before = HUGE_VAL;
  for (int round = 0; round < kMostRefinements; ++round) {
    assignBars(bars, partition);
    std::erase_if(partition.grooves, [](const GrooveCentre& groove) { return groove.size() == 0; });
    for (GrooveCentre& groove : partition.grooves) {
      groove.average(bars);
    }
    if (std::abs(before - partition.cost) < 1e-3) {
      return;
    }
    before = partition.cost;
  }
}

/// New grooves to try: the stretches of four bars that fit worst, well apart.
std::vector<GrooveCentre> seedsFor(std::span<const NumberedShape> bars, std::vector<double> misfits) {
  constexpr std::size_t kSeedBars = 4;
  std::vector<GrooveCentre> seeds;
  while (seeds.size() < kSeedsTried) {
    std::size_t worst = 0;
    double most = 0;
    for (std::size_t first = 0; first < bars.size(); ++first) {
      double sum = 0; // Of roots, so that four poor bars outweigh one wild one.
      for (std::size_t bar = first; bar < std::min(first + kSeedBars, bars.size()); ++bar) {
        sum += std::sqrt(std::max(misfits[bar], 0.0));
      }
      if (misfits[first] > 0 && sum > most) {
        most = sum;
        worst = first;
      }
    }
    if (most < 0.01) {
      break;
    }
    GrooveCentre seed{bars[worst].shape.metre};
    for (std::size_t bar = worst; bar < std::min(worst + kSeedBars, bars.size()); ++bar) {
      if (bars[bar].shape.metre == seed.metre) {
        seed.members[bars[bar].number % 2].push_back(bar);
        misfits[bar] = 0;
      }
    }
    seed.average(bars);
    seeds.push_back(std::move(seed));
  }
  return seeds;
}

bool allDistinct(const Partition& partition, bool countAsked) {
  const std::size_t bars = partition.misfits.size();
  const std::size_t fewest = countAsked ? 1 : std::clamp<std::size_t>(bars / 6, 2, kFewestBarsOfAGroove) - 1;
  for (std::size_t index = 0; index < partition.grooves.size(); ++index) {
    const GrooveCentre& groove = partition.grooves[index];
    if (groove.size() < std::max<std::size_t>(fewest, countAsked ? 1 : 2)) {
      return false;
    }
    for (const GrooveCentre& other : std::span(partition.grooves).first(index)) {
      const double variation = (groove.variation() + other.variation()) / 2;
      // The oddest few bars of a long take differ from the rest by chance alone.
      const double chance = std::max(groove.variation(), other.variation()) *
                            (1 + std::log(static_cast<double>(bars))) *
                            (1 / static_cast<double>(groove.size()) + 1 / static_cast<double>(other.size()));
      const double least = std::max(kLeastDifference, variation + chance);
      if (groove.distanceTo(other) < (countAsked ? kLeastAskedDifference : least)) {
        return false;
      }
    }
  }
  return true;
}

std::optional<Partition> withOneMoreGroove(std::span<const NumberedShape> bars, const Partition& partition,
                                           bool countAsked) {
  std::optional<Partition> best;
  for (GrooveCentre& seed : seedsFor(bars, partition.misfits)) {
    Partition trial = partition;
    trial.grooves.push_back(std::move(seed));
    refine(bars, trial);
    const bool first = partition.grooves.empty();
    if (trial.grooves.size() > partition.grooves.size() && trial.cost < (best ? *best : partition).cost &&
        (first || allDistinct(trial, countAsked))) {
      best = std::move(trial);
    }
  }
  return best;
}

/// How much bars differ from the one two bars before, where the groove has mostly not changed.
double typicalVariation(std::span<const NumberedShape> bars) {
  std::vector<double> distances{0};
  for (std::size_t bar = 2; bar < bars.size(); ++bar) {
    distances.push_back(squaredDistance(bars[bar].shape, bars[bar - 2].shape) / 2);
  }
  const auto third = distances.begin() + std::ssize(distances) / 3;
  std::ranges::nth_element(distances, third);
  return *third;
}

} // namespace

std::vector<GrooveMembers> clusterGrooves(std::span<const NumberedShape> bars, std::optional<int> count) {
  Partition partition;
  partition.misfits.assign(bars.size(), 1);
  partition.changeCost += kChangeCostOfVariation * typicalVariation(bars);
  while (partition.grooves.size() < (count ? static_cast<std::size_t>(*count) : kMostGroovesFound)) {
    std::optional<Partition> more = withOneMoreGroove(bars, partition, count.has_value());
    if (!more) {
      break;
    }
    partition = std::move(*more);
  }
  std::vector<GrooveMembers> grooves;
  for (const GrooveCentre& groove : partition.grooves) {
    grooves.push_back(groove.twoBars ? GrooveMembers{groove.members[0], groove.members[1]}
                                     : GrooveMembers{groove.allMembers()});
    std::ranges::sort(grooves.back());
  }
  std::ranges::sort(grooves);
  return grooves;
}

} // namespace sideman::takes
