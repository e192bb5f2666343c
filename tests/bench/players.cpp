// The follower with simulated drummers: the paper's experiment, band-sync, and the drift of a listening pair.

#include "support/following.hpp"

#include <fmt/core.h>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr unsigned kSeeds = 10;

void paperExperiment() {
  const std::array<Player, 4> players{{{120_bpm, 6_ms, 0.003, 0, 0.01, 0.005, 0, 0},
                                       {120_bpm, 12_ms, 0.005, 0.002, 0.03, 0.01, 0, 0},
                                       {120_bpm, 18_ms, 0.008, 0.006, 0.05, 0.03, 0, 0},
                                       {120_bpm, 30_ms, 0.015, 0, 0.1, 0.05, 0, 0}}};
  std::vector<FollowSettings> rows;
  for (const auto& [sigma2, alpha] :
       {std::pair{0.1, 0.02}, {0.3, 0.02}, {0.5, 0.02}, {0.1, 0.2}, {0.1, 0.5}}) {
    rows.push_back({.model = FollowModel::Paper, .sigma2 = sigma2, .alpha = alpha});
  }
  for (std::size_t row = 0; row < 5; ++row) {
    rows.push_back({.sigma2 = rows[row].sigma2, .alpha = rows[row].alpha});
  }
  rows.emplace_back();
  fmt::print("| Model | σ² | α | Expert | Steady | Pushing | Beginner |\n|---|---|---|---|---|---|---|\n");
  for (const FollowSettings& settings : rows) {
    fmt::print("| {} | {} | {} |", settings.model == FollowModel::Paper ? "paper" : "extended",
               settings.sigma2, settings.alpha);
    for (Player player : players) {
      Agreement mean;
      for (player.seed = 1; player.seed <= kSeeds; ++player.seed) {
        const Agreement agreement = repeatPaperExperiment(player, settings);
        mean = {mean.place + agreement.place / kSeeds, mean.pattern + agreement.pattern / kSeeds};
      }
      fmt::print(" {:.0f} / {:.0f} |", 100 * mean.place, 100 * mean.pattern);
    }
    fmt::print("\n");
  }
}

std::vector<Pattern> commonTimeGrooves() {
  std::vector<Pattern> grooves = shippedPatterns();
  std::erase_if(grooves, [](const Pattern& pattern) { return pattern.fill || pattern.metre != Metre{}; });
  return grooves;
}

void bandSync(FollowSettings settings) {
  int rejoins = 0;
  int right = 0;
  unsigned seed = 0;
  for (const Pattern& pattern : commonTimeGrooves()) {
    const Listener listener{.tempo = pattern.usualTempo.value_or(110_bpm),
                            .jitter = 15_ms,
                            .beats = 200,
                            .playedBeats = 18,
                            .seed = ++seed};
    const Duet duet = playDuet(pattern, listener, settings);
    for (const Seconds rejoin : duet.rejoins) {
      if (rejoin + listener.tempo.duration(10_beats) < duet.drummer.back().time) {
        ++rejoins;
        right += beatsUntilRight({.beats = duet.drummer}, duet.band, rejoin - 100_ms) == 0 ? 1 : 0;
      }
    }
  }
  fmt::print("{} model, band-sync {}: eight right beats after {:.1f} % of {} rejoins\n",
             settings.model == FollowModel::Paper ? "paper" : "extended", settings.bandSync ? "on" : "off",
             100.0 * right / rejoins, rejoins);
}

void pairDrift(Seconds latency) {
  double worst = 0;
  double sum = 0;
  unsigned seed = 0;
  const std::vector<Pattern> grooves = commonTimeGrooves();
  for (const Pattern& pattern : grooves) {
    const Tempo tempo = pattern.usualTempo.value_or(110_bpm);
    const Duet duet = playDuet(pattern, {.tempo = tempo,
                                         .latency = latency,
                                         .beats = static_cast<int>(tempo.beatsIn(300_s).value),
                                         .seed = ++seed});
    const double change =
        100 * (tempo.duration(32_beats) / (duet.band.back().time - (duet.band.end() - 33)->time) - 1);
    worst = std::abs(change) > std::abs(worst) ? change : worst;
    sum += change;
  }
  fmt::print("{:.0f} ms of latency: after five minutes the tempo has moved by {:+.2f} % on average, {:+.2f} "
             "% at worst\n",
             latency.value * 1000, sum / static_cast<double>(grooves.size()), worst);
}

} // namespace

int main(int count, char** words) {
  const auto wanted = [&](std::string_view part) { return count < 2 || words[1] == part; };
  try {
    if (wanted("paper")) {
      paperExperiment();
    }
    for (const bool sync : {true, false}) {
      if (wanted("sync")) {
        bandSync({.bandSync = sync});
        bandSync({.model = FollowModel::Paper, .sigma2 = 0.1, .alpha = 0.02, .bandSync = sync});
      }
    }
    for (const Seconds latency : {5_ms, 20_ms, 40_ms}) {
      if (wanted("drift")) {
        pairDrift(latency);
      }
    }
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_players: {}\n", error.what());
    return 1;
  }
}
