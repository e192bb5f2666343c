#include "band/ears/style_model.hpp"

#include "band/ears/groove_memory.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sideman {
namespace {

void weigh(const Matrix& layer, std::span<const float> inputs, std::span<float> outputs) {
  std::ranges::copy(layer.column(layer.columns() - 1), outputs.begin());
  for (int input = 0; input < layer.columns() - 1; ++input) {
    for (int output = 0; output < layer.rows() && inputs[input] != 0; ++output) {
      outputs[output] += inputs[input] * layer(output, input);
    }
  }
}

} // namespace

StyleModel StyleModel::zeros() {
  return {Matrix(kHiddenUnits, GrooveMemory::kFeatureCount + 1),
          Matrix(kHeardStyles.size(), kHiddenUnits + 1)};
}

StyleScores StyleModel::scores(std::span<const float> features) const {
  std::array<float, kHiddenUnits> hidden{};
  weigh(entry, features, hidden);
  std::ranges::transform(hidden, hidden.begin(), [](float sum) { return std::max(sum, 0.0F); });
  StyleScores chances{};
  weigh(exit, hidden, chances);
  const float most = std::ranges::max(chances);
  std::ranges::transform(chances, chances.begin(), [most](float sum) { return std::exp(sum - most); });
  const float all = std::reduce(chances.begin(), chances.end());
  std::ranges::transform(chances, chances.begin(), [all](float odds) { return odds / all; });
  return chances;
}

} // namespace sideman
