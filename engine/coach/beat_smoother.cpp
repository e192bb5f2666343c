#include "coach/beat_smoother.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sideman {
namespace {

/// The variance of a hit's timing over that of the change in the beat's length from one beat to the next.
constexpr double kTempoStiffness = 60;
constexpr double kStrayMiss = 0.04; ///< Seconds: a sighting this far off counts half.
constexpr int kReweighings = 3;

/// A symmetric system whose row i holds columns i, i + 1 and i + 2.
struct BandedSystem {
  std::vector<std::array<double, 3>> rows;
  std::vector<double> right;

  /// Adds the normal equations of `weight * (factors . x[first...] - target)^2`.
  template <std::size_t N>
  void add(std::size_t first, const std::array<double, N>& factors, double target, double weight) {
    for (std::size_t row = 0; row < N; ++row) {
      right[first + row] += weight * factors[row] * target;
      for (std::size_t column = row; column < N; ++column) {
        rows[first + row][column - row] += weight * factors[row] * factors[column];
      }
    }
  }

  std::vector<double> solve() && {
    const std::size_t size = rows.size();
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
      for (std::size_t below = 1; below < 3 && pivot + below < size; ++below) {
        const double factor = rows[pivot][below] / rows[pivot][0];
        right[pivot + below] -= factor * right[pivot];
        for (std::size_t column = below; column < 3; ++column) {
          rows[pivot + below][column - below] -= factor * rows[pivot][column];
        }
      }
    }
    for (std::size_t row = size; row-- > 0;) {
      for (std::size_t column = 1; column < 3 && row + column < size; ++column) {
        right[row] -= rows[row][column] * right[row + column];
      }
      right[row] /= rows[row][0];
    }
    return std::move(right);
  }
};

} // namespace

std::vector<Seconds> smoothBeats(std::span<const Sighting> sightings, int beats) {
  const auto count = static_cast<std::size_t>(beats) + 1;
  const Seconds origin = sightings.front().time;
  std::vector<double> times;
  for (int round = 0; round < kReweighings; ++round) {
    BandedSystem system{std::vector<std::array<double, 3>>(count), std::vector<double>(count)};
    for (std::size_t beat = 0; beat + 2 < count; ++beat) {
      system.add(beat, std::array{1.0, -2.0, 1.0}, 0, kTempoStiffness);
    }
    for (const Sighting& sighting : sightings) {
      const auto beat = static_cast<std::size_t>(std::clamp(sighting.at.value, 0.0, beats - 1.0));
      const double part = sighting.at.value - static_cast<double>(beat);
      const double time = (sighting.time - origin).value;
      const double miss =
          times.empty() ? 0 : (time - std::lerp(times[beat], times[beat + 1], part)) / kStrayMiss;
      system.add(beat, std::array{1 - part, part}, time, 1 / (1 + miss * miss));
    }
    times = std::move(system).solve();
  }
  std::vector<Seconds> result(count);
  std::ranges::transform(times, result.begin(), [&](double time) { return origin + Seconds{time}; });
  return result;
}

} // namespace sideman
