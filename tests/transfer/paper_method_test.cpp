#include "support/transfer_scores.hpp"
#include "transfer/k_means.hpp"
#include "transfer/paper_method.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

using namespace sideman;
using namespace sideman::transfer;
using doctest::Approx;

namespace {

Form formOfDigits(std::string_view digits) {
  Form form;
  form.clusters.resize(*std::max_element(digits.begin(), digits.end()) - '0' + 1);
  for (const char digit : digits) {
    form.bars.push_back({digit - '0'});
  }
  return form;
}

Form randomForm(int clusters, std::mt19937& random) {
  Form form{std::vector<Cluster>(clusters), {{0}}};
  while (form.bars.size() < 120) {
    form.bars.push_back(
        {random() % 3 == 0 ? form.bars.back().cluster : static_cast<int>(random() % clusters)});
  }
  return form;
}

/// The paper's R, as it is written there. A cluster that nothing follows has an even row.
double summedDivergence(const Form& base, const Form& source, const Mapping& mapping) {
  const auto chance = [](const std::vector<double>& row, std::size_t to) {
    const double total = std::accumulate(row.begin(), row.end(), 0.0);
    return total > 0 ? row[to] / total : 1 / static_cast<double>(row.size());
  };
  const auto ours = base.transitionCounts();
  const auto theirs = source.transitionCounts();
  double sum = 0;
  for (std::size_t i = 0; i < mapping.size(); ++i) {
    for (std::size_t j = 0; j < mapping.size(); ++j) {
      sum += jensenShannonTerm(chance(ours[i], j), chance(theirs[mapping[i]], mapping[j]));
    }
  }
  return sum;
}

} // namespace

TEST_CASE("the divergence is Jensen-Shannon's, with rows and columns relabelled") {
  const Form alternating = formOfDigits("010101");
  CHECK(summedDivergence(alternating, alternating, {1, 0}) == Approx(0));
  // 0 -> (0, 1) and 1 -> (1, 0), against 0 -> (1/2, 1/2) and 1 -> (0, 1).
  CHECK(summedDivergence(alternating, formOfDigits("0011"), {0, 1}) ==
        Approx(0.75 * std::log(4.0 / 3) + std::log(2.0)));
}

TEST_CASE("the exact mappings agree with brute force") {
  std::mt19937 random{19};
  for (int trial = 0; trial < 30; ++trial) {
    const int clusters = trial == 0 ? 8 : 2 + trial % 6;
    const Form base = randomForm(clusters, random);
    const Form source = randomForm(clusters, random);
    Mapping every(clusters);
    std::iota(every.begin(), every.end(), 0);
    const Mapping found = leastDivergentMapping(base, source);
    REQUIRE(std::is_permutation(found.begin(), found.end(), every.begin(), every.end()));
    double least = INFINITY;
    double most = 0;
    do {
      least = std::min(least, summedDivergence(base, source, every));
      most = std::max(most, transitionConsistency(base, source, every));
    } while (std::next_permutation(every.begin(), every.end()));
    CHECK(summedDivergence(base, source, found) == Approx(least).epsilon(1e-9));
    CHECK(transitionConsistency(base, source, mostConsistentMapping(base, source)) == Approx(most));
  }
}

TEST_CASE("ten relabelled clusters are all found again") {
  std::mt19937 random{23};
  const Form base = randomForm(kMostPaperClusters, random);
  const Mapping relabelling{7, 2, 9, 0, 4, 1, 8, 3, 6, 5};
  Form source = base;
  for (FormBar& bar : source.bars) {
    bar.cluster = relabelling[bar.cluster];
  }
  CHECK(leastDivergentMapping(base, source) == relabelling);
  CHECK(transitionConsistency(base, source, relabelling) == Approx(1));
}

TEST_CASE("E, F and BM1 have the values worked out by hand") {
  // The base's transitions by rank are 00 (3), 01 and 12; the source's are 11 (2), 12 and 20.
  const Form base = formOfDigits("000012");
  const Form source = formOfDigits("11120");
  CHECK(transitionConsistency(base, source, {1, 2, 0}) == Approx(1));
  CHECK(transitionConsistency(base, source, {1, 0, 2}) == Approx(0.6 + 0.1));
  CHECK(frequencyMapping(base, source)[0] == 1);

  const std::vector<bool> baseFills{false, false, false, true, true, true};
  const std::vector<bool> sourceFills{false, false, false, true, false};
  CHECK(test::fillMatchRate({Method::Paper, base, source, {1, 2, 0}}, baseFills, sourceFills) == 0.5);
  CHECK(test::fillMatchRate({Method::Paper, base, source, {1, 2, 2}}, baseFills, sourceFills) == 1);
  CHECK_FALSE(
      test::fillMatchRate({Method::Paper, base, source, {1, 2, 0}}, std::vector<bool>(6), sourceFills));
}

TEST_CASE("k-means finds the groups and the point nearest each centroid") {
  const std::vector<Point> points{{0}, {10}, {1}, {2}, {11}, {13}, {30}};
  const Clustering three = kMeans(points, 3);
  CHECK(three.labels == std::vector{0, 1, 0, 0, 1, 1, 2});
  CHECK(three.nearest == std::vector{2, 4, 6});
  CHECK(kMeans(std::vector<Point>{{1}, {1}, {5}}, 6).nearest.size() == 2);
}
