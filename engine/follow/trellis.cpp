#include "follow/trellis.hpp"

#include <utility>

namespace sideman::follow {
namespace {

/// Paths whose doubts about the tempo differ by more than this factor are different accounts.
constexpr double kMergeVarianceRatio = 4;
constexpr std::size_t kPoolSize = 1200; ///< Paths. When they run out, the lightest do not fork.
constexpr double kNearTempo = 0.2;
constexpr int kKeptForCounts = 8;
constexpr double kLostLogWeight = -200;

std::size_t cellOf(const Path& path) {
  return path.beats * kMostPlacesPerBar + wrapped(path.pulse.anchor, path.placesPerBar());
}

/// A fork needs no path for a place that is neither a sixteenth nor a triplet.
bool worthAFork(int place) {
  return place % 3 == 0 || place % 4 == 0;
}

} // namespace

Trellis::Trellis(const PathModel& model) : model_(model) {
  paths_.reserve(kPoolSize);
  spare_.reserve(kPoolSize);
  while (spare_.size() < kPoolSize) {
    model_.forgetPatterns(*spare_.emplace_back(std::make_unique<Path>()));
  }
}

void Trellis::clear() {
  std::ranges::move(paths_, std::back_inserter(spare_));
  paths_.clear();
}

Path& Trellis::recycled() {
  if (spare_.empty()) {
    return *paths_.emplace_back(std::make_unique<Path>());
  }
  paths_.push_back(std::move(spare_.back()));
  spare_.pop_back();
  return *paths_.back();
}

Path& Trellis::add(int beats, const Pulse& pulse, double logWeight) {
  Path& path = recycled();
  model_.begin(path, beats, pulse, logWeight);
  return path;
}

Path& Trellis::addCopy(const Path& source, double cost) {
  Path& path = recycled();
  path = source;
  path.logWeight -= cost;
  return path;
}

void Trellis::extend(const Onset& onset) {
  const std::size_t count = paths_.size();
  for (std::size_t index = 0; index < count; ++index) {
    Path& path = *paths_[index];
    const PathModel::Reach reach = model_.reach(path, onset);
    if (reach.forks && std::ssize(spare_) > reach.last - reach.first + kKeptForCounts) {
      fork(path, onset, reach);
    } else {
      model_.pass(path, static_cast<int>(std::floor(path.pulse.placeAt(onset.time) + 0.5)));
      const int first = reach.forks ? std::max(reach.first, path.echo.newest() - 1) : reach.first;
      model_.absorb(path, onset, first, reach.forks ? first + 2 : reach.last, true);
    }
  }
  // Whatever the arithmetic did, what follows may rely on finite paths, and on there being one.
  for (const std::unique_ptr<Path>& path : paths_) {
    if (!std::isfinite(path->logWeight + path->pulse.time + path->pulse.period + path->pulse.aimVariance())) {
      const double unknown = model_.jitterVariance();
      model_.begin(*path, path->beats,
                   {.time = onset.time, .timeVariance = unknown, .periodVariance = unknown}, kLostLogWeight);
    }
  }
}

void Trellis::fork(Path& path, const Onset& onset, const PathModel::Reach& reach) {
  int last = reach.last;
  while (last > reach.first && !worthAFork(last)) {
    --last;
  }
  const auto nearest =
      std::clamp(static_cast<int>(std::floor(path.pulse.placeAt(onset.time) + 0.5)), reach.first, last);
  for (int place = reach.first; place < last; ++place) {
    if (worthAFork(place) || place == nearest) {
      model_.pass(path, place);
      model_.absorb(addCopy(path, 0), onset, place, place, place == nearest);
    }
  }
  model_.pass(path, last);
  model_.absorb(path, onset, last, last, last == nearest);
}

bool Trellis::mergedAway(const Path& path, Path* neighbours) const {
  const Tuning& tuning = model_.tuning();
  bool outclassed = false;
  for (Path* survivor = neighbours; survivor != nullptr; survivor = survivor->next) {
    const double apart = std::abs(survivor->pulse.period / path.pulse.period - 1);
    const double doubts = survivor->pulse.periodVariance / path.pulse.periodVariance;
    if (apart < tuning.mergeTempo && doubts < kMergeVarianceRatio && doubts > 1 / kMergeVarianceRatio) {
      survivor->logWeight += std::log1p(std::exp(path.logWeight - survivor->logWeight));
      return true;
    }
    outclassed = outclassed || (apart < kNearTempo && survivor->logWeight - path.logWeight > tuning.nearBeam);
  }
  return outclassed;
}

double Trellis::settle(std::size_t most) {
  const auto heavier = [](const auto& one, const auto& other) { return one->logWeight > other->logWeight; };
  std::ranges::sort(paths_, heavier);
  const double heaviest = paths_.front()->logWeight;
  std::size_t kept = 0;
  for (std::unique_ptr<Path>& path : paths_) {
    Path*& neighbours = survivorsByPlace_[cellOf(*path)];
    if (kept < most && path->logWeight > heaviest - model_.tuning().beam && !mergedAway(*path, neighbours)) {
      path->next = std::exchange(neighbours, path.get());
      std::swap(paths_[kept++], path);
    }
  }
  std::move(paths_.begin() + static_cast<std::ptrdiff_t>(kept), paths_.end(), std::back_inserter(spare_));
  paths_.resize(kept);
  std::ranges::sort(paths_, heavier);

  double total = 0;
  for (const std::unique_ptr<Path>& path : paths_) {
    survivorsByPlace_[cellOf(*path)] = nullptr;
    total += std::exp(path->logWeight - heaviest);
  }
  const double logTotal = heaviest + std::log(total);
  for (const std::unique_ptr<Path>& path : paths_) {
    path->logWeight -= logTotal;
  }
  return logTotal;
}

} // namespace sideman::follow
