#include "band/ears/style_ear.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr int kLeastBeatsForStyle = 3;
constexpr int kUndecidedBeats = 8;
/// After those, a rival must lead by this much, for this many beats.
constexpr float kFamilyMargin = 0.12F;
constexpr float kStyleMargin = 0.35F;
constexpr int kBeatsToConvince = 3;

/// From the first likeness to the second, a pattern's backing goes from a hint to outweighing the model.
constexpr double kLooseLikeness = 0.78;
constexpr double kExactLikeness = 0.95;
constexpr float kExactPatternScore = 1.3F;
constexpr float kPatternHint = 0.1F; ///< Within a family.

} // namespace

void StyleEar::hear(const PlacedHit& placed, const Pattern* named, const StyleModel& model) {
  if (!placed.locked || placed.metre.beatsPerBar() != GrooveMemory::kBeats) {
    *this = {};
  } else if (memory_.hear(placed) && ++beatsHeard_ >= kLeastBeatsForStyle) {
    choose(model.scores(memory_.features()), named);
  }
}

void StyleEar::choose(const StyleScores& scores, const Pattern* named) {
  const double likeness = named != nullptr ? memory_.likeness(*named) : 0;
  const auto exactness = static_cast<float>(
      std::clamp((likeness - kLooseLikeness) / (kExactLikeness - kLooseLikeness), 0.0, 1.0));
  StyleScores styles = scores;
  std::array<float, kStyleFamilyCount> families{};
  for (std::size_t style = 0; style < styles.size(); ++style) {
    const bool asked = named != nullptr && named->backing == kHeardStyles[style].name;
    styles[style] += asked ? exactness * kExactPatternScore : 0;
    families[static_cast<std::size_t>(kHeardStyles[style].family)] += styles[style];
    styles[style] += asked ? kPatternHint : 0;
  }
  const auto rank = [&](const HeardStyle& style) {
    return std::pair(families[static_cast<std::size_t>(style.family)], styles[&style - kHeardStyles.data()]);
  };
  const HeardStyle* best = std::ranges::max_element(kHeardStyles, {}, rank);
  if (chosen_ == nullptr || beatsHeard_ <= kUndecidedBeats) {
    chosen_ = best;
    return;
  }
  const bool leads = best->family == chosen_->family
                         ? rank(*best).second > rank(*chosen_).second + kStyleMargin
                         : rank(*best).first > rank(*chosen_).first + kFamilyMargin;
  rivalBeats_ = !leads ? 0 : rival_ != nullptr && rival_->family == best->family ? rivalBeats_ + 1 : 1;
  rival_ = best;
  if (rivalBeats_ >= kBeatsToConvince) {
    chosen_ = best;
    rivalBeats_ = 0;
  }
}

} // namespace sideman
