#include "follow/place/pattern_odds.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {
namespace {

constexpr double kDrumPlayed = 0.92; ///< The chance that a written stroke is played: on a drum,
constexpr double kCymbalPlayed = 0.7; ///< on a cymbal,
constexpr double kSmallNotePlayed = 0.4; ///< and as a ghost note, on the pedal, or where it is optional.
constexpr double kNearMiss = 0.375; ///< The odds of a kindred drum against its own, or of the next place.
constexpr double kStrayOdds = 0.03; ///< Of a hit that is not written. Small notes stray five times as often.

bool isSmallNote(Voice voice) {
  return voice == Voice::Ghost || voice == Voice::Pedal;
}

/// Drum tab does not tell a soft cymbal from a loud one.
Voice asWritten(Voice voice) {
  return voice == Voice::SoftHat ? Voice::Hat : (voice == Voice::SoftRide ? Voice::Ride : voice);
}

} // namespace

PatternOdds::PatternOdds(const std::vector<const Pattern*>& patterns) {
  const auto beatsOf = [](const Pattern* pattern) { return pattern->bars * pattern->metre.beatsPerBar(); };
  for (const Pattern* pattern : patterns) {
    written_.resize(written_.size() + beatsOf(pattern));
  }
  gains_.setZero(std::ssize(written_), kCellCount);
  costs_.setZero(std::ssize(written_), kPlacesPerBeat + 1);
  int firstRow = 0;
  for (const Pattern* pattern : patterns) {
    for (const Stroke& stroke : pattern->strokes) {
      addStroke(stroke, firstRow, beatsOf(pattern));
    }
    firstRow += beatsOf(pattern);
  }
  gains_ = gains_.log1p();
}

void PatternOdds::addStroke(const Stroke& stroke, int firstRow, int rows) {
  const Voice written =
      asWritten(voiceOf(stroke.drum, stroke.velocity < (kGhostVelocity + kPlainVelocity) / 2));
  const bool small = stroke.optional || isSmallNote(written);
  const double chance =
      small ? kSmallNotePlayed : (kinOf(written) == kinOf(Voice::Hat) ? kCymbalPlayed : kDrumPlayed);
  const auto place = static_cast<int>(std::lround(stroke.at.value * kPlacesPerBeat));
  const auto rowOf = [&](int at) { return firstRow + wrapped(beatOf(at), rows); };
  costs_.row(rowOf(place)).tail(kPlacesPerBeat - stepOf(place)) -= static_cast<float>(std::log(1 - chance));
  if (!stroke.optional) {
    written_[rowOf(place)].push_back(cellOf(place, written));
  }
  for (int index = 0; index < kVoiceCount; ++index) {
    const auto voice = static_cast<Voice>(index);
    const double drum =
        asWritten(voice) == written ? 1 : ((kinOf(written) >> index & 1U) != 0 ? kNearMiss : 0);
    const double odds = drum * chance / (1 - chance) / (kStrayOdds * (isSmallNote(voice) ? 5 : 1));
    for (const int at : {place - 1, place, place + 1}) {
      gains_(rowOf(at), cellOf(at, voice)) += static_cast<float>(odds * (at == place ? 1 : kNearMiss));
    }
  }
}

Eigen::ArrayXf PatternOdds::score(const PlayedBeat& beat, int steps) const {
  Eigen::ArrayXf scores = -costs_.col(steps);
  for (int cell = 0; cell < kCellCount; ++cell) {
    if (beat.velocities[cell] > 0) {
      scores += gains_.col(cell);
    }
  }
  return scores;
}

std::pair<int, int> PatternOdds::matches(const PlayedBeat& beat, int row) const {
  int matched = 0;
  int played = 0;
  for (int cell = 0; cell < kCellCount; ++cell) {
    if (beat.velocities[cell] > 0) {
      const int plain =
          cell - cell % kVoiceCount + indexOf(asWritten(static_cast<Voice>(cell % kVoiceCount)));
      matched += std::ranges::any_of(
                     written_[row],
                     [&](int stroke) { return stroke == plain || std::abs(stroke - plain) == kVoiceCount; })
                     ? 1
                     : 0;
      ++played;
    }
  }
  return {matched, std::max(played + static_cast<int>(written_[row].size()) - matched, matched)};
}

} // namespace sideman::follow
