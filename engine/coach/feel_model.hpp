#pragma once

#include "music/metre.hpp"

#include <cstdint>
#include <optional>
#include <string_view>

namespace sideman {

enum class GrooveFeel : std::uint8_t { Tight, Loose };

std::string_view nameOf(GrooveFeel feel);

/// The normal distribution of one drum's offsets. As in the paper, an offset is grid minus hit: late is
/// negative.
struct OffsetDistribution {
  Seconds mean;
  Seconds deviation;

  double logDensity(Seconds offset) const;
};

/// The bivariate normal of Kawada, Hori and Nakamura, whose covariance is zero.
struct FeelModel {
  OffsetDistribution snare;
  OffsetDistribution kick;

  /// The paper's figures are shares of a sixteenth note, so they scale with `sixteenth`.
  static FeelModel of(GrooveFeel feel, Seconds sixteenth);

  /// A missing offset is integrated out.
  double logDensity(std::optional<Seconds> snareOffset, std::optional<Seconds> kickOffset) const;
};

Seconds sixteenthNote(Tempo tempo, Metre metre);

} // namespace sideman
