#include "played_bars.hpp"

#include "follow/opening.hpp"

#include <Eigen/Core>

#include <map>
#include <numeric>

namespace sideman::fit {
namespace {

constexpr Seconds kLagWindow = 2.5_s; ///< On each side.
constexpr Seconds kNearBeat = 70_ms;
constexpr double kFullWeightBars = 24;
constexpr int kGhostCeiling = 40; ///< A velocity.

Seconds offBeat(const Hit& hit, Tempo tempo) {
  return Seconds{std::remainder(hit.time.value, tempo.period().value)};
}

/// How late the drummer is against the click around each hit, by the median of the loud hits near beats.
std::vector<Seconds> runningLag(const test::GrooveTake& take) {
  std::vector<Seconds> lags;
  for (const Hit& hit : take.hits) {
    std::vector<Seconds> near{0_s};
    for (auto other = std::ranges::lower_bound(take.hits, hit.time - kLagWindow, {}, &Hit::time);
         other != take.hits.end() && other->time < hit.time + kLagWindow; ++other) {
      if (other->velocity > kGhostCeiling &&
          abs(offBeat(*other, take.tempo)) < std::min(kNearBeat, take.tempo.period() / 7)) {
        near.push_back(offBeat(*other, take.tempo));
      }
    }
    std::ranges::sort(near);
    lags.push_back(near[near.size() / 2]);
  }
  return lags;
}

} // namespace

std::vector<PlayedBar> cutIntoBars(const std::vector<test::GrooveTake>& takes) {
  std::vector<PlayedBar> bars;
  for (std::size_t index = 0; index < takes.size(); ++index) {
    const test::GrooveTake& take = takes[index];
    const std::vector<Seconds> lags = runningLag(take);
    follow::VoiceSorter voices;
    std::map<int, PlayedBar> byNumber;
    for (std::size_t at = 0; at < take.hits.size(); ++at) {
      const double place = take.tempo.beatsIn(take.hits[at].time - lags[at]).value * kPlacesPerBeat;
      const auto bar = static_cast<int>(std::floor((place + 1.5) / take.metre.placesPerBar()));
      byNumber[bar].hits.push_back(
          {place - bar * take.metre.placesPerBar(), indexOf(voices.sort(take.hits[at]))});
    }
    const double weight =
        std::min(1.0, std::pow(kFullWeightBars / static_cast<double>(byNumber.size()), 0.7));
    for (auto& [number, bar] : byNumber) {
      bars.push_back({static_cast<int>(index), number, take.metre.beatsPerBar(), take.tempo, weight,
                      std::move(bar.hits)});
    }
  }
  return bars;
}

void fitVoiceJitter(const std::vector<PlayedBar>& bars, DrummerModel& model) {
  struct Moments {
    double count = 0, sum = 0, squares = 0;
    double mean() const { return sum / count; }
    double deviation() const { return std::sqrt(squares / count - mean() * mean()); }
  };
  std::array<Moments, follow::kVoiceCount> voices{};
  Moments kit;
  for (const PlayedBar& bar : bars) {
    for (const PlayedHit& hit : bar.hits) {
      const double places = std::remainder(hit.place, kPlacesPerBeat);
      const double late = places * bar.secondsPerPlace();
      for (Moments* moments : {&voices[hit.voice], &kit}) {
        const double weight = std::abs(places) < 1.5 ? bar.weight : 0;
        *moments = {moments->count + weight, moments->sum + weight * late,
                    moments->squares + weight * late * late};
      }
    }
  }
  for (int voice = 0; voice < follow::kVoiceCount; ++voice) {
    model.jitter[voice] = static_cast<float>(voices[voice].deviation() / kit.deviation());
  }
}

void fitOpening(const std::vector<PlayedBar>& bars, DrummerModel& model) {
  std::map<int, follow::Opening> byTake;
  for (const PlayedBar& bar : bars) {
    std::map<int, unsigned> voicesAt;
    for (const PlayedHit& hit : bar.beats == Metre{}.beatsPerBar() ? bar.hits : std::vector<PlayedHit>{}) {
      const int place =
          3 * static_cast<int>(std::lround(hit.place / 3)) + bar.number * Metre{}.placesPerBar();
      byTake.try_emplace(bar.take, follow::Opening::awaited())
          .first->second.note(place, voicesAt[place] |= 1U << hit.voice);
    }
  }
  for (int mark = 0; mark < OpeningOdds::kMarks; ++mark) {
    Eigen::Map<Eigen::Array<float, OpeningOdds::kSixteenths, 1>> odds{
        &model.opening.logOdds[mark * OpeningOdds::kSixteenths]};
    odds = Eigen::Array4f{4, 1, 2, 1}.replicate<4, 1>(); // Takes assumed, so that no place is impossible.
    for (const auto& [take, opening] : byTake) {
      if (const std::optional<int> place = opening.places()[mark]) {
        ++odds[follow::Opening::sixteenthOf(*place)];
      }
    }
    odds = (odds / odds.mean()).log();
  }
}

void fitFirstHit(const std::vector<PlayedBar>& bars, DrummerModel& model) {
  // A start is possible on any sixteenth or triplet, even one that no take began on.
  for (std::size_t place = 0; place < model.firstHit.size(); ++place) {
    model.firstHit[place] = place % 6 == 0 ? 2 : (place % 3 == 0 || place % kPlacesPerBeat == 8 ? 0.5F : 0);
  }
  for (std::size_t index = 0; index < bars.size(); ++index) {
    const PlayedBar& bar = bars[index];
    if (bar.beats == Metre{}.beatsPerBar() && (index == 0 || bars[index - 1].take != bar.take)) {
      const auto sixteenth = static_cast<int>(std::lround(bar.hits.front().place / 3));
      ++model.firstHit[follow::wrapped(3 * sixteenth, Metre{}.placesPerBar())];
    }
  }
  const float total = std::accumulate(model.firstHit.begin(), model.firstHit.end(), 0.0F);
  for (float& chance : model.firstHit) {
    chance /= total;
  }
}

} // namespace sideman::fit
