#include "learn/fill_bars.hpp"

#include <algorithm>
#include <bitset>

namespace sideman::takes {
namespace {

constexpr long kBarsAround = 2;
constexpr double kSameFillShare = 0.15; ///< Squared distance over the two bars' energies.

using PlaceSet = std::bitset<kMostPlacesPerBar>;

struct Hands {
  PlaceSet toms;
  PlaceSet snares;
  PlaceSet cymbals;

  Hands() = default;
  Hands(const PlayedBar& bar, const Dynamics& dynamics) {
    for (const BarHit& hit : bar.hits) {
      const Drum drum = hit.hit.drum;
      toms[hit.place] = toms[hit.place] || isTom(drum);
      snares[hit.place] = snares[hit.place] || (drum == Drum::Snare && !dynamics.isGhost(hit.hit));
      cymbals[hit.place] = cymbals[hit.place] || drum == Drum::HatClosed || drum == Drum::HatOpen ||
                           drum == Drum::Ride || drum == Drum::Crash;
    }
  }
};

} // namespace

bool isFillBar(const Performance& performance, std::size_t index, const Dynamics& dynamics) {
  const PlayedBar& bar = performance.bars[index];
  Hands around;
  for (long other = static_cast<long>(index) - kBarsAround; other <= static_cast<long>(index) + kBarsAround;
       ++other) {
    if (other >= 0 && other < std::ssize(performance.bars) && other != static_cast<long>(index) &&
        std::abs(performance.bars[other].number - bar.number) <= kBarsAround) {
      const Hands near(performance.bars[other], dynamics);
      around.toms |= near.toms;
      around.snares |= near.snares;
      around.cymbals |= near.cymbals;
    }
  }
  const Hands hands(bar, dynamics);
  const PlaceSet newToms = hands.toms & ~around.toms;
  const PlaceSet newStrokes = (newToms | (hands.snares & ~around.snares)) & ~hands.cymbals;
  const PlaceSet lostCymbals = around.cymbals & ~hands.cymbals;
  // A fill is a run within a beat and a half. Strays that are scattered over the bar make none.
  for (PlaceSet run((1ULL << (kPlacesPerBeat * 3 / 2)) - 1); run.any(); run <<= 1) {
    const std::size_t toms = (newToms & run).count();
    const bool handsMoved = (lostCymbals & run).any() || around.cymbals.none();
    if (toms >= 3 || (handsMoved && (newStrokes & run).count() >= (toms >= 2 ? 2 : 3))) {
      return true;
    }
  }
  return false;
}

std::vector<std::vector<std::size_t>> groupFills(std::span<const BarShape> fills) {
  std::vector<std::vector<std::size_t>> groups;
  for (std::size_t index = 0; index < fills.size(); ++index) {
    const auto same = std::ranges::find_if(groups, [&](const std::vector<std::size_t>& group) {
      const BarShape& first = fills[group.front()];
      return first.metre == fills[index].metre &&
             squaredDistance(first, fills[index]) < kSameFillShare * (first.energy + fills[index].energy);
    });
    (same == groups.end() ? groups.emplace_back() : *same).push_back(index);
  }
  std::ranges::stable_sort(groups, std::greater{}, [](const auto& group) { return group.size(); });
  return groups;
}

} // namespace sideman::takes
