#pragma once

#include "learn/bar_shape.hpp"

namespace sideman::takes {

/// Whether a bar breaks the groove with toms or loud snares that the bars around it do not have.
bool isFillBar(const Performance& performance, std::size_t index, const Dynamics& dynamics);

/// Groups the shapes that are the same fill, and returns their indices: the most played first.
std::vector<std::vector<std::size_t>> groupFills(std::span<const BarShape> fills);

} // namespace sideman::takes
