#include "follow/hearing/heard_beat.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {
namespace {

constexpr int kBeatsKept = kComparedBeats + 16;

} // namespace

Ear::Ear(const DrummerModel& model) : weights_(model.network), echoes_(model.parts.echo) {
  weights_.resize(layout::kWeightCount);
  fixedRates_.row(0).setZero();
  fixedRates_.bottomRows<layout::kManners - 1>() =
      Eigen::Map<const Eigen::Array<float, layout::kManners - 1, kCellCount>>{&weights_[layout::kFixedRates]}
          .exp();
  fixedTotals_.col(0).setZero();
  for (int step = 0; step < kPlacesPerBeat; ++step) {
    fixedTotals_.col(step + 1) =
        fixedTotals_.col(step) + fixedRates_.middleCols<kVoiceCount>(step * kVoiceCount).rowwise().sum();
  }
}

std::shared_ptr<const HeardBeat> Ear::start(const PlayedBeat& like,
                                            const std::optional<BarBeat>& told) const {
  auto heard = std::make_shared<HeardBeat>(like);
  heard->told = told;
  listen(*heard);
  return heard;
}

std::shared_ptr<const HeardBeat> Ear::hear(const std::shared_ptr<const HeardBeat>& before,
                                           const PlayedBeat& beat, const std::optional<BarBeat>& band) const {
  if (auto same = before->latestAfter.lock();
      same && same->played.velocities == beat.velocities && same->played.stumbled == beat.stumbled &&
      same->played.clicked == beat.clicked && std::abs(same->played.period / beat.period - 1) < kSameTempo) {
    return same;
  }
  auto heard = std::make_shared<HeardBeat>(beat);
  heard->band = band;
  heard->before = before;
  heard->memory = before->memory;
  listen(*heard);
  before->latestAfter = heard;
  return heard;
}

void Ear::listen(HeardBeat& beat) const {
  std::array<const BeatTrace*, kBeatsKept> traces{};
  int count = 0;
  for (const HeardBeat* earlier = &beat; earlier != nullptr; earlier = earlier->before.get()) {
    traces[count++] = &earlier->trace;
    if (count == kBeatsKept) {
      earlier->before.reset();
    }
  }
  std::array<float, kCueCount> cues{};
  writeCues(beat.played, std::span{traces}.first(count), cues);
  Eigen::Array<float, layout::kShape.outputs, 1> said;
  stepNetwork(layout::kShape, weights_, cues, beat.memory, {said.data(), layout::kShape.outputs});

  beat.pulseOdds = said[layout::kPulseOdds];
  beat.placeLikelihoods = said.segment<BarBeat::kCount>(layout::kPlaces);
  beat.jumpOdds = said.segment<kJumpCount>(layout::kJumps);
  const auto recall = said.segment<layout::kRecallCount>(layout::kRecall);
  beat.trust = recall[layout::Trust];
  beat.recallSay = std::log1p(std::exp(recall[layout::Say]));
  beat.ownSay = std::log1p(std::exp(recall[layout::OwnSay]));
  beat.likeness = decltype(beat.likeness)::Map(&cues[kCellCount]);
  beat.recallOdds = decltype(beat.recallOdds)::Map(&weights_[layout::kRecallOdds]);
  if (beat.before) {
    beat.recallOdds += (beat.likeness.colwise() * recall.segment<2>(layout::ThisLikeness) +
                        beat.before->likeness.colwise() * recall.segment<2>(layout::LastLikeness))
                           .colwise()
                           .sum()
                           .transpose();
  }
  const ByManner odds = said.segment<layout::kManners>(layout::kMannerOdds);
  beat.manners = (odds - odds.maxCoeff()).exp();
  beat.manners /= beat.manners.sum();
  beat.grooveRates = said.segment<kCellCount>(layout::kRates).exp();
  const auto echoes = said.segment<layout::kEchoedBeats>(layout::kEchoes).logistic().eval();
  for (int ago = 0; echoes_ && ago < std::min(count, layout::kEchoedBeats); ++ago) {
    beat.grooveRates += echoes[ago] * traces[ago]->struck;
  }
  beat.grooveTotals[0] = 0;
  for (int step = 0; step < kPlacesPerBeat; ++step) {
    beat.grooveTotals[step + 1] =
        beat.grooveTotals[step] + beat.grooveRates.segment<kVoiceCount>(step * kVoiceCount).sum();
  }
}

} // namespace sideman::follow
