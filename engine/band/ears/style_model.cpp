#include "band/ears/style_model.hpp"

#include <cmath>

namespace sideman {

std::vector<float> StyleModel::nearness(std::span<const float> features) const {
  std::vector<float> near(centres.columns());
  for (int centre = 0; centre < centres.columns(); ++centre) {
    float squared = 0;
    for (int feature = 0; feature < centres.rows(); ++feature) {
      const float apart = features[feature] * scales(feature, 0) - centres(feature, centre);
      squared += apart * apart;
    }
    near[centre] = std::exp(-squared);
  }
  return near;
}

StyleScores StyleModel::scores(std::span<const float> features) const {
  const std::vector<float> near = nearness(features);
  StyleScores sums{};
  for (int centre = 0; centre < weights.columns(); ++centre) {
    for (int style = 0; style < weights.rows(); ++style) {
      sums[style] += near[centre] * weights(style, centre);
    }
  }
  return sums;
}

} // namespace sideman
