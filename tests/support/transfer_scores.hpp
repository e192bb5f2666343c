#pragma once

#include "transfer/plan.hpp"

#include <optional>

namespace sideman::test {

/// Rule-derived fill labels, which know nothing of clusters. A bar is a fill if it has two or more strokes on
/// the snare or the toms, each at least half as loud as the song's median one, at sixteenths where at most
/// two of the eight nearest bars with drums have such a stroke on the same drum. All toms count as one drum.
std::vector<bool> fillsByRule(const transfer::DrumPart& part);

/// The paper's F(M): the share of the base's fill clusters that are mapped to fill clusters. A cluster is a
/// fill if over half of its bars are labelled so. Nothing if the base has no such cluster.
std::optional<double> fillMatchRate(const transfer::Plan& plan, const std::vector<bool>& baseFills,
                                    const std::vector<bool>& sourceFills);

} // namespace sideman::test
