#pragma once

#include "coach/practice_plan.hpp"
#include "coach/practice_result.hpp"
#include "music/estimate.hpp"

namespace sideman {

/// One run through a plan: tells the band what to do, and judges each hit as it comes.
class Practice {
public:
  /// When the band leads, it plays this many bars before the first that counts.
  static constexpr int kLeadInBars = 2;

  enum class Stage : std::uint8_t { Waiting, LeadIn, Playing, Finished };

  struct Orders {
    std::optional<Timeline> timeline; ///< Where the band is to play. Nothing: it follows the drummer.
    bool muted = false;
  };

  /// Throws Error if the plan is empty, names a pattern that `library` lacks, or mixes metres.
  Practice(PracticePlan plan, const PatternLibrary& library, Seconds now);

  /// `estimate` is the follower's, after this hit. The hit is judged against the beat as it stood before.
  void hear(const Hit& hit, const Estimate& estimate);

  /// Lets time pass: notes that are overdue are missed.
  Orders tick(Seconds now);

  /// Ends it early. Only whole bars count.
  void stop();

  const PracticePlan& plan() const { return plan_; }
  Metre metre() const { return metre_; }
  Stage stage() const { return stage_; }
  Beats position() const { return position_; } ///< From the first bar that counts, at the last tick.
  const std::vector<JudgedBar>& bars() const { return bars_; }
  PracticeResult result() const { return summarise(bars_, metre_); }

private:
  void writeBars(const PatternLibrary& library);
  void planTempo(Seconds start);
  Timeline ledTimeline(Seconds now) const;
  void follow(const Hit& hit, const Estimate& estimate);
  void judge(const Hit& hit, const Timeline& grid);
  Beats startOf(std::size_t bar) const { return metre_.bar() * static_cast<double>(bar); }

  PracticePlan plan_;
  Metre metre_;
  int firstPattern_ = kNoPattern;
  int firstPatternBars_ = 1;
  std::vector<JudgedBar> bars_;
  std::vector<Timeline> ledBeats_; ///< One for each beat from the start of the lead-in, if the band leads.
  std::optional<Timeline> followed_; ///< Beat 0 starts the first bar that counts.
  Stage stage_ = Stage::Waiting;
  Beats position_;
  std::size_t firstOpenBar_ = 0; ///< No note before this bar is still due.
};

} // namespace sideman
