#pragma once

#include "follow/stroke_odds.hpp"
#include "music/estimate.hpp"

#include <deque>
#include <vector>

namespace sideman {

/// Names the groove that is being played, and tells fills from it, given where each hit fell.
///
/// A hidden Markov model over the library's grooves takes one step for each beat. Evidence counts for more
/// while the named groove is being played as written, so an exact player's smallest change is named within a
/// bar, and a free player's variations do not make the name flicker. docs/rehearsal-methods.md has the
/// method.
class PatternNamer {
public:
  explicit PatternNamer(const PatternLibrary& library);

  /// Reads `timeline`, `metre` and `lastHitPlace`, which may have jumped since the last hit. Writes
  /// `ranking`, `patternBarOffset`, and the `pattern`, `inFill` and `fillsLanded` of `feel`.
  void hear(const Hit& hit, Estimate& estimate);

  /// Forgets what was played. The count of landed fills stays.
  void reset();

private:
  struct Template {
    Metre metre;
    int bars = 1;
    bool fill = false;
    std::optional<Tempo> usualTempo;
    naming::StrokeOdds odds;
  };

  /// A groove, and which of its beats falls on beat 0 of the timeline.
  struct Candidate {
    int pattern = kNoPattern;
    long shift = 0;
    double prior = 0;
    double weight = 0;
    double beatScore = 0; ///< The log-likelihood of the beat that is being closed.
  };

  struct Heard {
    Seconds time;
    naming::Sound sound = naming::Sound::Kick;
    long place = 0; ///< On the timeline.
  };

  void startOver(const Estimate& estimate);
  void advance(const Heard& heard);
  void closeBeat();
  double scoreBeat(const naming::StrokeOdds& odds, long shift) const;
  double scoreBeatAsFill() const;
  double scoreBeatAsHabit() const;
  void weighCandidates(double fillScore, double unchangedScore);
  void chooseName();
  void updateExactness();
  void updateHabit();
  int strokesOfAFill() const;
  std::vector<double> sharesByPattern() const;
  void report(Estimate& estimate) const;

  std::vector<Template> templates_;
  naming::StrokeOdds anyFill_ = naming::oddsOfAnyFill();
  naming::GhostGate ghosts_;

  Metre metre_;
  Tempo tempo_;
  std::vector<Candidate> candidates_;
  std::deque<Heard> recent_; ///< Heard again when the timeline jumps.
  std::vector<Heard> beatHits_;
  long beat_ = 0; ///< The beat that `beatHits_` is gathering.
  int beatsClosed_ = 0;
  std::vector<naming::PerSound> habit_; ///< By place: how often each sound came there in recent bars.

  int named_ = kNoPattern;
  long shift_ = 0;
  double exactness_ = 0; ///< How closely the named groove has lately been played as written, 0 to 1.
  bool inFill_ = false;
  std::optional<long> lastFillBeat_; ///< Of a fill that has not landed.
  int fillsLanded_ = 0;
  std::array<PatternShare, 4> ranking_{};
};

} // namespace sideman
