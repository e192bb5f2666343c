#pragma once

#include "follow/beat_memory.hpp"

namespace sideman::follow {

/// What follows from giving the newest beat one number.
struct Numbering {
  /// The chance of each number, in columns, for each earlier beat.
  Eigen::Array<float, BeatMemory::kLength, kKeptBeats> earlier = decltype(earlier)::Zero();
  /// 1 just after a slip, and fading over a few beats and over a few bars.
  Eigen::Array2f slip = Eigen::Array2f::Zero();
};
using Numberings = std::array<Numbering, kKeptBeats>;

/// The keeper's inputs. There is a column for each number that the newest beat may have.
using BarCues = Eigen::Matrix<float, KeeperWeights::kCues, kKeptBeats>;

BarCues barCues(const BeatMemory& memory, const Numberings& numberings);

} // namespace sideman::follow
