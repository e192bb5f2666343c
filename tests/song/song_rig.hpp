#pragma once

#include "import/song_midi.hpp"
#include "jam/offline_jam.hpp"
#include "kit/kit_input.hpp"
#include "support/following.hpp"
#include "support/tab_song.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace sideman::test {

inline constexpr Seconds kFirstDownbeat = 4_s;

/// rockSong(), with a bar of two beats as 2, one of three as 3, and a verse bar with a crash as D.
inline TabSong tabSong(std::string form) {
  TabSong song = rockSong(std::move(form));
  song.bars['2'] = "hh|x-x-x-x-,sd|----o---,bd|o-------";
  song.bars['3'] = "hh|x-x-x-x-x-x-,sd|----o---o---,bd|o-----------";
  song.bars['D'] = "cr|X---------------,hh|--x-x-x-x-x-x-x-,sd|----o-------o---,bd|o-------o-------";
  song.bars['P'] = "hh|x---x---x---x---,sd|--------o-------,bd|o-----o-------o-";
  return song;
}

/// Each word of the form is a section.
inline Song songOf(const MidiFile& midi, std::string_view form = {}) {
  const MidiSong parts = takeApart(midi);
  Song song{.name = "tune",
            .beats = parts.score.beats,
            .drumming = parts.score.hits,
            .key = parts.score.key,
            .notes = parts.band.messages(),
            .parts = parts.score.parts};
  int bar = 0;
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] != ' ' && (at == 0 || form[at - 1] == ' ')) {
      song.sections.push_back({std::to_string(song.sections.size() + 1), bar, 0});
    }
    if (form[at] != ' ') {
      ++song.sections.back().bars;
      ++bar;
    }
  }
  return song;
}

inline Song songOf(const std::string& form) {
  return songOf(tabSong(form).midi(), form);
}

/// How a drummer plays a written part.
struct Reading {
  double stretch = 1.08; ///< Seconds played for each second written.
  Seconds start = kFirstDownbeat;
  int count = 4;
  double missed = 0;
  unsigned seed = 1;

  Seconds timeOf(Seconds written) const { return start + written * stretch; }

  std::vector<Hit> play(const MidiFile& part) const {
    std::mt19937 random(seed);
    const auto chance = [&] {
      return static_cast<double>(random()) / static_cast<double>(std::mt19937::max());
    };
    const auto jitter = [&] { return 16_ms * (chance() + chance() + chance() - 1.5); };
    std::vector<Hit> hits;
    for (int click = -count; click < 0; ++click) {
      hits.push_back(
          {timeOf(part.tempos.front().tempo.period() * click) + jitter() / 2, Drum::SideStick, 90});
    }
    for (const Hit& hit : cleanHits(part.tracks.front().messages, generalMidiKit())) {
      if (chance() >= missed) {
        hits.push_back({timeOf(hit.time) + jitter(), hit.drum, hit.velocity});
      }
    }
    std::ranges::stable_sort(hits, {}, &Hit::time);
    return hits;
  }
  std::vector<Hit> play(const std::string& form) const { return play(tabSong(form).midi()); }
};

struct SongRig {
  explicit SongRig(Song song, const JamSettings& settings = {}, int rate = 8000)
      : jam(shippedModel(), shippedPatterns(), settings, rate) {
    jam.band().setSong(std::make_shared<const Song>(std::move(song)));
    options.sampleRate = rate;
    options.keepBandMidi = true;
  }

  SongRig& play(const std::vector<Hit>& hits) {
    record = playOffline(jam, hits, options);
    return *this;
  }

  /// The bar of the song at each downbeat that was played, for a song whose bars last two seconds.
  std::vector<int> bars() const {
    std::vector<int> numbers;
    for (const BeatMark& beat : record.beats) {
      if (beat.beat == 1) {
        numbers.push_back(static_cast<int>(std::lround(beat.songTime->value / 2)));
      }
    }
    return numbers;
  }

  /// The furthest that any beat was from where this drummer had it.
  Seconds worstError(const Reading& reading) const {
    Seconds worst;
    for (const BeatMark& beat : record.beats) {
      worst = std::max(worst, abs(beat.time - reading.timeOf(*beat.songTime)));
    }
    return worst;
  }

  Jam jam;
  OfflineOptions options;
  JamRecord record;
};

/// The numbers from each first up to its end, one run after another.
inline std::vector<int> runs(std::initializer_list<std::pair<int, int>> spans) {
  std::vector<int> numbers;
  for (auto [first, end] : spans) {
    while (first < end) {
      numbers.push_back(first++);
    }
  }
  return numbers;
}

} // namespace sideman::test
