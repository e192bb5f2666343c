#include "transfer/role_mapping.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace sideman::transfer {
namespace {

constexpr double kEnergyWeight = 0.3; ///< Nats for each squared log ratio of energy, over the whole song.
constexpr double kLostContrastWeight = 0.3; ///< Nats for merging two grooves, times the smaller one's share.
constexpr int kSearchRounds = 2;

/// What the mapping looks at in one song.
struct Outline {
  std::vector<std::vector<double>> transitions; ///< Summing to 1 over the whole table.
  std::vector<double> shares; ///< Of the bars with drums.
  std::vector<double> energies; ///< Against the mean of the clusters with the same role.
  std::vector<int> grooves;
  std::vector<int> fills;

  explicit Outline(const Form& form) : transitions(form.transitionCounts()), energies(form.clusters.size()) {
    double total = 0;
    for (const std::vector<double>& row : transitions) {
      total += std::accumulate(row.begin(), row.end(), 0.0);
    }
    const auto played = static_cast<double>(form.bars.size() - form.barsOf(kDrumless).size());
    for (int cluster = 0; cluster < std::ssize(form.clusters); ++cluster) {
      for (double& count : transitions[cluster]) {
        count /= std::max(total, 1.0);
      }
      shares.push_back(static_cast<double>(form.barsOf(cluster).size()) / played);
      (form.clusters[cluster].role == Role::Fill ? fills : grooves).push_back(cluster);
    }
    for (const std::vector<int>& kin : {grooves, fills}) {
      double weight = 0;
      double sum = 0;
      for (const int cluster : kin) {
        weight += shares[cluster];
        sum += shares[cluster] * form.clusters[cluster].energy;
      }
      for (const int cluster : kin) {
        energies[cluster] = form.clusters[cluster].energy - sum / weight;
      }
    }
  }
};

double costOf(const Mapping& mapping, const Outline& base, const Outline& source) {
  const std::size_t size = source.shares.size();
  std::vector<double> result(size * size);
  double cost = 0;
  for (std::size_t i = 0; i < mapping.size(); ++i) {
    for (std::size_t j = 0; j < mapping.size(); ++j) {
      result[mapping[i] * size + mapping[j]] += base.transitions[i][j];
      if (j < i && i < base.grooves.size() && mapping[i] == mapping[j]) {
        cost += kLostContrastWeight * std::min(base.shares[i], base.shares[j]);
      }
    }
    const double gap = base.energies[i] - source.energies[mapping[i]];
    cost += kEnergyWeight * base.shares[i] * gap * gap;
  }
  for (std::size_t cell = 0; cell < result.size(); ++cell) {
    cost += jensenShannonTerm(result[cell], source.transitions[cell / size][cell % size]);
  }
  return cost;
}

/// Tries every way of giving `clusters` one of `targets` each, and keeps the best.
void searchAmong(const std::vector<int>& clusters, const std::vector<int>& targets, const Outline& base,
                 const Outline& source, Mapping& mapping) {
  std::size_t ways = 1;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    ways *= targets.size();
  }
  Mapping trial = mapping;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t way = 0; way < ways; ++way) {
    std::size_t digits = way;
    for (const int cluster : clusters) {
      trial[cluster] = targets[digits % targets.size()];
      digits /= targets.size();
    }
    if (const double cost = costOf(trial, base, source); cost < least) {
      least = cost;
      mapping = trial;
    }
  }
}

} // namespace

Mapping mapByRole(const Form& base, const Form& source) {
  const Outline ours{base};
  const Outline theirs{source};
  const std::vector<int>& fillTargets = theirs.fills.empty() ? theirs.grooves : theirs.fills;
  Mapping mapping(base.clusters.size(), fillTargets.front());
  for (int round = 0; round < kSearchRounds; ++round) {
    searchAmong(ours.grooves, theirs.grooves, ours, theirs, mapping);
    searchAmong(ours.fills, fillTargets, ours, theirs, mapping);
  }
  return mapping;
}

} // namespace sideman::transfer
