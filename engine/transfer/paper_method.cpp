#include "transfer/paper_method.hpp"

#include "transfer/k_means.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>

namespace sideman::transfer {
namespace {

using Table = std::vector<std::vector<double>>;

/// A cluster that is never followed by another gets an even row.
Table transitionChances(const Form& form) {
  Table rows = form.transitionCounts();
  for (std::vector<double>& row : rows) {
    const double total = std::accumulate(row.begin(), row.end(), 0.0);
    for (double& count : row) {
      count = total > 0 ? count / total : 1 / static_cast<double>(row.size());
    }
  }
  return rows;
}

/// Finds the permutation M with the least sum over i and j of cost(i, j, M(i), M(j)), by branch and bound.
/// No cost may be negative.
class PermutationSearch {
public:
  PermutationSearch(std::size_t size, const std::function<double(int, int, int, int)>& cost)
      : size_(static_cast<int>(size)), trial_(size), used_(size),
        added_(size + 1, std::vector<double>(size * size)) {
    for (int i = 0; i < size_; ++i) {
      for (int a = 0; a < size_; ++a) {
        added_[0][i * size_ + a] = cost(i, i, a, a);
        for (int j = 0; j < size_; ++j) {
          for (int b = 0; b < size_; ++b) {
            both_.push_back(cost(i, j, a, b) + cost(j, i, b, a));
          }
        }
      }
    }
  }

  Mapping run() {
    extend(0, 0);
    return best_;
  }

private:
  /// What the rows from `depth` on must add at the least, given those before.
  double boundAt(int depth) const {
    double bound = 0;
    for (int j = depth; j < size_; ++j) {
      double least = std::numeric_limits<double>::infinity();
      for (int b = 0; b < size_; ++b) {
        least = used_[b] != 0 ? least : std::min(least, added_[depth][j * size_ + b]);
      }
      bound += least;
    }
    return bound;
  }

  void extend(int depth, double spent) {
    constexpr double kRounding = 1e-12;
    if (spent + boundAt(depth) >= least_ - kRounding) {
      return;
    }
    if (depth == size_) {
      least_ = spent;
      best_ = trial_;
      return;
    }
    const std::vector<double>& now = added_[depth];
    for (int a = 0; a < size_; ++a) {
      if (used_[a] == 0) {
        const int from = (depth + 1) * size_;
        std::transform(now.begin() + from, now.end(),
                       both_.begin() + (depth * size_ + a) * size_ * size_ + from,
                       added_[depth + 1].begin() + from, std::plus{});
        trial_[depth] = a;
        used_[a] = 1;
        extend(depth + 1, spent + now[depth * size_ + a]);
        used_[a] = 0;
      }
    }
  }

  int size_;
  Mapping trial_;
  std::vector<char> used_;
  Table added_; ///< By depth: what giving row j the column b would add to the rows before that depth.
  std::vector<double> both_; ///< By (i, a, j, b): the cost of the two pairs together, both ways round.
  Mapping best_;
  double least_ = std::numeric_limits<double>::infinity();
};

struct Bigram {
  int from = 0;
  int to = 0;
  double count = 0;
};

std::vector<Bigram> commonestBigrams(const Form& form) {
  constexpr std::size_t kRanks = 10;
  Table counts = form.transitionCounts();
  std::vector<Bigram> bigrams;
  for (std::size_t bar = 1; bar < form.bars.size(); ++bar) {
    const int from = form.bars[bar - 1].cluster;
    const int to = form.bars[bar].cluster;
    if (from != kDrumless && to != kDrumless && counts[from][to] > 0) {
      bigrams.push_back({from, to, counts[from][to]});
      counts[from][to] = 0;
    }
  }
  std::ranges::stable_sort(bigrams, [](auto& a, auto& b) { return a.count > b.count; });
  bigrams.resize(std::min(bigrams.size(), kRanks));
  return bigrams;
}

std::vector<int> clustersByFrequency(const Form& form) {
  std::vector<int> order(form.clusters.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order,
                           [&](int a, int b) { return form.barsOf(a).size() > form.barsOf(b).size(); });
  return order;
}

/// What each pair, by base cluster and then source cluster, adds to transitionConsistency().
Table consistencyOfPairs(const Form& base, const Form& source) {
  const std::vector<Bigram> ours = commonestBigrams(base);
  const std::vector<Bigram> theirs = commonestBigrams(source);
  double total = 0;
  for (const Bigram& bigram : ours) {
    total += bigram.count;
  }
  Table gains(base.clusters.size(), std::vector<double>(source.clusters.size()));
  for (std::size_t rank = 0; rank < std::min(ours.size(), theirs.size()); ++rank) {
    gains[ours[rank].from][theirs[rank].from] += ours[rank].count / total / 2;
    gains[ours[rank].to][theirs[rank].to] += ours[rank].count / total / 2;
  }
  return gains;
}

} // namespace

Form paperForm(const DrumPart& part, int clusters) {
  std::vector<int> played;
  std::vector<Point> features;
  for (int bar = 0; bar < std::ssize(part.bars); ++bar) {
    if (!part.bars[bar].notes.empty()) {
      played.push_back(bar);
      features.push_back(part.bars[bar].saliency);
    }
  }
  const Clustering clustering = kMeans(features, clusters);
  Form form{{}, std::vector<FormBar>(part.bars.size())};
  for (const int nearest : clustering.nearest) {
    form.clusters.push_back({std::string(1, static_cast<char>('A' + form.clusters.size()))});
    form.clusters.back().typicalBar = played[nearest];
  }
  for (std::size_t i = 0; i < played.size(); ++i) {
    form.bars[played[i]].cluster = clustering.labels[i];
  }
  return form;
}

Mapping leastDivergentMapping(const Form& base, const Form& source) {
  const Table p = transitionChances(base);
  const Table q = transitionChances(source);
  return PermutationSearch{p.size(),
                           [&](int i, int j, int a, int b) { return jensenShannonTerm(p[i][j], q[a][b]); }}
      .run();
}

Mapping frequencyMapping(const Form& base, const Form& source) {
  const std::vector<int> from = clustersByFrequency(base);
  const std::vector<int> to = clustersByFrequency(source);
  Mapping mapping(from.size());
  for (std::size_t rank = 0; rank < from.size(); ++rank) {
    mapping[from[rank]] = to[rank];
  }
  return mapping;
}

double transitionConsistency(const Form& base, const Form& source, const Mapping& mapping) {
  const Table gains = consistencyOfPairs(base, source);
  double sum = 0;
  for (std::size_t i = 0; i < mapping.size(); ++i) {
    sum += gains[i][mapping[i]];
  }
  return sum;
}

Mapping mostConsistentMapping(const Form& base, const Form& source) {
  const Table gains = consistencyOfPairs(base, source);
  return PermutationSearch{gains.size(),
                           [&](int i, int j, int a, int) { return i == j ? 1 - gains[i][a] : 0; }}
      .run();
}

} // namespace sideman::transfer
