#pragma once

#include "follow/path_model.hpp"

#include <memory>
#include <vector>

namespace sideman::follow {

/// The surviving paths, and the online Viterbi step that extends, merges and prunes them.
/// It makes all its paths at the start and recycles them, which bounds both memory and time.
class Trellis {
public:
  using Paths = std::vector<std::unique_ptr<Path>>;

  explicit Trellis(const PathModel& model);

  /// After a step: heaviest first, with weights that sum to 1.
  const Paths& paths() const { return paths_; }
  bool empty() const { return paths_.empty(); }
  void clear();
  void swap(Trellis& other) noexcept {
    paths_.swap(other.paths_);
    spare_.swap(other.spare_);
  }

  Path& add(int beats, const Pulse& pulse, double logWeight);
  Path& addCopy(const Path& source, double cost);

  /// Extends every path by a hit.
  void extend(const Onset& onset);

  /// Merges paths that have come to agree and keeps at most `most`. Returns the logarithm of their total
  /// weight, which is then scaled to 1.
  double settle(std::size_t most);

private:
  Path& recycled();
  void fork(Path& path, const Onset& onset, const PathModel::Reach& reach);

  /// Whether `path` adds nothing to the heavier survivors at its place. If it is the same as one, that one
  /// gains its weight.
  bool mergedAway(const Path& path, Path* neighbours) const;

  const PathModel& model_;
  Paths paths_;
  Paths spare_;
  std::array<Path*, std::size_t{kMostBeatsPerBar + 1} * kMostPlacesPerBar>
      survivorsByPlace_{}; ///< Chains, by `Path::next`.
};

} // namespace sideman::follow
