#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sideman::transfer {

/// The paper's method knows no roles: its clusters are all plain patterns.
enum class Role : std::uint8_t { Pattern, Groove, Fill };
std::string_view roleName(Role role);

/// Bars that play the same thing.
struct Cluster {
  std::string name; ///< A, B and so on; fills are f1, f2 and so on.
  Role role = Role::Pattern;
  int period = 1; ///< 2 for a groove whose two bars alternate.
  int typicalBar = 0; ///< The nearest to the middle of the cluster.
  double energy = 0; ///< Of a groove, the log of how much is played; of a fill, the log of its size.
};

inline constexpr int kDrumless = -1;

struct FormBar {
  int cluster = kDrumless;
  int groove = kDrumless; ///< The cluster of the groove that it plays, or that it decorates if it is a fill.
  int phase = 0; ///< 0 or 1: which of a two-bar groove's bars it is, or would be.
  double oddness = 0; ///< In strokes, how far it is from its groove.
  double fillSize = 0; ///< In strokes, what the hands add to the groove.
  std::vector<bool> breaks; ///< For each beat, whether the drummer has dropped out of the groove there.
};

/// Which pattern each bar of a song plays.
struct Form {
  std::vector<Cluster> clusters;
  std::vector<FormBar> bars;

  std::vector<int> barsOf(int cluster) const;
  std::optional<int> clusterNamed(std::string_view name) const;

  /// How often each cluster, by row, is followed in the next bar by each other.
  std::vector<std::vector<double>> transitionCounts() const;

  /// Such as "B: two-bar groove, 24 bars".
  std::string describe(int cluster) const;

  /// Such as "-x2 Ax7 f1 Bx8", where - is drumless.
  std::string text() const;
};

/// For each cluster of the base, the cluster of the source that replaces it.
using Mapping = std::vector<int>;

/// One term of the Jensen-Shannon divergence between two distributions, in nats. It is never negative.
double jensenShannonTerm(double p, double q);

} // namespace sideman::transfer
