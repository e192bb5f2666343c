#include "follow/consensus.hpp"

namespace sideman::follow {
namespace {

constexpr std::size_t kMostVoters = 64;
constexpr std::size_t kMostContenders = 10;
constexpr double kSameTempo = 0.07;
constexpr double kSameBeat = 0.14; ///< Beats.

struct Voter {
  double beat = 0; ///< Its position now.
  double period = 0;
  int beats = 0;
  double weight = 0;

  bool sharesBeat(const Voter& other) const {
    const double apart = beat - other.beat;
    return std::abs(period - other.period) < kSameTempo * period &&
           std::abs(apart - std::floor(apart + 0.5)) < kSameBeat;
  }
  bool sharesBar(const Voter& other) const {
    return beats == other.beats && sharesBeat(other) &&
           static_cast<int>(std::floor(beat - other.beat + 0.5)) % beats == 0;
  }
};

} // namespace

Consensus findConsensus(const Trellis& trellis, double time, const std::optional<Incumbent>& incumbent,
                        const Tuning& tuning) {
  std::array<Voter, kMostVoters> all;
  const std::span<Voter> voters{all.data(), std::min(trellis.paths().size(), kMostVoters)};
  double total = 0;
  for (std::size_t index = 0; index < voters.size(); ++index) {
    const Path& path = *trellis.paths()[index];
    voters[index] = {path.pulse.placeAt(time) / kPlacesPerBeat, path.pulse.period, path.beats,
                     std::exp(tuning.evidencePower * path.logWeight)};
    total += voters[index].weight;
  }

  Consensus consensus;
  std::size_t chosen = 0;
  double bestMerit = -1;
  for (std::size_t index = 0; index < std::min(voters.size(), kMostContenders); ++index) {
    const Voter& contender = voters[index];
    double onBeat = 0;
    double onBar = 0;
    for (const Voter& voter : voters) {
      onBeat += contender.sharesBeat(voter) ? voter.weight : 0;
      onBar += contender.sharesBar(voter) ? voter.weight : 0;
    }
    // The small last term prefers the heaviest of the paths that agree.
    double merit = onBeat + onBar + contender.weight;
    if (incumbent && contender.sharesBar({incumbent->timeline.beatAt(Seconds{time}).value,
                                          incumbent->timeline.tempo.period().value, incumbent->beats})) {
      merit *= tuning.loyalty;
    }
    if (merit > bestMerit) {
      bestMerit = merit;
      chosen = index;
      consensus.beatChance = onBeat / total;
      consensus.barChance = onBar / total;
    }
  }

  const Voter& leader = voters[chosen];
  double weight = 0;
  double ahead = 0;
  double period = 0;
  for (std::size_t index = 0; index < voters.size(); ++index) {
    if (leader.sharesBar(voters[index])) {
      const double share = std::exp(trellis.paths()[index]->logWeight);
      weight += share;
      const double swayed = tuning.swayPlayed * trellis.paths()[index]->pulse.sway / voters[index].period;
      ahead += share * (std::remainder(voters[index].beat - leader.beat, 1) - swayed);
      period += share * voters[index].period;
    }
  }
  consensus.leader = trellis.paths()[chosen].get();
  consensus.timeline = {Tempo::withPeriod(Seconds{period / weight}), Beats{leader.beat + ahead / weight},
                        Seconds{time}};
  return consensus;
}

} // namespace sideman::follow
