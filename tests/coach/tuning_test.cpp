#include "coach/player_fit.hpp"
#include "files/drummer/player_file.hpp"
#include "support/places.hpp"
#include "support/rehearsal.hpp"

#include <doctest/doctest.h>

#include <algorithm>

using namespace sideman;

namespace {

struct TuningTrial {
  PlayerFit fit;
  test::Following byDefault;
  test::Following tuned;
};

/// Tunes on one take, and follows others. A sloppy player has a wreck now and then, so it takes many to tell.
TuningTrial tryTuning(test::Player (*player)(unsigned), unsigned others) {
  constexpr unsigned kTunedOn = 10;
  const std::vector<std::vector<Hit>> takes{test::simulate(test::songScript(2), player(kTunedOn)).hits};
  TuningTrial trial{fitPlayer(takes, test::shippedSetup())};
  for (unsigned seed = 1; seed <= others; ++seed) {
    const test::Scene scene = test::simulate(test::songScript(2), player(seed < kTunedOn ? seed : seed + 1));
    const auto add = [&](test::Following& sum, const FollowSettings& settings) {
      const test::Following one = test::followingOf(scene, settings);
      sum = {sum.beat + one.beat / others, sum.error + one.error / others};
    };
    add(trial.byDefault, {});
    add(trial.tuned, {.sigma2 = trial.fit.sigma2, .alpha = trial.fit.alpha});
  }
  return trial;
}

} // namespace

TEST_CASE("tuned values follow at least as well as the defaults, and better for a sloppy player") {
  const TuningTrial steady = tryTuning(test::steadyPlayer, 3);
  const TuningTrial sloppy = tryTuning(test::sloppyPlayer, 30);
  const TuningTrial pushing = tryTuning(test::pushingPlayer, 3);
  for (const TuningTrial& trial : {steady, sloppy, pushing}) {
    CHECK(trial.tuned.beat >= trial.byDefault.beat);
    CHECK(trial.tuned.error.value <= trial.byDefault.error.value);
  }
  CHECK(sloppy.tuned.error.value < 0.95 * sloppy.byDefault.error.value);
  CHECK(sloppy.fit.sigma2 > FollowSettings::kDefaultSigma2);
  CHECK(steady.fit.sigma2 < FollowSettings::kDefaultSigma2);
  CHECK(pushing.fit.alpha > sloppy.fit.alpha);
}

TEST_CASE("tuning reports its progress, and can be cancelled") {
  const std::vector<std::vector<Hit>> takes{test::simulate({{test::backbeat(), 2}}).hits};
  std::vector<double> shares;
  const auto cancelAtTheThird = [&](double share) {
    shares.push_back(share);
    if (shares.size() == 3) {
      throw Cancelled();
    }
  };
  CHECK_THROWS_AS(fitPlayer(takes, test::shippedSetup(), cancelAtTheThird), Cancelled);
  CHECK(std::ranges::is_sorted(shares));
  CHECK_THROWS_WITH(fitPlayer({}, test::shippedSetup()), "there is no take to tune to");
}

TEST_CASE("a player profile is saved under its name, and stays in its folder") {
  const test::ScratchFolder folder;
  savePlayer(folder.path(), {"Zoë", 0.01, 0.4});
  savePlayer(folder.path(), {"Zoë", 0.08, 0.05});
  CHECK(savePlayer(folder.path(), {"../up"}).parent_path() == folder.path());
  CHECK_THROWS_AS(savePlayer(folder.path(), {" "}), Error);
  folder.write("bad.yaml", "follow: {sigma2: lots}");
  Warnings warnings;
  const std::vector<PlayerProfile> players = loadPlayers(folder.path(), warnings);
  CHECK(warnings.size() == 1);
  CHECK(players.size() == 2);
  CHECK(std::ranges::count(players, PlayerProfile{"Zoë", 0.08, 0.05}) == 1);
}
