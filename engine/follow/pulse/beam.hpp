#pragma once

#include "follow/pulse/noodling.hpp"
#include "follow/pulse/song_tempo.hpp"
#include "follow/pulse/transitions.hpp"

namespace sideman::follow {

/// The best of many paths always fits chance hits a little. At this weight, a pulse is as likely as none.
inline constexpr double kChanceWeight = 4.5;

/// The one owner of the pulse: a beam of paths, and the online Viterbi step that extends, merges and prunes
/// them.
///
/// Weights fade. A finer grid always predicts a little more sharply, so evidence that piled up for ever would
/// in the end overrule any count.
class Beam {
public:
  Beam(const DrummerModel& model, const FollowSettings& settings);

  void configure(const FollowSettings& settings);

  /// Returns the log-likelihood of the hit, as predicted before it came. `click` is as in Onset.
  double hear(const Hit& hit, bool click, const std::optional<BandPosition>& band);

  /// The last hit ended a count. `takeBackCount` undoes that, if the next hit shows that it was no click.
  void takeCount(const CountOff& count, bool inSong);
  void takeBackCount();

  /// Drops every other account.
  void impose(const Timeline& timeline, int beatsPerBar, Seconds now);

  /// The song may be over. The paths must earn their weight again from the next hit on.
  void doubt() { doubted_ = true; }

  /// Nobody is playing along with the leader, so nothing is lost by changing it.
  void unsettle(Seconds now) { unsettledAt_ = now; }
  void clear();

  bool empty() const { return paths_.empty(); }
  const Path& leader() const { return paths_.front(); }

  /// What the paths that agree with the leader believe together.
  struct Consensus {
    Timeline timeline; ///< In the leader's beats.
    double share = 0; ///< Of all the paths' belief.
  };
  Consensus consensus(Seconds now) const;

private:
  Onset onsetOf(const Hit& hit, bool click);
  double wait(Seconds time, Seconds silence);
  void search(Seconds time, Seconds silence);
  void extend(const Onset& onset);
  void weighAgainstBand(Seconds time, Seconds silence);
  double loyalty() const;
  std::vector<Path*> ranked();
  void settle();

  PathModel model_;
  FollowerParts parts_;
  FollowSettings settings_;
  VoiceSorter voices_;
  Noodling noodling_;
  SongTempo songTempo_;
  std::vector<Path> paths_; ///< The leader first.
  std::vector<Path> survivors_;
  std::array<Seconds, kDrumCount> lastOnDrum_{};
  Seconds lastHit_;
  Seconds lastFreshStart_;
  int lines_ = 0;
  bool doubted_ = false;
  Seconds unsettledAt_;
  double loyalty_ = 0; ///< As of the last hit. The other lines have it in their prices.
};

} // namespace sideman::follow
