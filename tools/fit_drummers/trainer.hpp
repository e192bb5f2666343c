#pragma once

#include "batch.hpp"

#include <functional>
#include <span>

namespace sideman::fit {

/// Returns the weights in the order of follow/hearing/network_layout.hpp. It prints the three losses of
/// `trials` now and then, and learns nothing from them.
std::vector<float> trainNetwork(const std::function<Batch(int step)>& drawBatch,
                                std::span<const Batch> trials);

} // namespace sideman::fit
