#include "excerpts.hpp"

#include "follow/critic.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sideman::fit {
namespace {

using follow::Voice;

constexpr double kShortestExcerpt = 1; ///< Seconds.
constexpr double kLongestExcerpt = 20;
constexpr double kFromTheStart = 0.25; ///< The share of excerpts that begin with the take.
constexpr std::size_t kHitsPerTicket = 100;
constexpr std::size_t kMostTickets = 5;
constexpr double kTempoVariation = 0.07; ///< The standard deviation of its logarithm.
constexpr double kCymbalSwapChance = 0.25;
constexpr double kVoiceLossChance = 0.1;
constexpr double kMostNoteLoss = 0.25;
constexpr double kSwingChance = 0.4;
constexpr double kQuickestSwungSixteenths = 0.55; ///< The beat, in seconds.
constexpr double kMostBetween =
    0.15; ///< The share of notes that may lie off the halves of a span that is swung.
constexpr double kMostMistiming = 0.013; ///< A standard deviation, in seconds.

double uniform(std::mt19937& random) {
  return static_cast<double>(random()) / std::mt19937::max();
}

/// Delays the second half of each `span` of places, if few notes lie between the halves. There are few swung
/// takes, and a swung groove read a triplet early is short-long where it should be long-short.
void swing(Excerpt& excerpt, float span, double share) {
  const auto between = std::ranges::count_if(excerpt.notes, [&](const Excerpt::Note& note) {
    return std::abs(std::remainder(note.place, span / 2)) > span / 8;
  });
  if (static_cast<double>(between) > kMostBetween * static_cast<double>(excerpt.notes.size())) {
    return;
  }
  for (Excerpt::Note& note : excerpt.notes) {
    const float offBeat = std::abs(std::remainder(note.place, span)) / (span / 2);
    note.place += static_cast<float>(share - 0.5) * span * std::clamp(2 * offBeat - 0.5F, 0.0F, 1.0F);
  }
}

} // namespace

ExcerptSource::ExcerptSource(const std::vector<PlayedBar>& bars) {
  int current = -1;
  for (const PlayedBar& bar : bars) {
    if (bar.beats != Metre{}.beatsPerBar()) {
      continue;
    }
    if (std::exchange(current, bar.take) != bar.take) {
      takes_.push_back({bar.tempo.period().value, {}});
    }
    for (const PlayedHit& hit : bar.hits) {
      takes_.back().hits.push_back({hit.place + bar.number * Metre{}.placesPerBar(), hit.voice});
    }
  }
  for (std::size_t index = 0; index < takes_.size(); ++index) {
    tickets_.insert(tickets_.end(), std::min(takes_[index].hits.size() / kHitsPerTicket + 1, kMostTickets),
                    index);
  }
}

Excerpt ExcerptSource::draw(std::mt19937& random) const {
  const Take& take = takes_[tickets_[random() % tickets_.size()]];
  const double perPlace = take.period / kPlacesPerBeat;
  const std::size_t first = uniform(random) < kFromTheStart ? 0 : random() % (take.hits.size() * 4 / 5 + 1);
  const double length =
      kShortestExcerpt + (kLongestExcerpt - kShortestExcerpt) * std::pow(uniform(random), 1.5);
  std::size_t last = first;
  while (last + 1 < take.hits.size() &&
         (take.hits[last + 1].place - take.hits[first].place) * perPlace < length) {
    ++last;
  }
  Excerpt excerpt{.period = take.period};
  for (std::size_t index = first; index <= last; ++index) {
    const double age = (take.hits[last].place - take.hits[index].place) * perPlace;
    excerpt.notes.push_back(
        {static_cast<float>(take.hits[index].place), take.hits[index].voice, follow::Critic::fading(age)});
  }
  excerpt.seconds = static_cast<float>(follow::Critic::kMemorySeconds) * (1 - excerpt.notes.front().weight);
  return excerpt;
}

void vary(Excerpt& excerpt, std::mt19937& random) {
  constexpr int kLost = -1;
  struct Swap {
    double chance;
    Voice from;
    Voice to;
  };
  constexpr std::array<Swap, 8> kSwaps{{{0.1, Voice::Snare, Voice::Stick},
                                        {0.3, Voice::Stick, Voice::Snare},
                                        {0.08, Voice::Snare, Voice::Ghost},
                                        {0.1, Voice::SoftHat, Voice::Hat},
                                        {0.1, Voice::SoftRide, Voice::Ride},
                                        {0.15, Voice::OpenHat, Voice::Hat},
                                        {0.06, Voice::Hat, Voice::OpenHat},
                                        {0.04, Voice::Hat, Voice::Tom}}};
  std::array<int, follow::kVoiceCount> becomes{};
  std::iota(becomes.begin(), becomes.end(), 0);
  if (uniform(random) < kCymbalSwapChance) {
    std::swap(becomes[indexOf(Voice::Hat)], becomes[indexOf(Voice::Ride)]);
    std::swap(becomes[indexOf(Voice::SoftHat)], becomes[indexOf(Voice::SoftRide)]);
  }
  for (const Swap& swap : kSwaps) {
    if (uniform(random) < swap.chance) {
      becomes[indexOf(swap.from)] = becomes[indexOf(swap.to)];
    }
  }
  for (int& voice : becomes) {
    voice = uniform(random) < kVoiceLossChance ? kLost : voice;
  }
  const double noteLoss = kMostNoteLoss * uniform(random);
  for (Excerpt::Note& note : excerpt.notes) {
    note.voice = uniform(random) < noteLoss ? kLost : becomes[note.voice];
  }
  std::erase_if(excerpt.notes, [](const Excerpt::Note& note) { return note.voice == kLost; });
  if (uniform(random) < kSwingChance) {
    const bool sixteenths = excerpt.period > kQuickestSwungSixteenths && uniform(random) < 0.5;
    swing(excerpt, sixteenths ? kPlacesPerBeat / 2 : kPlacesPerBeat, 0.56 + 0.16 * uniform(random));
  }
  const double mistiming = kMostMistiming * uniform(random) / excerpt.period * kPlacesPerBeat;
  std::normal_distribution<double> normal;
  for (Excerpt::Note& note : excerpt.notes) {
    note.place += static_cast<float>(mistiming * normal(random));
  }
  excerpt.period *= std::exp(kTempoVariation * std::normal_distribution{}(random));
}

} // namespace sideman::fit
