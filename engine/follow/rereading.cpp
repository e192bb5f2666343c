#include "follow/rereading.hpp"

namespace sideman::follow {
namespace {

constexpr int kBar = Metre{}.placesPerBar();
constexpr int kNewOrigin =
    16 * kBar; ///< Late enough that no remembered place falls in the count-in, below 0.
constexpr std::size_t kMostRereadings = 2;
constexpr std::size_t kMostNotes = 128;
constexpr std::size_t kLeastNotes = 8;

/// Renumbers places: `origin` becomes a downbeat, and the tempo is multiplied by `ratio`.
struct Rereading {
  double ratio = 1;
  int origin = 0;
  double cost = 0;
  int offCount = 0;
  double merit = 0;

  int operator()(int place) const {
    return kNewOrigin + static_cast<int>(std::floor((place - origin) * ratio + 0.5));
  }
};

struct Note {
  int place = 0;
  Voice voice = Voice::Kick;
  float weight = 0;
};

/// What a path remembers, newest first.
class Recollection {
public:
  explicit Recollection(const Path& path) {
    const float fading = Critic::fading(path.pulse.period / kPlacesPerBeat);
    float weight = 1;
    int place = path.echo.newest();
    for (; place >= path.echo.oldest() && count_ + kVoiceCount <= kMostNotes; --place, weight *= fading) {
      for (unsigned voices = path.echo.voicesAt(place); voices != 0; voices &= voices - 1) {
        notes_[count_++] = {place, static_cast<Voice>(std::countr_zero(voices)), weight};
      }
    }
    seconds_ = static_cast<float>(Critic::kMemorySeconds) * (1 - weight);
    oldest_ = place + 1;
  }

  std::span<const Note> notes() const { return {notes_.data(), count_}; }
  int oldest() const { return oldest_; }

  Critic::Impression impression(const Critic& critic, const Rereading& reading) const {
    Critic::Impression shown{.seconds = seconds_};
    for (const Note& note : notes()) {
      critic.show(shown, wrapped(reading(note.place), kBar), note.voice, note.weight);
    }
    return shown;
  }

private:
  std::array<Note, kMostNotes> notes_;
  std::size_t count_ = 0;
  float seconds_ = 0;
  int oldest_ = 0;
};

template <typename Visit>
void forEachRereading(const Path& source, int downbeat, const Tuning& tuning, const Doubts& doubts,
                      const Visit& visit) {
  const int offCount = source.offCount;
  for (int shift = 3; shift < kBar; ++shift) {
    if (shift % 3 != 0 && shift % 4 != 0) {
      continue;
    }
    const bool nudge = std::min(shift, kBar - shift) <= 4; // A sixteenth or a triplet.
    const double told = shift % kPlacesPerBeat == 0
                            ? tuning.countedBarCost
                            : (nudge ? tuning.countedNudgeCost : tuning.countedBeatCost);
    // After a slip, it may have been none, or one the other way.
    const int left = wrapped(offCount - shift, kBar);
    const bool doubtsASlip = offCount != 0 && (left == 0 || left == kBar - offCount);
    visit(Rereading{1, downbeat + shift, doubts.counted && !doubtsASlip ? told : tuning.rereadCost,
                    nudge ? offCount : left});
  }
  if (!doubts.tempoIsOpen) {
    return;
  }
  for (const double ratio : kMistakenTempos) {
    const double period = source.pulse.period / ratio;
    if (std::abs(std::log2(period / doubts.homePeriod.value_or(period))) > kFarthestRunningStart) {
      continue;
    }
    const auto bar = static_cast<int>(std::lround(kBar / ratio));
    const int step = bar % 3 == 0 ? (ratio < 1 ? 6 : 3) : (ratio < 1 ? 8 : 4);
    for (int shift = 0; shift < bar; shift += step) {
      visit(Rereading{ratio, downbeat + shift, tuning.retempoCost});
    }
  }
}

void addRereading(Trellis& trellis, const PathModel& model, const Path& source, const Recollection& past,
                  const Rereading& reading) {
  const int anchor = reading(source.pulse.anchor);
  const double period = source.pulse.period / reading.ratio;
  const double exact = kNewOrigin + (source.pulse.anchor - reading.origin) * reading.ratio;
  const Pulse pulse{anchor,
                    source.pulse.time + (anchor - exact) * period / kPlacesPerBeat,
                    period,
                    source.pulse.timeVariance,
                    source.pulse.covariance / reading.ratio,
                    source.pulse.periodVariance / (reading.ratio * reading.ratio)};
  Path& path = trellis.add(Metre{}.beatsPerBar(), pulse, source.logWeight + reading.merit);
  path.looseness = source.looseness;
  path.offCount = reading.offCount;
  path.impression = past.impression(model.critic(), reading);
  path.opening = source.opening.renumbered(reading);
  path.standing = model.standing(path.impression, path.opening, period);
  const int newest = std::max(reading(source.echo.newest()), anchor);
  path.echo.restart(std::max(reading(past.oldest()), newest - Echo::kLongest), newest);
  for (const Note& note : past.notes()) {
    if (reading(note.place) >= path.echo.oldest()) {
      path.echo.note(reading(note.place), note.voice);
    }
  }
}

} // namespace

void addRereadings(Trellis& trellis, const PathModel& model, const Doubts& doubts) {
  const Path& source = *trellis.paths().front();
  if (doubts.counted && !source.inCommonTime()) {
    return;
  }
  const Recollection past{source};
  if (past.notes().size() < kLeastNotes) {
    return;
  }
  const auto scoreOf = [&](const Rereading& reading) {
    return model.standing(past.impression(model.critic(), reading), source.opening.renumbered(reading),
                          source.pulse.period / reading.ratio);
  };
  const int downbeat = source.pulse.anchor - wrapped(source.pulse.anchor, source.placesPerBar());
  const double asItStands = scoreOf({1, downbeat});
  const PatternBank& bank = model.bank(source.beats);

  std::array<Rereading, kMostRereadings> best{};
  std::size_t found = 0;
  forEachRereading(source, downbeat, model.tuning(), doubts, [&](Rereading reading) {
    const Tempo tempo{source.pulse.tempo().bpm * reading.ratio};
    const double gain = tempo < bank.slowest() || tempo > bank.fastest() ? 0 : scoreOf(reading) - asItStands;
    reading.merit = model.tuning().criticWeight * gain - reading.cost;
    Rereading& slot =
        found < best.size() ? best[found] : *std::ranges::min_element(best, {}, &Rereading::merit);
    if (gain > 0 && (found < best.size() || reading.merit > slot.merit)) {
      slot = reading;
      found = std::min(found + 1, best.size());
    }
  });
  for (Rereading reading : std::span{best}.first(found)) {
    // In another metre the critic can only say which 4/4 reading is the best rival, not that it is better.
    reading.merit = source.inCommonTime() ? reading.merit : -reading.cost;
    addRereading(trellis, model, source, past, reading);
  }
}

} // namespace sideman::follow
