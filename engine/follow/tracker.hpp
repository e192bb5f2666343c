#pragma once

#include "follow/follow_settings.hpp"
#include "music/estimate.hpp"
#include "music/hit.hpp"

#include <optional>

namespace sideman::follow {

/// Where a tracker puts the drummer after a hit.
struct Belief {
  Lock lock = Lock::Listening;
  Timeline timeline; ///< Every multiple of the bar is a downbeat. The band stays out before beat 0.
  Metre metre;
  Beats place; ///< What the hit was aimed at.
  float confidence = 0; ///< The chance that beat and bar are right.
  double logLikelihood = 0; ///< Of the hit, as predicted before it came.
  int pattern = kNoPattern;
  int patternBarOffset = 0; ///< As in Estimate, but not yet wrapped to the pattern's length.
  std::array<PatternShare, 4> ranking{};
  bool unbacked = false; ///< Since Tracker::doubt, the hits have fitted no pulse better than none.
  std::optional<Seconds> locksAt; ///< If no hit has come by then.
};

/// The part of the follower that differs between the published model and the extended one.
class Tracker {
public:
  virtual ~Tracker() = default;

  /// `band` is where the band is, if it is playing and that should count.
  virtual Belief hear(const Hit& hit, const std::optional<Timeline>& band) = 0;

  /// The drummer says where they are. Every other account is dropped.
  virtual void impose(const Timeline& timeline, const Metre& metre, Seconds now) = 0;

  /// The song may be over, so the next hits must show that they belong to it. If `bandStopped`, the band
  /// waits until they have.
  virtual void doubt(bool bandStopped) = 0;

  /// The next hit starts a new song.
  virtual void reset() = 0;

  virtual void configure(const FollowSettings& settings) = 0;
  virtual void setLibrary(const PatternLibrary& library) = 0;
};

/// The metre that a hint names, if any.
constexpr std::optional<Metre> metreOf(MetreHint hint) {
  constexpr std::array<Metre, 6> kMetres{{{4, 4}, {3, 4}, {6, 8}, {12, 8}, {5, 4}, {7, 8}}};
  return hint == MetreHint::Any ? std::nullopt : std::optional{kMetres[static_cast<std::size_t>(hint) - 1]};
}

} // namespace sideman::follow
