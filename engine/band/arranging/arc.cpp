#include "band/arranging/arc.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr int kSoft = 0;
constexpr int kMedium = 1;
constexpr int kLoud = 2;
constexpr int kBiggestChorus = 3; ///< Nobody knows which is the last, so the third and all after it are.
constexpr double kLiftPerChorus = 4;
constexpr int kChorusRise = 2;
constexpr int kPhraseRise = 3;

const std::vector<Figure>* figuresAt(const StylePart& part, bool chorus, int level) {
  const std::vector<Figure>& figures =
      part.figures[chorus ? 1 : 0][static_cast<std::size_t>(std::min(level, kLoud))];
  return figures.empty() ? nullptr : &figures;
}

const std::vector<Figure>* chorusFigures(const StylePart& part, bool essential, const BarPlan& plan) {
  const std::vector<Figure>* written = figuresAt(part, true, plan.intensity);
  if (plan.arc.choruses <= 1) {
    if (essential || written == nullptr) {
      return written;
    }
    return part.part == Part::Horns ? nullptr : figuresAt(part, true, std::min(plan.intensity, kMedium));
  }
  const std::vector<Figure>* bigger = figuresAt(part, true, plan.intensity + 1);
  return written == nullptr || (bigger != nullptr && plan.arc.choruses >= kBiggestChorus) ? bigger : written;
}

const std::vector<Figure>* verseFigures(std::size_t index, const BarPlan& plan) {
  const std::vector<StylePart>& parts = plan.backing.style->parts;
  const std::vector<Figure>* written = figuresAt(parts[index], false, plan.intensity);
  const bool opening = plan.arc.barsInSection < kBarsPerPhrase;
  if (plan.arc.choruses == 0) {
    const bool waits = plan.arc.barsPlayed < kBarsPerPhrase && plan.intensity < kLoud;
    return waits && index >= kEssentialParts ? nullptr : written;
  }
  // After a chorus the second player takes a phrase off, if the third can carry the chords. Then the pad
  // joins.
  if (opening && index == 1 && parts.size() > 2 && figuresAt(parts[2], false, plan.intensity) != nullptr) {
    return nullptr;
  }
  const bool joins = !opening && written == nullptr && parts[index].part == Part::Pad;
  return joins ? figuresAt(parts[index], false, plan.intensity + 1) : written;
}

} // namespace

const std::vector<Figure>* figuresInArc(std::size_t index, const BarPlan& plan) noexcept {
  const StylePart& part = plan.backing.style->parts[index];
  const bool essential = index < kEssentialParts;
  if (plan.vamp) {
    const std::vector<Figure>* soft = figuresAt(part, false, kSoft);
    return !essential ? nullptr : soft != nullptr ? soft : figuresAt(part, plan.chorus, plan.intensity);
  }
  if (!plan.arc.followed || plan.role != BarRole::Groove) {
    return figuresAt(part, plan.chorus, plan.intensity);
  }
  return plan.chorus ? chorusFigures(part, essential, plan) : verseFigures(index, plan);
}

double liftInArc(const BarPlan& plan) noexcept {
  return plan.arc.followed && plan.chorus && !plan.vamp
             ? kLiftPerChorus * (std::clamp(plan.arc.choruses, 1, kBiggestChorus) - 1)
             : 0;
}

int registerInArc(const BarPlan& plan) noexcept {
  return plan.arc.followed ? (plan.chorus ? 0 : -kChorusRise) + plan.bar / kBarsPerPhrase % 2 * kPhraseRise
                           : 0;
}

bool fillsInArc(Part part, const BarPlan& plan) noexcept {
  if (!plan.arc.followed || plan.role != BarRole::Groove || plan.vamp || plan.accents.any() ||
      (plan.bar + 1) % kBarsPerPhrase != 0) {
    return false;
  }
  const bool closing = (plan.bar + 1) % (2 * kBarsPerPhrase) == 0 || plan.arc.barsLeft == 0;
  return closing == (part == Part::Bass);
}

} // namespace sideman
