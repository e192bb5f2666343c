#include "import/song_midi.hpp"

#include "band/arranging/instruments.hpp"
#include "band/song/song_mix.hpp"
#include "files/io/text.hpp"
#include "files/models/listening_models.hpp"
#include "import/midi_song.hpp"
#include "listen/beats/beat_finder.hpp"
#include "listen/beats/beat_grid.hpp"
#include "listen/outline.hpp"
#include "listen/signal/spectrum.hpp"
#include "song/song_chords.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sideman {
namespace {

using listen::kOutlineBands;

constexpr std::uint8_t kMarkerEvent = 6;
constexpr std::uint8_t kKeySignatureEvent = 0x59;
constexpr int kProgramChange = 0xC0;
constexpr Seconds kLongestMidiSong{3600};
/// After a jump, the audio thread reads a song from its start.
constexpr std::size_t kMostSongMessages = 400'000;
constexpr std::size_t kFewestNotesForFit = 32;

std::string partName(const MidiFile& band, int channel) {
  int program = -1;
  for (const MidiTrack& track : band.tracks) {
    bool plays = false;
    bool shared = false;
    for (const MidiMessage& message : track.messages) {
      (message.channel() == channel ? plays : shared) |= message.isNoteOn();
      program = program < 0 && message.channel() == channel && message.kind() == kProgramChange
                    ? message.bytes[1]
                    : program;
    }
    if (std::string name = asName(track.name); plays && !shared && !name.empty()) {
      return name;
    }
  }
  std::string name(kInstrumentNames[std::max(program, 0)]);
  std::ranges::replace(name, '-', ' ');
  name.front() = static_cast<char>(name.front() - 'a' + 'A');
  return name;
}

std::vector<std::string> partNames(const MidiFile& band, const std::vector<MidiMessage>& notes) {
  std::vector<std::string> names(kMostSongParts);
  for (const MidiMessage& message : notes) {
    if (names[message.channel()].empty()) {
      const std::string name = partName(band, message.channel());
      const auto same = [&](std::string_view other) { return isSamePart(name, other); };
      const bool taken = std::ranges::any_of(names, same) || same(kDrumStem) || same(kClickStem);
      names[message.channel()] = taken ? fmt::format("{} ({})", name, message.channel() + 1) : name;
    }
  }
  return names;
}

/// A signature of C major is what sequencers write when nobody has chosen one.
std::optional<Key> writtenKey(const MidiFile& midi) {
  constexpr int kFifth = 7;
  constexpr int kRelativeMinor = 9;
  for (const MidiTrack& track : midi.tracks) {
    for (const OpaqueEvent& event : track.others) {
      if (event.type == kKeySignatureEvent && event.data.size() == 2 &&
          (event.data[0] != 0 || event.data[1] != 0)) {
        const bool minor = event.data[1] != 0;
        return Key{
            pitchClass(kFifth * static_cast<std::int8_t>(event.data[0]) + (minor ? kRelativeMinor : 0)),
            minor};
      }
    }
  }
  return std::nullopt;
}

/// The key whose scale, and above all whose tonic chord, holds the most notes.
Key likeliestKey(const std::vector<MidiMessage>& notes) {
  std::pair<int, Key> best{-1, {}};
  for (int index = 0; index < 2 * kOctave; ++index) {
    const Key key{index % kOctave, index >= kOctave};
    int score = 0;
    for (const MidiMessage& note : notes) {
      const int degree = pitchClass(note.bytes[1] - key.tonic);
      const bool inChord = degree == 0 || degree == 7 || degree == (key.minor ? 3 : 4);
      score += (key.contains(note.bytes[1]) ? 3 : 0) + (inChord ? 1 : 0) + (degree == 0 ? 1 : 0);
    }
    best = score > best.first ? std::pair{score, key} : best;
  }
  return best.second;
}

/// A bar of more beats than a Metre may have becomes bars of four and a remainder.
void splitLongBars(std::vector<BeatMark>& beats) {
  constexpr int kUsualBeats = 4;
  for (BeatMark& mark : beats) {
    int left = mark.metre.beatsPerBar();
    const int unit = mark.metre.compound() ? 3 : 1;
    const bool tooLong = left > kMostBeatsPerBar;
    for (; left > kMostBeatsPerBar && mark.beat > kUsualBeats; left -= kUsualBeats) {
      mark.beat -= kUsualBeats;
    }
    if (tooLong) {
      const Metre part{unit * (left > kMostBeatsPerBar ? kUsualBeats : left), mark.metre.lower};
      mark.metre = part.beatsPerBar() * unit == part.upper ? part : Metre{left, 4};
    }
  }
}

std::vector<BeatMark> beatsOf(const MidiFile& midi, std::vector<DrumNote> drums,
                              const std::vector<MidiMessage>& notes, const Progress& progress) {
  constexpr Seconds kShortestBeat = 60_ms;
  std::vector<DrumNote> onsets = drums;
  for (const MidiMessage& note :
       drums.size() < kFewestNotesForFit ? std::span(notes) : std::span<const MidiMessage>{}) {
    onsets.push_back({{note.time, Drum::Other, note.bytes[2]}});
  }
  std::vector<BeatMark> beats = writtenBeats(midi);
  if (fitOf(onsets, beats) == GridFit::None) {
    if (drums.empty() || drums.back().hit.time < notes.back().time) {
      drums.push_back({{notes.back().time}}); // No stroke: it makes the cues last as long as the band.
    }
    beats = findBeats(beatCuesOf(midi, drums), loadListeningModels(), progress);
  }
  splitLongBars(beats);
  // A set-up bar may go by at an absurd tempo.
  const auto tooClose = [&](const BeatMark& first, const BeatMark& second) {
    return second.time - first.time < kShortestBeat;
  };
  beats.erase(std::unique(beats.begin(), beats.end(), tooClose), beats.end());
  return beats;
}

/// Each note is a level that dies away in the octave where it would be heard.
Matrix outlineOfNotes(const std::vector<Hit>& hits, const std::vector<MidiMessage>& notes, Seconds length) {
  constexpr std::array<int, kDrumCount> kDrumOctaves{0, 3, 4, 2, 2, 1, 7, 6, 7, 5, 6, 4};
  constexpr int kLowestPitch = 29; // 43 Hz.
  constexpr float kDrumDecay = 0.7F; // Of the power, for each frame.
  constexpr float kBandDecay = 0.97F;
  Matrix outline(2 * kOutlineBands, listen::frameAt(length) + 1);
  const auto add = [&](int row, Seconds time, int velocity) {
    outline(row, std::min(listen::frameAt(time), outline.columns() - 1)) +=
        std::pow(static_cast<float>(velocity) / 127, 4.0F);
  };
  for (const Hit& hit : hits) {
    add(kDrumOctaves[indexOf(hit.drum)], hit.time, hit.velocity);
  }
  for (const MidiMessage& note : notes) {
    add(kOutlineBands + std::clamp((note.bytes[1] - kLowestPitch) / kOctave, 0, kOutlineBands - 1), note.time,
        note.bytes[2] / 2);
  }
  for (int row = 0; row < outline.rows(); ++row) {
    float power = 0;
    for (int frame = 0; frame < outline.columns(); ++frame) {
      power = power * (row < kOutlineBands ? kDrumDecay : kBandDecay) + outline(row, frame) + 1e-12F;
      outline(row, frame) = std::sqrt(std::sqrt(power));
    }
  }
  return outline;
}

} // namespace

MidiSong takeApart(const MidiFile& midi, const Progress& progress) {
  MidiSong song{.score = {.sound = SongSound::Midi}, .band = midi};
  const ChannelSet drumChannels = midi.drumChannels().set(kDrumChannel);
  for (MidiTrack& track : song.band.tracks) {
    std::erase_if(track.messages,
                  [&](const MidiMessage& message) { return drumChannels[message.channel()]; });
    track.others.clear();
  }
  std::vector<MidiMessage> notes = song.band.messages();
  if (notes.size() > kMostSongMessages) {
    throw Error(
        fmt::format("it has {} messages; the limit for a song is {}", notes.size(), kMostSongMessages));
  }
  std::erase_if(notes, [](const MidiMessage& message) { return !message.isNoteOn(); });
  if (notes.empty()) {
    throw Error(
        "it has no notes for a band to play. If it is drumming, try `sideman learn` or `sideman follow`");
  }
  const std::vector<DrumNote> drums = drumNotesOf(midi, generalMidiKit());
  const Seconds length = std::max(notes.back().time, drums.empty() ? 0_s : drums.back().hit.time);
  if (length > kLongestMidiSong) {
    throw Error("it lasts over an hour, which is the limit for a song");
  }
  SongScore& score = song.score;
  for (const DrumNote& note : drums) {
    if (note.hit.drum != Drum::Other) {
      score.hits.push_back(note.hit);
    }
  }
  score.beats = beatsOf(midi, drums, notes, progress);
  while (score.beats.size() > 2 && score.beats.back().time > length + 40_ms) {
    score.beats.pop_back();
  }
  startAtSound(score.beats,
               std::min(notes.front().time, score.hits.empty() ? length : score.hits.front().time));
  if (score.beats.size() < 2 || std::ranges::count(score.beats, 1, &BeatMark::beat) == 0) {
    throw Error("no steady beat was found in it");
  }
  score.parts = partNames(song.band, notes);
  score.key = writtenKey(midi).value_or(likeliestKey(notes));
  score.chords = findChords(beatCuesOf(midi, std::array{DrumNote{{length}}}).chroma, score.beats);
  song.outline = outlineOfNotes(score.hits, notes, length + 2_s);
  return song;
}

std::vector<SongSection> markedSections(const MidiFile& midi, const std::vector<SongBar>& bars) {
  std::vector<OpaqueEvent> markers;
  for (const MidiTrack& track : midi.tracks) {
    std::ranges::copy_if(track.others, std::back_inserter(markers), [](const OpaqueEvent& event) {
      return event.type == kMarkerEvent && !asName(event.data).empty();
    });
  }
  std::ranges::stable_sort(markers, {}, &OpaqueEvent::time);
  const int count = static_cast<int>(bars.size());
  std::vector<SongSection> sections;
  for (const OpaqueEvent& marker : markers) {
    const auto nearest =
        std::ranges::min_element(bars, {}, [&](const SongBar& bar) { return abs(bar.start - marker.time); });
    const auto bar = static_cast<int>(nearest - bars.begin());
    if (sections.empty()) {
      sections.push_back({"Intro", 0, count});
    }
    if (sections.back().firstBar < bar) {
      sections.back().bars = bar - sections.back().firstBar;
      sections.push_back({"", bar, count - bar});
    }
    sections.back().name = asName(marker.data);
  }
  return sections;
}

} // namespace sideman
