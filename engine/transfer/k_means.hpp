#pragma once

#include <span>
#include <vector>

namespace sideman::transfer {

using Point = std::vector<float>;

struct Clustering {
  std::vector<int> labels; ///< For each point. Clusters are numbered as they first appear.
  std::vector<int> nearest; ///< For each cluster, the point nearest its centroid.
  double scatter = 0; ///< The summed squared distances to the centroids.
};

/// Lloyd's algorithm from k-means++ starts: the best of ten, always the same. There must be a point. No
/// cluster is empty, so there are fewer than `count` if there are fewer different points.
Clustering kMeans(std::span<const Point> points, int count);

} // namespace sideman::transfer
