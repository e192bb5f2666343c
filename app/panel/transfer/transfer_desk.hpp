#pragma once

#include "panel/job.hpp"
#include "panel/view.hpp"
#include "transfer/input.hpp"
#include "transfer/plan.hpp"

namespace sideman {

/// The two songs of the Transfer tab, their plan, and the work that runs on them. [panel thread]
class TransferDesk {
public:
  enum Side : std::uint8_t { Base, Source };

  struct Song {
    std::filesystem::path file;
    std::shared_ptr<const transfer::Input> input; ///< Null until it has been read.
    Job<std::pair<transfer::Input, Warnings>> reading;
  };

  void open(Panel& panel, Side side, const std::filesystem::path& file);
  void setMethod(Panel& panel, transfer::Method method);
  void setPair(int baseCluster, int sourceCluster);

  /// Plays the base from a bar, with its own drums or with the new ones.
  void play(Panel& panel, bool after, int bar);
  void stop(Panel& panel);
  void save(Panel& panel, const std::filesystem::path& file);

  /// Collects finished work. Throws what it threw.
  void update(Panel& panel);

  Song& song(Side side) { return songs_[side]; }
  transfer::Method method() const { return method_; }
  const transfer::Plan* plan() const { return plan_ ? &*plan_ : nullptr; }
  const std::string& problem() const { return problem_; } ///< Why two songs have no plan.
  const std::vector<int>& result() const {
    return result_;
  } ///< The source's cluster in each bar of the base.
  Job<std::function<void(Panel&)>>& work() { return work_; }

  /// In bars of the base, while it plays.
  std::optional<double> playhead(const Panel& panel) const;

private:
  void replan();
  void recast();

  std::array<Song, 2> songs_;
  transfer::Method method_ = transfer::Method::Roles;
  std::optional<transfer::Plan> plan_;
  std::string problem_;
  std::vector<int> result_;
  std::array<std::shared_ptr<const Audio>, 2> sounds_; ///< Before and after, once rendered.
  int edition_ = 0; ///< Goes up when the sounds go out of date.
  std::optional<Seconds> origin_; ///< When the song's time 0 was, or would have been, heard.
  Job<std::function<void(Panel&)>> work_; ///< Yields what to do once it is done.
};

} // namespace sideman
