#include "support/evening/gig.hpp"

#include "support/evening/invented_grooves.hpp"
#include "support/evening/song_writer.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <stdexcept>

namespace sideman::test {
namespace {

constexpr Seconds kForEver{1e9};

class GigMaker {
public:
  GigMaker(const Material& material, Groove groove, Dice& dice)
      : material_(material), groove_(std::move(groove)), dice_(dice) {
    manner_ = {.tempo = Tempo{groove_.tempo.bpm * dice.between(0.92, 1.08)},
               .swung = groove_.swung,
               .wander = 0.003,
               .jitter = groove_.human ? 0_ms : 8_ms};
  }

  Gig longTake() { return play(excerpt(240_s)); }

  Gig song(double oddBars) {
    if (dice_.chance(0.5)) {
      use(inventBackbeat(groove_.tempo, dice_));
    }
    return play(writeSong(material_, groove_, 64, oddBars, dice_));
  }

  /// The first four bars, or the bars from the second on if there is no count.
  Gig start(WayIn wayIn) {
    manner_.wayIn = wayIn;
    Gig gig = play(excerpt(25_s));
    if (wayIn == WayIn::Fill) {
      gig.beats.erase(gig.beats.begin(), gig.beats.begin() + 4);
    } else {
      gig.beats.resize(std::min<std::size_t>(gig.beats.size(), 16));
    }
    if (wayIn != WayIn::TwoBars && wayIn != WayIn::Fill) {
      gig.quiet = {{0_s, gig.start - manner_.tempo.period() / 2}};
    }
    return gig;
  }

  Gig stumbles() {
    manner_.stumbles = 0.06;
    return play(excerpt(50_s));
  }

  /// Another song comes first. This one starts `gap` after its last hit.
  Gig afterASong(bool crash, Seconds gap, WayIn wayIn = WayIn::Count) {
    GigMaker other{material_, material_.anyTake(dice_), dice_};
    other.manner_.slowing = crash ? 1e-6 : 0;
    std::vector<Hit> hits = other.play(other.excerpt(20_s)).hits;
    const Seconds over = hits.back().time + other.manner_.tempo.duration(20_beats);
    manner_.wayIn = wayIn;
    Gig gig = wayIn == WayIn::Count ? play(excerpt(25_s)) : fromTheThirdBar(excerpt(25_s));
    const Seconds shift = hits.back().time + gap - gig.hits.front().time;
    std::ranges::copy(noodle(hits.back().time + 1.5_s, hits.back().time + gap - 1.5_s, dice_),
                      std::back_inserter(hits));
    std::ranges::for_each(gig.hits, [&](Hit& hit) { hit.time += shift; });
    std::ranges::for_each(gig.beats, [&](BeatMark& beat) { beat.time += shift; });
    gig.quiet = {{over, gig.hits.front().time}};
    gig.hits.insert(gig.hits.begin(), hits.begin(), hits.end());
    return gig;
  }

  Gig ending() {
    manner_.slowing = dice_.between(0.15, 0.5);
    Gig gig = play(excerpt(30_s));
    gig.beats.erase(gig.beats.begin(), gig.beats.end() - std::min<std::ptrdiff_t>(std::ssize(gig.beats), 16));
    gig.quiet = {{gig.hits.back().time + gig.beats.back().tempo.duration(4_beats), kForEver}};
    return gig;
  }

  Gig swing(int beats) {
    use(inventSwing(beats, Tempo{dice_.between(120, beats == 4 ? 300 : 240)}, dice_));
    return fromTheThirdBar(excerpt(40_s));
  }

  /// A song whose bars are cut to the metre. 6/8 and 12/8 are played as a shuffle and counted in eighths.
  Gig inMetre(int beats, bool compound) {
    while (compound && !(groove_.swung && groove_.tempo < 125_bpm && groove_.beats() == 4)) {
      use(dice_.chance(0.5) ? material_.anyTake(dice_)
                            : inventBackbeat(Tempo{dice_.between(50, 100)}, dice_));
    }
    manner_.wayIn = compound ? WayIn::Eighths : WayIn::Count;
    use(beats == 4 ? groove_ : recut(groove_, beats, dice_));
    return fromTheThirdBar(writeSong(material_, groove_, 32, 0, dice_));
  }

private:
  void use(Groove groove) {
    groove_ = std::move(groove);
    manner_.tempo = groove_.tempo;
    manner_.swung = groove_.swung;
    manner_.jitter = groove_.human ? 0_ms : 9_ms;
  }

  std::vector<PlayedBar> excerpt(Seconds longest) const {
    const auto bars = static_cast<int>(groove_.tempo.beatsIn(longest).value) / groove_.beats();
    return barsOf(groove_, 0,
                  groove_.human ? std::clamp(static_cast<int>(groove_.bars.size()), 6, std::max(bars, 6))
                                : bars);
  }

  Gig fromTheThirdBar(std::vector<PlayedBar> bars) {
    Gig gig = play(std::move(bars));
    gig.beats.erase(gig.beats.begin(), gig.beats.begin() + 2 * groove_.beats());
    return gig;
  }

  /// Leaves out the beats in a long rest, and the two bars after a stumble.
  Gig play(std::vector<PlayedBar> bars) {
    const PlayedSong song = perform(material_, std::move(bars), manner_, dice_);
    Gig gig{song.scene()};
    std::vector<BeatMark> judged;
    int grace = 0;
    for (std::size_t index = 0; index < gig.beats.size(); ++index) {
      const BeatMark& beat = gig.beats[index];
      const bool stumbles = song.beats[song.first + index].afterAStumble;
      const auto next = std::ranges::lower_bound(song.hits, beat.time - 1_s, {}, &Hit::time);
      grace = stumbles ? 8 : grace - 1;
      if (grace <= 0 && next != song.hits.end() && next->time < beat.time + 0.5_s) {
        judged.push_back(beat);
      }
    }
    gig.beats = std::move(judged);
    return gig;
  }

  const Material& material_;
  Groove groove_;
  Dice& dice_;
  Manner manner_;
};

char markOf(const BeatMark& truth, std::span<const BeatMark> band) {
  constexpr Seconds kWindow = 100_ms;
  if (band.empty()) {
    return '-';
  }
  const BeatMark& played = nearestBeat(band, truth.time);
  const Seconds apart = abs(played.time - truth.time);
  if (apart < kWindow && played.beat == truth.beat) {
    return '.';
  }
  if (apart > std::max(played.tempo.period(), truth.tempo.period()) * 0.7) {
    return '-';
  }
  return std::abs(played.tempo.bpm / truth.tempo.bpm - 1) > 0.12 ? 't' : (apart < kWindow ? 'n' : 'p');
}

} // namespace

Gig makeGig(std::string_view name, const Material& material, const Groove& groove, Dice& dice) {
  using enum WayIn;
  GigMaker maker{material, groove, dice};
  const std::map<std::string_view, std::function<Gig()>> gigs{
      {"long-takes", [&] { return maker.longTake(); }},
      {"songs", [&] { return maker.song(0); }},
      {"odd-bars", [&] { return maker.song(0.2); }},
      {"count-offs",
       [&] {
         return maker.start(dice.oneOf({LedIn, TwoBars, LastSilent, LastTwo}));
       }},
      {"rough-counts",
       [&] {
         return maker.start(dice.oneOf({TwoPads, IntoAFlam, IntoAFill}));
       }},
      {"fill-ins", [&] { return maker.start(Fill); }},
      {"stumbles", [&] { return maker.stumbles(); }},
      {"sets", [&] { return maker.afterASong(true, Seconds{dice.between(3, 20)}); }},
      {"cold-sets", [&] { return maker.afterASong(true, Seconds{dice.between(3, 20)}, Fill); }},
      {"recounts", [&] { return maker.afterASong(false, Seconds{dice.between(1.2, 3)}); }},
      {"endings", [&] { return maker.ending(); }},
      {"sound-checks",
       [&] {
         return Gig{{noodle(1_s, 40_s, dice)}, {{0_s, kForEver}}};
       }},
      {"swing", [&] { return maker.swing(4); }},
      {"jazz-waltz", [&] { return maker.swing(3); }},
      {"4/4", [&] { return maker.inMetre(4, false); }},
      {"3/4", [&] { return maker.inMetre(3, false); }},
      {"6/8", [&] { return maker.inMetre(2, true); }},
      {"12/8", [&] { return maker.inMetre(4, true); }},
      {"5/4", [&] { return maker.inMetre(5, false); }},
      {"7/8", [&] { return maker.inMetre(7, false); }}};
  if (!gigs.contains(name)) {
    throw std::invalid_argument("no scene is named " + std::string{name});
  }
  return gigs.at(name)();
}

GigScore scoreGig(const Gig& gig, BareJam jam) {
  const std::vector<BeatMark>& band =
      jam.play(gig.hits, gig.quiet.empty() || gig.quiet.back().second < kForEver ? 1_s : 15_s);
  GigScore score;
  unsigned wrong = 0; // A bit for each beat, the latest lowest.
  for (const BeatMark& truth : gig.beats) {
    score.marks += markOf(truth, band);
    wrong = wrong << 1U | (score.marks.back() == '.' ? 0 : 1);
    score.clean = score.clean && (wrong & 0xFU) != 0xF && std::popcount(wrong & 0xFFU) < 5;
    score.right =
        static_cast<double>(std::ranges::count(score.marks, '.')) / static_cast<double>(score.marks.size());
  }
  for (const auto& span : gig.quiet) {
    score.tactful = score.tactful && std::ranges::none_of(band, [&](const BeatMark& beat) {
                      return beat.time > span.first && beat.time < span.second;
                    });
  }
  return score;
}

} // namespace sideman::test
