#include "follow/place/place_model.hpp"

#include "follow/place/own_groove.hpp"
#include "follow/tracker.hpp"

#include <algorithm>
#include <cmath>

namespace sideman::follow {

/// What the place model knows once a beat is over.
struct Decoded {
  std::shared_ptr<const int> identity;
  Trellis::Column column;
  Trellis::Column ahead; ///< For the next beat, if it holds no jump.
  ByBarBeat chances; ///< Of each place.
  float rested = 0; ///< The silent beats in a row, fading once the drummer is back.
  float exactness = 0; ///< The share of strokes lately played as the best pattern has them.
  OwnGroove own;
};

namespace {

// Naming the pattern. Prices are in nats.
constexpr float kChangeOnDownbeat = 3.3F;
constexpr float kChangeElsewhere = 7;
constexpr float kRenamingLead = 1.7F; ///< By which another pattern must pass the named one.
constexpr float kLooseSay = 0.25F; ///< The drum likelihood's weight when no pattern is played as written,
constexpr float kExactSay = 4; ///< and when one is.
constexpr float kExactnessPower = 11;
constexpr float kExactnessGain = 0.08F; ///< For each beat.
constexpr float kFirstExactness = 0.85F;
constexpr float kWorstBeat = 7; ///< The most that one beat counts against a pattern: it may be a fill.
constexpr float kTempoPrice = 0.25F; ///< A beat, far from a pattern's tempo. It parts those written alike.

// Finding the place.
constexpr float kOpeningBeats = 8; ///< The next fades by 1/e over these.
constexpr float kPatternsPlace = 0.4F; ///< The share of the drum likelihood that bears on the place.
constexpr float kStayWithTheBand = 1; ///< By which another place must pass the band's, if there was no count.
constexpr float kRejoinWithTheBand = 3; ///< The most for taking the band's number after a rest.

/// The transitions' odds, given the network's for each Jump.
Trellis::Odds oddsOf(const Eigen::Array<float, kJumpCount, 1>& jumps) {
  return {jumps, -kChangeOnDownbeat, -kChangeElsewhere};
}

Trellis::Odds withNoJump() {
  return oddsOf(Eigen::Array<float, kJumpCount, 1>::Constant(-1e3F));
}

/// The log-likelihood of each place, from where the earlier beats that are most like this one were.
ByBarBeat recalledPlaces(const HeardBeat& beat) {
  ByBarBeat sum = ByBarBeat::Zero();
  float total = 1e-30F;
  const float most = beat.recallOdds.maxCoeff();
  const HeardBeat* earlier = beat.before.get();
  for (int ago = 0; ago < kComparedBeats && earlier != nullptr && earlier->played.age > 0 && earlier->decoded;
       ++ago, earlier = earlier->before.get()) {
    const float weight = std::exp(beat.recallOdds[ago] - most + earlier->trust);
    sum += weight * earlier->decoded->chances;
    total += weight;
  }
  return beat.recallSay * (1 + sum / (total * layout::kLeastRecalled)).log();
}

Metre usualMetre(int beats, const PatternLibrary& library) {
  const Metre usual = beats == 2 ? Metre{6, 8} : Metre{beats, beats == kMostBeatsPerBar ? 8 : 4};
  const auto other =
      std::ranges::find(library, beats, [](const Pattern& pattern) { return pattern.metre.beatsPerBar(); });
  return usual == Metre{} || other == library.end() || std::ranges::count(library, usual, &Pattern::metre) > 0
             ? usual
             : other->metre;
}

} // namespace

PlaceModel::PlaceModel(const PatternLibrary& library, const FollowSettings& settings,
                       const FollowerParts& parts)
    : parts_(parts) {
  const std::optional<Metre> told = metreOf(settings.metre);
  std::array<Pattern, kMostBeatsPerBar + 1> empties;
  std::vector<const Pattern*> patterns;
  const auto add = [&](const Pattern& pattern, int index) {
    grooves_.push_back({index, pattern.metre});
    trellis_.addPattern(pattern.bars, pattern.metre.beatsPerBar());
    patterns.push_back(&pattern);
  };
  for (int beats = BarBeat::kShortestBar; beats <= kMostBeatsPerBar; ++beats) {
    const Metre metre = empties[beats].metre = told.value_or(usualMetre(beats, library));
    const std::size_t before = patterns.size();
    for (int index = 0; metre.beatsPerBar() == beats && index < std::ssize(library); ++index) {
      if (library[index].metre == metre && !library[index].fill) {
        add(library[index], index);
      }
    }
    if (metre.beatsPerBar() == beats && patterns.size() == before) {
      add(empties[beats], kNoPattern);
    }
  }
  odds_ = PatternOdds{patterns};
  logPeriods_ = hasTempo_ = Trellis::Column::Zero(std::ssize(trellis_.states()));
  for (Eigen::Index state = 0; state < logPeriods_.size(); ++state) {
    if (const std::optional<Tempo>& usual = patterns[trellis_.states()[state].pattern]->usualTempo) {
      logPeriods_[state] = static_cast<float>(std::log(usual->period().value));
      hasTempo_[state] = 1;
    }
  }
}

Trellis::Column PlaceModel::spread(const ByBarBeat& byPlace) const {
  return Trellis::Column::NullaryExpr(std::ssize(trellis_.states()), [&](Eigen::Index state) {
    return byPlace[trellis_.states()[state].place.index()];
  });
}

/// For a beat that has none before it, or was decoded for another library.
Decoded PlaceModel::startAfter(const HeardBeat& beat) const {
  ByBarBeat next = ByBarBeat::Zero();
  for (int place = 0; place < BarBeat::kCount; ++place) {
    if (beat.told) {
      next[place] = beat.told->index() == place
                        ? 0
                        : (beat.played.origin < Origin::Drummed ? -0.01F : -kCostAgainstTheCount);
    } else if (beat.decoded) {
      next[BarBeat::at(place).next().index()] =
          std::max(std::log(beat.decoded->chances[place]), -kCostAgainstTheCount);
    }
  }
  return {identity_,
          {},
          spread(next),
          beat.decoded ? beat.decoded->chances : ByBarBeat{ByBarBeat::Zero()},
          0,
          kFirstExactness};
}

/// A groove that is like some pattern turned round would pile up evidence against the count for ever. So the
/// drums choose freely among the patterns at each place, but only a fading share of that moves the places.
Trellis::Column PlaceModel::weighDrums(const Trellis::Column& column, const PlayedBeat& beat, int steps,
                                       float exactness) const {
  if (std::ranges::max(beat.velocities) == 0) {
    return column; // A rest says nothing of the groove.
  }
  const Trellis::Column drums = odds_.score(beat, steps);
  const float say = std::lerp(kLooseSay, kExactSay, std::pow(exactness, kExactnessPower));
  const Trellis::Column strange =
      (5 * (logPeriods_ - static_cast<float>(std::log(beat.period.value)))).square().min(1) * hasTempo_;
  const Trellis::Column weighed =
      column + say * drums.max(drums.maxCoeff() - kWorstBeat) - kTempoPrice * strange;
  const float kept =
      parts_.patternsPlace ? kPatternsPlace * std::exp(-static_cast<float>(beat.age) / kOpeningBeats) : 0;
  return weighed - spread((1 - kept) * (trellis_.byPlace(weighed) - trellis_.byPlace(column)));
}

const Decoded& PlaceModel::decode(const HeardBeat& beat) const {
  if (beat.decoded && beat.decoded->identity == identity_) {
    return *beat.decoded;
  }
  if (!beat.before || beat.decoded) {
    return *(beat.decoded = std::make_shared<Decoded>(startAfter(beat)));
  }
  const Decoded& before = decode(*beat.before);
  ByBarBeat likelihoods = beat.placeLikelihoods + recalledPlaces(beat);
  if (parts_.ownGroove) {
    likelihoods += beat.ownSay * before.own.likelihoods(beat.trace.sketch);
  }
  if (beat.band) {
    likelihoods[beat.band->index()] += std::clamp(before.rested - 2, 0.0F, kRejoinWithTheBand);
  }
  Trellis::Column column = before.column.size() == 0 || !parts_.barJumps
                               ? before.ahead
                               : trellis_.advance(before.column, oddsOf(beat.jumpOdds));
  column = weighDrums(column + spread(likelihoods), beat.played, kPlacesPerBeat, before.exactness);
  int best = 0;
  column -= column.maxCoeff(&best);

  const auto [matched, possible] = odds_.matches(beat.played, best);
  const double gain = matched == 0 ? 0 : std::max<double>(kExactnessGain, 1.0 / (beat.played.age + 2));
  const auto exactness =
      static_cast<float>(std::lerp(before.exactness, matched / std::max<double>(possible, 1), gain));
  const float rested = beat.trace.struck.any() ? before.rested * 0.8F : before.rested + 1;
  const ByBarBeat chances = trellis_.byPlace(column).exp();
  auto decoded = std::make_shared<Decoded>(Decoded{identity_, column, trellis_.advance(column, withNoJump()),
                                                   chances / chances.sum(), rested, exactness, before.own});
  decoded->own.learn(beat.trace.sketch, decoded->chances);
  return *(beat.decoded = std::move(decoded));
}

Whereabouts PlaceModel::find(const HeardBeat& last, const PlayedBeat& open, int steps) {
  const Decoded& decoded = decode(last);
  // Four fast clicks may be the start of seven. The network has not heard the open beat, which says whether.
  const bool countEnded = last.before && last.before->told && last.played.origin >= Origin::Drummed &&
                          !last.trace.struck.any() && !open.clicked;
  const Trellis::Column column =
      weighDrums(countEnded ? trellis_.advance(decode(*last.before).ahead, withNoJump()) : decoded.ahead,
                 open, steps, decoded.exactness);
  ByBarBeat places = trellis_.byPlace(column);
  // With no count, two places can stay level for many bars. The drummer hears the band, so it breaks the tie.
  if (last.band && last.played.origin < Origin::TwoClicks) {
    places[last.band->next().index()] += kStayWithTheBand;
  }
  int best = 0;
  const float most = places.maxCoeff(&best);
  Whereabouts found{.place = BarBeat::at(best), .sureness = 1 / (places - most).exp().sum()};
  rank(column, found);
  return found;
}

/// Names the pattern, among those at the place that was found.
void PlaceModel::rank(const Trellis::Column& column, Whereabouts& found) {
  std::vector<std::pair<float, const Trellis::State*>> rivals;
  for (const Trellis::State& state : trellis_.states()) {
    if (state.place == found.place) {
      const float score =
          column[&state - trellis_.states().data()] + (state.pattern == named_ ? kRenamingLead : 0);
      if (state.bar == 0) {
        rivals.emplace_back(score, &state);
      } else if (score > rivals.back().first) {
        rivals.back() = {score, &state};
      }
    }
  }
  const auto ranked = std::min(std::ssize(rivals), std::ssize(found.ranking));
  std::ranges::partial_sort(rivals, rivals.begin() + ranked, [](const auto& one, const auto& other) {
    return std::pair{-one.first, one.second} < std::pair{-other.first, other.second};
  });
  float total = 0;
  for (const auto& rival : rivals) {
    total += std::exp(rival.first - rivals.front().first);
  }
  named_ = rivals.front().second->pattern;
  found.metre = grooves_[named_].metre;
  found.pattern = grooves_[named_].index;
  found.patternBar = rivals.front().second->bar;
  for (int rank = 0; rank < ranked && found.pattern != kNoPattern; ++rank) {
    found.ranking[rank] = {grooves_[rivals[rank].second->pattern].index,
                           std::exp(rivals[rank].first - rivals.front().first) / total};
  }
}

} // namespace sideman::follow
