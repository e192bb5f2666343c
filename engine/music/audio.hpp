#pragma once

#include "music/units.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace sideman {

/// Sound in memory. Every channel has the same length.
struct Audio {
  int rate = 48000; ///< Frames a second.
  std::vector<std::vector<float>> channels;

  std::size_t frames() const { return channels.empty() ? 0 : channels.front().size(); }
  Seconds duration() const { return Seconds{static_cast<double>(frames()) / rate}; }
};

/// Two borrowed buffers of equal length.
struct StereoBlock {
  std::span<float> left;
  std::span<float> right;

  std::size_t frames() const { return left.size(); }
  StereoBlock part(std::size_t first, std::size_t count) const {
    return {left.subspan(first, count), right.subspan(first, count)};
  }
};

} // namespace sideman
