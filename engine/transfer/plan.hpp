#pragma once

#include "transfer/drum_part.hpp"
#include "transfer/form.hpp"
#include "transfer/paper_method.hpp"

#include <array>

namespace sideman::transfer {

enum class Method : std::uint8_t {
  Roles, ///< The default: findForm() and mapByRole().
  Paper,
  Frequency, ///< The paper's clusters, with its baseline BM1.
  Consistency, ///< The same with BM2.
};
inline constexpr std::array<std::string_view, 4> kMethodNames{"default", "paper", "bm1", "bm2"};

/// Both songs' forms, and what replaces what. The mapping may be edited.
struct Plan {
  Method method = Method::Roles;
  Form base;
  Form source;
  Mapping mapping;

  bool sourceLacksFills() const; ///< While the base has some.
};

/// `clusters` is for the paper's method and its baselines. Throws Error if a part has no drums, or if the
/// metres differ.
Plan makePlan(const DrumPart& base, const DrumPart& source, Method method = Method::Roles,
              int clusters = kUsualPaperClusters);

/// For each bar of the base, the bar of the source that is played there, or kDrumless.
std::vector<int> castBars(const DrumPart& base, const DrumPart& source, const Plan& plan);

/// The source's notes on the base's beats, in order of time.
std::vector<DrumNote> newDrums(const DrumPart& base, const DrumPart& source, const Plan& plan);

} // namespace sideman::transfer
