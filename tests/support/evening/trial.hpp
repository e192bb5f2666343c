#pragma once

#include "follow/drummer_model.hpp"
#include "support/bare_jam.hpp"
#include "support/groove_corpus.hpp"
#include "support/scene.hpp"

namespace sideman::test {

/// What the follower's benchmarks are asked to try, from their command line.
struct Trial {
  static constexpr const char* kUsage =
      "GROOVE_FOLDER [--split validation|train|held-out] [--model FILE] [--scenes A,B]\n"
      "         [--seed 1] [--metres other] [--worst N] [--every N] [--trace NAME] [--set NAME=VALUE]...\n"
      "  --split  held-out is the two drummers that `fit_drummers --hold-out` leaves out\n"
      "  --set    takes sigma2, alpha, paper, sync, a metre such as 7/8, or a field of FollowerParts with 0 "
      "or 1\n";

  /// Throws std::invalid_argument at a word that it does not know.
  Trial(const std::vector<std::string>& words, std::string usualScenes);

  BareJam newJam() const;

  std::vector<GrooveTake> takes;
  std::vector<std::string> scenes;
  std::shared_ptr<DrummerModel> model;
  FollowSettings settings;
  std::string trace;
  bool commonTime = true;
  unsigned seed = 1;
  std::size_t worst = 0;
  std::size_t every = 1;
};

/// A row for each hit: where it truly was, and what the follower made of it.
void printTrace(BareJam jam, const Scene& scene);

} // namespace sideman::test
