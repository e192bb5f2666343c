#pragma once

#include "transfer/drum_part.hpp"
#include "transfer/form.hpp"

/// The method of Sawada, Fukayama, Goto and Hirata, and their two baselines. Each mapping is one to one,
/// between forms with the same number of clusters.
namespace sideman::transfer {

inline constexpr int kMostPaperClusters = 10;
inline constexpr int kUsualPaperClusters = 6; ///< The commonest number among the paper's songs.

/// k-means on the saliency of the bars that have drums. Fewer different bars give fewer clusters.
Form paperForm(const DrumPart& part, int clusters);

/// The mapping with the least R, exactly. The paper's R is the summed Jensen-Shannon divergence between the
/// rows of the two transition matrices, with the source's rows and columns both relabelled.
Mapping leastDivergentMapping(const Form& base, const Form& source);

/// BM1: the commonest cluster to the commonest, and so on down.
Mapping frequencyMapping(const Form& base, const Form& source);

/// The paper's E(M), from 0 to 1: how far the mapping takes the base's ten commonest transitions to the
/// source's of the same rank. Equally common transitions rank as they first appear. Any mapping will do.
double transitionConsistency(const Form& base, const Form& source, const Mapping& mapping);

/// BM2: the mapping with the greatest transitionConsistency(), exactly.
Mapping mostConsistentMapping(const Form& base, const Form& source);

} // namespace sideman::transfer
