#include "follow/pulse/beam.hpp"

#include <algorithm>
#include <utility>

namespace sideman::follow {
namespace {

constexpr Seconds kEvidenceLife = 6_s; ///< Weights fade by 1/e in this time.
constexpr Seconds kRollGap = 85_ms; ///< Between strokes on one drum.

// Prices and leads, in nats.
constexpr double kSearchPrice = 12; ///< Of a fresh start,
constexpr Seconds kSearchInterval = 2_s; ///< which is offered after a pause, and this often without one.
constexpr double kCountLead = 10;
constexpr double kShortCountLead = 2.2; ///< And as much again for each point of its likeness.
constexpr double kRent = 0.4; ///< For each beat that a change within the line fails to take the lead.
constexpr double kLoyalty = 2; ///< By which another line must pass the leader.
constexpr Beats kSettling = 100_beats; ///< Until loyalty is settled. After a count, it takes two bars.
constexpr double kSyncPrice = 1.5; ///< For each second, on a path that is away from the band.

// Pruning.
constexpr double kBeamWidth = 40;
constexpr double kNearBeamWidth = 9; ///< Among paths at one place, and near one tempo.
constexpr int kMostPaths = 12;
constexpr int kMostYoungPaths = 40; ///< Further ones, which have heard less than a bar.

bool isYoung(const Path& path) {
  return path.open.age <= Metre{}.beatsPerBar();
}

void addToWeights(std::vector<Path>& paths, double nats) {
  std::ranges::for_each(paths, [=](Path& path) { path.weight += nats; });
}

/// A fork needs no path for a place that is neither a sixteenth nor a triplet.
bool worthAFork(int place) {
  return place % 3 == 0 || place % 4 == 0;
}

double tempoGap(const Path& one, const Path& other) {
  return std::abs(one.pulse.period / other.pulse.period - 1);
}

bool atOnePlace(const Path& one, const Path& other) {
  return wrapped(one.pulse.place - other.pulse.place, kPlacesPerBeat) == 0;
}

/// Whether `path` adds nothing to a survivor that ranks higher.
bool mergesInto(const Path& path, const Path& survivor) {
  if (!atOnePlace(path, survivor)) {
    return false;
  }
  return (tempoGap(path, survivor) < kSameTempo &&
          (path.line != survivor.line || path.stumbledAt == survivor.stumbledAt)) ||
         (tempoGap(path, survivor) < 8 * kSameTempo && survivor.merit - path.merit > kNearBeamWidth);
}

double logOfTotal(const std::vector<Path>& paths) {
  const double most = std::ranges::max_element(paths, {}, &Path::weight)->weight;
  double total = 0;
  for (const Path& path : paths) {
    total += std::exp(path.weight - most);
  }
  return most + std::log(total);
}

} // namespace

Beam::Beam(const DrummerModel& model, const FollowSettings& settings)
    : model_(model, settings), parts_(model.parts), settings_(settings) {}

void Beam::configure(const FollowSettings& settings) {
  settings_ = settings;
  model_.configure(settings);
}

void Beam::clear() {
  paths_.clear();
  noodling_ = {};
  songTempo_ = {};
  doubted_ = false;
}

Onset Beam::onsetOf(const Hit& hit, bool click) {
  Seconds& lastOnDrum = lastOnDrum_[indexOf(hit.drum)];
  const Onset onset{hit.time, voices_.sort(hit), hit.velocity, !empty() && hit.time - lastOnDrum < kRollGap,
                    click};
  lastOnDrum = hit.time;
  return onset;
}

double Beam::hear(const Hit& hit, bool click, const std::optional<BandPosition>& band) {
  const Onset onset = onsetOf(hit, click);
  const Seconds silence = empty() ? 0_s : hit.time - lastHit_;
  lastHit_ = hit.time;
  model_.hearBand(band);
  double logLikelihood = 0;
  if (empty()) {
    addFreshStarts(paths_, model_, settings_, {.time = hit.time}, lines_);
    lastFreshStart_ = unsettledAt_ = hit.time;
  } else {
    logLikelihood = wait(hit.time, silence);
  }
  logLikelihood -= logOfTotal(paths_);
  extend(onset);
  logLikelihood += logOfTotal(paths_);
  addToWeights(paths_, -noodling_.hear(onset));
  weighAgainstBand(hit.time, silence);
  songTempo_.hear(leader().pulse.period, parts_.songTempo ? loyalty() : 0, silence);
  settle();
  if (parts_.looseness && leader().weight > 0) { // Hits with no pulse say nothing of timing.
    model_.learnLooseness(leader());
  }
  return logLikelihood;
}

/// Takes the paths through the silence before a hit, with the transitions that may lie in it. Returns its
/// log-likelihood.
double Beam::wait(Seconds time, Seconds silence) {
  if (const int beat = leader().pulse.place / kPlacesPerBeat; beat > leader().branchedAt) {
    paths_.front().branchedAt = beat;
    for (Path& path : std::span{paths_}.subspan(1)) {
      path.price += path.line == leader().line ? kRent : 0;
    }
    addTempoChanges(paths_, Path{leader()}, parts_, model_.looseness());
  }
  const double fading = std::exp(-(silence / kEvidenceLife));
  std::ranges::for_each(paths_, [=](Path& path) { path.weight *= fading; });
  std::optional<Path> stopped; // The leader, before it has heard the silence.
  if (parts_.stumbles && silence > kShortestBreak && !isYoung(leader())) {
    stopped = leader();
  }
  const double allBefore = logOfTotal(paths_);
  for (Path& path : paths_) {
    model_.pass(path, model_.reach(path, time).first - 1);
  }
  const double logLikelihood = logOfTotal(paths_) - allBefore;
  const double withNoPulse = noodling_.wait(silence);
  addToWeights(paths_, std::exchange(doubted_, false) ? kChanceWeight - leader().weight : -withNoPulse);
  if (stopped) {
    stopped->weight = leader().weight;
    addStumbles(paths_, *stopped, model_, time);
  }
  search(time, silence);
  return logLikelihood;
}

/// Offers fresh starts, after a pause and now and then without one.
void Beam::search(Seconds time, Seconds silence) {
  const Path& source = leader();
  const bool paused = silence > std::max(source.pulse.tempo().duration(kLongestGap), kShortestBreak * 2);
  if (silence > source.pulse.tempo().duration(kLongestGap * 2)) {
    // Another tempo after a rest is a fresh start. Steps would carry the old count into it.
    for (Path& path : paths_) {
      path.branchedAt = path.beat + Metre{}.beatsPerBar();
    }
  }
  if (parts_.freshStarts && (paused || time - lastFreshStart_ > kSearchInterval)) {
    const std::size_t count = paths_.size();
    // The account with no pulse has weight 0, and a song may start from there too.
    const double weight = std::max(source.weight - kSearchPrice, paused ? 0 : -HUGE_VAL);
    addFreshStarts(paths_, model_, settings_,
                   {time, paused ? Origin::Opening : Origin::Midstream, weight, loyalty(),
                    source.pulse.period, meritOf(source, parts_) - kBeamWidth},
                   lines_);
    lastFreshStart_ = paths_.size() > count ? time : lastFreshStart_;
  }
}

void Beam::extend(const Onset& onset) {
  const std::size_t count = paths_.size();
  for (std::size_t index = 0; index < count; ++index) {
    const PathModel::Reach reach = model_.reach(paths_[index], onset.time);
    if (!reach.forks) {
      model_.absorb(paths_[index], onset, reach.first, reach.last, true);
      continue;
    }
    const auto nearest = std::clamp(
        static_cast<int>(std::floor(paths_[index].pulse.placeAt(onset.time) + 0.5)), reach.first, reach.last);
    Path walker = paths_[index];
    for (int place = reach.first; place <= reach.last; ++place) {
      if (worthAFork(place) || place == nearest) {
        model_.pass(walker, place);
        Path& fork = place == nearest ? paths_[index] = walker : paths_.emplace_back(walker);
        model_.absorb(fork, onset, place, place, place == nearest);
      }
    }
  }
}

/// The paper's band-sync likelihood. A drummer hears the band, and after a rest has nothing else to go by.
void Beam::weighAgainstBand(Seconds time, Seconds silence) {
  if (const std::optional<BandPosition>& band = model_.band()) {
    const Beats position = band->timeline.beatAt(time);
    for (Path& path : paths_) {
      const Beats apart{std::remainder((beatsOfPlaces(path.pulse.placeAt(time)) - position).value, 1)};
      const double away = varianceOf(band->timeline.tempo.duration(apart)) / varianceOf(kAtOnce);
      path.weight -= kSyncPrice * std::min(silence, kEvidenceLife).value * (1 - std::exp(-away / 2));
    }
  }
}

/// What it costs to leave the leader's line. It grows as the drummer goes on playing with the band.
double Beam::loyalty() const {
  const Origin origin = leader().open.origin;
  const Beats played = leader().pulse.tempo().beatsIn(lastHit_ - unsettledAt_);
  if (origin == Origin::Imposed && played > 0_beats) {
    return 2 * kBeamWidth; // Only a pause can undo what a control asked for.
  }
  return kSettledLoyalty *
         std::min(played / (origin == Origin::Counted ? Metre{}.bar() * 2 : kSettling), 1.0);
}

std::vector<Path*> Beam::ranked() {
  const int leadingLine = leader().line;
  std::vector<Path*> order;
  for (Path& path : paths_) {
    // A slower branch has yet to hear the leader's last beat. It must not gain by missing bad news.
    const bool behind = path.line == leadingLine && path.stumbledAt == leader().stumbledAt &&
                        path.open.age < leader().open.age;
    const double merit = meritOf(path, parts_, behind ? leader().last->pulseOdds : HUGE_VAL) -
                         songTempo_.priceOf(path.pulse.period) + (path.line == leadingLine ? kLoyalty : 0);
    path.merit = std::isfinite(merit) ? merit : -HUGE_VAL;
    order.push_back(&path);
  }
  std::ranges::stable_sort(order, std::greater{}, &Path::merit);
  return order;
}

void Beam::settle() {
  const int leadingLine = leader().line;
  std::array<int, 2> room{kMostPaths, kMostYoungPaths};
  survivors_.clear();
  for (Path* path : ranked()) {
    int& left = room[isYoung(*path) ? 1 : 0];
    const auto absorbs = [&](const Path& survivor) { return mergesInto(*path, survivor); };
    if (survivors_.empty() || (left > 0 && path->merit > survivors_.front().merit - kBeamWidth &&
                               std::ranges::none_of(survivors_, absorbs))) {
      survivors_.push_back(std::move(*path));
      --left;
    }
  }
  paths_.swap(survivors_);

  // Prices count from the leader, and those of the other lines keep step with the loyalty to it.
  if (leader().line != leadingLine) {
    unsettledAt_ = lastHit_;
    loyalty_ = 0;
  }
  const double paid = leader().price;
  const double risen = loyalty() - std::exchange(loyalty_, loyalty());
  for (Path& path : paths_) {
    path.price = std::max(path.price - paid + (path.line == leader().line ? 0 : risen), 0.0);
  }
}

void Beam::takeCount(const CountOff& count, bool inSong) {
  Path path = toldPath(model_, count.pulse, count.origin, count.beatsPerBar, settings_);
  path.passed = count.pulse.place;
  path.line = ++lines_;
  path.weight = leader().weight;
  const bool recounts =
      count.recountPrice > 0 && leader().open.origin >= Origin::Drummed && leader().open.age < count.clicks;
  if (recounts) {
    path.price = count.recountPrice;
  } else if (count.origin == Origin::Counted) {
    path.weight += kCountLead + std::max(leader().merit - meritOf(path, parts_) + kCountLead, -path.weight);
  } else {
    path.weight =
        std::max(path.weight, 0.0) + (count.wholeBar() ? kCountLead : kShortCountLead * (1 + count.likeness));
  }
  path.merit = meritOf(path, parts_);
  const bool leads = path.merit > leader().merit || (count.wholeBar() && !inSong && !recounts);
  if (count.wholeBar() && leads) {
    songTempo_ = {};
  }
  paths_.insert(leads ? paths_.begin() : paths_.end(), std::move(path));
}

void Beam::takeBackCount() {
  if (paths_.size() > 1) {
    std::erase_if(paths_, [&](const Path& path) { return path.line == lines_ && path.open.age == 1; });
  }
}

void Beam::impose(const Timeline& timeline, int beatsPerBar, Seconds now) {
  const auto place = static_cast<int>(std::floor(timeline.beatAt(now).value * kPlacesPerBeat));
  const Seconds period = timeline.tempo.period();
  const Pulse pulse{place, timeline.timeAt(beatsOfPlaces(place)), period, 2 * model_.jitterVariance(),
                    0,     varianceOf(period * kSameTempo) / 2};
  clear();
  paths_.push_back(toldPath(model_, pulse, Origin::Imposed, beatsPerBar, settings_));
  paths_.front().weight = kCountLead;
  paths_.front().line = ++lines_;
  lastHit_ = now;
  unsettledAt_ = now;
}

Beam::Consensus Beam::consensus(Seconds now) const {
  const double place = leader().pulse.placeAt(now);
  double all = 0;
  double agreeing = 0;
  double total = 0;
  double ahead = 0;
  Seconds period;
  for (const Path& path : paths_) {
    const double vote = std::exp(std::min(path.merit - leader().merit, 0.0) / kPulseOddsSay);
    const double apart = std::remainder(path.pulse.placeAt(now) - place, kPlacesPerBeat);
    all += vote;
    agreeing += atOnePlace(path, leader()) &&
                        (path.line == leader().line || tempoGap(path, leader()) < 3 * kSameTempo)
                    ? vote
                    : 0;
    if (tempoGap(path, leader()) < 3 * kSameTempo && std::abs(apart) < 1.7) {
      const double weight = std::exp(std::min(path.merit - leader().merit, 0.0));
      total += weight;
      ahead += weight * (apart - path.pulse.sway / path.pulse.period * kPlacesPerBeat);
      period += path.pulse.period * weight;
    }
  }
  return {{Tempo::withPeriod(period / total), beatsOfPlaces(place + ahead / total), now}, agreeing / all};
}

} // namespace sideman::follow
