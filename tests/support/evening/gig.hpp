#pragma once

#include "support/bare_jam.hpp"
#include "support/evening/performance.hpp"

namespace sideman::test {

/// A stretch of an evening. Only the beats that the band could know are in `beats`.
struct Gig : Scene {
  std::vector<std::pair<Seconds, Seconds>> quiet; ///< Spans in which the band should not play.
};

struct GigScore {
  /// A dot for each beat played within 100 ms and with the right number. The others have the wrong number
  /// (n), phase (p) or tempo (t), or were not played (-).
  std::string marks;
  double right = 1; ///< The share of dots.
  bool clean = true; ///< No four wrong beats in a row, and no five in eight.
  bool tactful = true; ///< No beat in a quiet span.
};
GigScore scoreGig(const Gig& gig, BareJam jam);

/// docs/reference/follower.md describes them.
inline constexpr std::array<std::string_view, 20> kGigNames{
    "long-takes", "songs",     "odd-bars", "count-offs", "rough-counts", "fill-ins", "stumbles",
    "sets",       "cold-sets", "recounts", "endings",    "sound-checks", "swing",    "jazz-waltz",
    "4/4",        "3/4",       "6/8",      "12/8",       "5/4",          "7/8"};

/// Builds a gig on `groove`, which is in 4/4. Throws std::invalid_argument if no gig has that name.
Gig makeGig(std::string_view name, const Material& material, const Groove& groove, Dice& dice);

} // namespace sideman::test
