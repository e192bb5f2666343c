#pragma once

#include "follow/drummer_model.hpp"
#include "follow/hearing/network_layout.hpp"

#include <memory>
#include <optional>

namespace sideman::follow {

/// A number for each manner of playing a beat: see layout::kManners.
using ByManner = Eigen::Array<float, layout::kManners, 1>;
using ByBarBeat = Eigen::Array<float, BarBeat::kCount, 1>;

struct Decoded;

/// One beat of one reading, after the network has heard it. Readings that part share their earlier beats.
struct HeardBeat {
  explicit HeardBeat(const PlayedBeat& beat) : played(beat), trace(beat) {}

  PlayedBeat played;
  BeatTrace trace;
  std::optional<BarBeat> told; ///< Where a count or a control put the next beat.
  std::optional<BarBeat> band; ///< The band's beat that it fell on.
  std::array<float, layout::kShape.width> memory{};

  // What the network made of it.
  float pulseOdds = 0; ///< The log-odds that this is the drummer's pulse.
  ByBarBeat placeLikelihoods;
  Eigen::Array<float, kJumpCount, 1> jumpOdds;
  Eigen::Array<float, 2, kComparedBeats> likeness; ///< To each earlier beat.
  Eigen::Array<float, kComparedBeats, 1> recallOdds; ///< The log-odds of being at the same place as each.
  float trust = 0; ///< Its own share of those, when a later beat recalls it.
  float recallSay = 0;
  float ownSay = 0;

  // What it expects of the next beat.
  ByManner manners; ///< Their chances.
  BeatTrace::Cells grooveRates;
  Eigen::Array<float, kPlacesPerBeat + 1, 1> grooveTotals; ///< The hits expected before each step.

  mutable std::shared_ptr<const HeardBeat> before; ///< Cut once nothing looks back so far.
  mutable std::weak_ptr<const HeardBeat> latestAfter; ///< Saves hearing the same next beat twice.
  mutable std::shared_ptr<const Decoded> decoded; ///< The place model's own, once it has been here.
};

/// Runs the network, which gives every likelihood that is learned: of the next beat's drums, of this beat's
/// place, and of the pulse.
class Ear {
public:
  explicit Ear(const DrummerModel& model);

  /// The empty beat from which a reading starts. `like` gives its period, origin and told metre.
  std::shared_ptr<const HeardBeat> start(const PlayedBeat& like, const std::optional<BarBeat>& told) const;
  std::shared_ptr<const HeardBeat> hear(const std::shared_ptr<const HeardBeat>& before,
                                        const PlayedBeat& beat, const std::optional<BarBeat>& band) const;

  /// The hits to expect in a cell of the beat after `last`.
  ByManner rates(const HeardBeat& last, int cell) const {
    ByManner rates = fixedRates_.col(cell);
    rates[0] = last.grooveRates[cell];
    return rates;
  }

  /// The same for all voices, on the steps from `first` up to but not including `end`.
  ByManner expected(const HeardBeat& last, int first, int end) const {
    ByManner hits = fixedTotals_.col(end) - fixedTotals_.col(first);
    hits[0] = last.grooveTotals[end] - last.grooveTotals[first];
    return hits;
  }

private:
  void listen(HeardBeat& beat) const;

  std::vector<float> weights_;
  bool echoes_;
  Eigen::Array<float, layout::kManners, kCellCount> fixedRates_;
  Eigen::Array<float, layout::kManners, kPlacesPerBeat + 1> fixedTotals_;
};

} // namespace sideman::follow
