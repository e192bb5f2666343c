#include "song_rig.hpp"

#include "band/song/song_map.hpp"
#include "files/audio/audio_file.hpp"
#include "files/models/listening_models.hpp"
#include "import/midi_song.hpp"
#include "import/song_import.hpp"
#include "learn/song_form.hpp"
#include "listen/beats/beat_finder.hpp"
#include "listen/beats/click_track.hpp"
#include "support/places.hpp"
#include "support/rendered_song.hpp"

#include <doctest/doctest.h>

namespace sideman::test {
namespace {

/// A digit for the length of each bar, but for the last.
std::string barLengths(const std::vector<BeatMark>& beats) {
  std::string lengths;
  for (const SongBar& bar : barsOf(beats)) {
    lengths += std::to_string(bar.beats);
  }
  return lengths.substr(0, lengths.size() - 1);
}

std::vector<BeatMark> foundBeats(const MidiFile& midi) {
  return findBeats(beatCuesOf(midi, drumNotesOf(midi, generalMidiKit())), loadListeningModels());
}

Audio clickOf(const std::vector<BeatMark>& beats, int rate, bool accents) {
  Audio audio{rate, {std::vector<float>(static_cast<std::size_t>((beats.back().time.value + 1) * rate))}};
  for (const BeatMark& mark : beats) {
    const double hertz = accents && mark.beat == 1 ? 1500 : 1000;
    for (int frame = 0; frame < rate / 40; ++frame) {
      audio.channels[0][static_cast<std::size_t>(mark.time.value * rate) + frame] =
          static_cast<float>(0.5 * std::sin(6.283 * hertz * frame / rate) * std::exp(-150.0 * frame / rate));
    }
  }
  return audio;
}

struct Importer {
  SongScore import(const std::filesystem::path& source, const SongChoices& choices = {}) {
    importSong(source, folder / "song", choices, {}, warnings);
    song = loadSong(folder / "song", warnings);
    return readSongScore(folder / "song", warnings);
  }
  SongScore import(const MidiFile& midi) {
    writeMidiFile(folder / "tune.kar", midi);
    return import(folder / "tune.kar");
  }

  ScratchFolder folder;
  Warnings warnings;
  std::shared_ptr<const Song> song;
};

TEST_CASE_FIXTURE(Importer, "a MIDI file becomes a song with its own bars, markers, parts and key") {
  MidiFile midi = tabSong("2 DAAf 33 CBBg").midi();
  midi.tracks[0].others = {
      {5_s, 0xFF, 6, "Vers\xE9"}, {12.01_s, 0xFF, 6, "Chorus: \"big\""}, {0_s, 0xFF, 0x59, {'\xFE', '\1'}}};
  const SongScore score = import(midi);
  CHECK(barLengths(score.beats) == "444433444"); // The short first bar is a pickup.
  CHECK(song->sections ==
        std::vector<SongSection>{{"Intro", 0, 2}, {"Versé", 2, 4}, {"Chorus: \"big\"", 6, 4}});
  CHECK(score.beats[score.form.bars[4].firstBeat].metre == Metre{3, 4});
  CHECK(song->parts == std::vector<std::string>{"", "Bass"});
  CHECK(song->key == parseKey("Gm"));
  CHECK(song->notes.size() == 23);
  CHECK(song->patterns.size() >= 2);
  CHECK(SongMap(song).pickupBeats() == 2);
  CHECK(correctSong(folder / "song", {.beats = {.shift = 1}}, warnings).sound == SongSound::Midi);
  CHECK(warnings.empty());
  CHECK_THROWS_WITH(import(funkDrummer().midi()), doctest::Contains("tune.kar: it has no notes for a band"));
}

TEST_CASE_FIXTURE(
    Importer, "a MIDI file whose ticks do not follow its bars gets its beats found, and one needs no drums") {
  TabSong tab = tabSong("DAAAAAAf CBBBBBBg");
  tab.tempo = 103_bpm;
  MidiFile midi = tab.midi();
  midi.tempos.clear();
  const SongScore score = import(midi);
  CHECK(usualTempo(score.beats).bpm == doctest::Approx(103).epsilon(0.01));
  CHECK(barLengths(score.beats) == std::string(15, '4'));
  CHECK(import(tabSong("--------").midi()).form.bars.size() == 8);
  CHECK(song->drumming.empty());
}

TEST_CASE_FIXTURE(Importer, "a song's chords are found, and can be put right by hand") {
  MidiFile midi = tabSong("DAAf").midi();
  MidiTrack& keys = midi.tracks.emplace_back();
  const std::vector<std::vector<int>> halves{{60, 64}, {60, 64}, {57, 60}, {57, 60},
                                             {64, 67}, {64, 67}, {59, 62}, {52, 56, 59, 64, 68}};
  for (std::size_t half = 0; half < halves.size(); ++half) {
    for (const int pitch : halves[half]) {
      keys.messages.push_back(noteOn(1_s * half, pitch, 80, 2));
      keys.messages.push_back(noteOff(1_s * half + 0.9_s, pitch, 2));
    }
  }
  import(midi);
  CHECK(song->chords == std::vector<SongChord>{{0_s, "Am"}, {2_s, "F"}, {4_s, "C"}, {6_s, "G"}, {7_s, "E"}});

  folder.write("song/chords.tsv", "time\tchord\n0 Am7\n2 Fxyz\n1.5\tD/F#\n1 C\n");
  correctSong(folder / "song", {.beats = {.shift = 1}}, warnings);
  CHECK(warnings.at(0).find("chords.tsv:3: expected") != std::string::npos);
  CHECK(loadSong(folder / "song", warnings)->chords == std::vector<SongChord>{{0_s, "Am7"}, {1.5_s, "D/F#"}});
}

TEST_CASE("found beats follow a step in tempo, and bars of odd length") {
  for (const auto& tempos : {std::pair{100.0, 140.0}, {140.0, 100.0}, {90.0, 120.0}}) {
    const auto [before, after] = tempos;
    CAPTURE(tempos.first);
    TabSong tab = tabSong("DAAAAAAf DAAAAAAf CBBBBBBg CBBBBBBg");
    tab.tempo = Tempo{before};
    MidiFile midi = tab.midi();
    const Seconds step = tab.tempo.duration(64_beats);
    for (MidiTrack& track : midi.tracks) {
      for (MidiMessage& message : track.messages) {
        message.time = message.time < step ? message.time : step + (message.time - step) * before / after;
      }
    }
    const std::vector<BeatMark> beats = foundBeats(midi);
    CHECK(barLengths(beats).starts_with(std::string(31, '4')));
    CHECK(beats.at(60).tempo.bpm == doctest::Approx(before).epsilon(0.02));
    CHECK(beats.at(68).tempo.bpm == doctest::Approx(after).epsilon(0.02));
  }
  TabSong odd = tabSong("DAAAAAAf 2 CBBBBBBg 3 DAAAAAAf 5 CBBBBBBg");
  odd.bars['5'] = "hh|x-x-x-x-x-x-x-x-x-x-,sd|----o-------o---o---,bd|o-------o-----------";
  std::string lengths = barLengths(foundBeats(odd.midi()));
  std::erase(lengths, '4');
  CHECK(lengths == "235");
}

TEST_CASE("the map says where the beats are doubtful") {
  MidiFile midi = tabSong("DAAAAAAf -------- DAAAAAAf").midi();
  midi.tracks.pop_back();
  const SongForm form{.bars = barsOf(foundBeats(midi)), .sections = {{"All", 0, 24}}};
  REQUIRE(form.bars.size() == 24);
  CHECK(form.bars[12].doubtful);
  CHECK_FALSE(form.bars[4].doubtful);
  CHECK_FALSE(form.bars[20].doubtful);
  CHECK_FALSE(describeForm(form).ends_with("\t-\n"));
}

TEST_CASE("a click track gives beats, and its accents give bars") {
  const std::vector<BeatMark> written = writtenBeats(tabSong("AA2AA3AAAA").midi());
  const ClickTrack accented = readClickTrack(clickOf(written, 16000, true).channels[0], 16000);
  CHECK(barLengths(accented.beats) == "4424434444");
  CHECK(abs(accented.beats.at(20).time - 10_s) < 1_ms);
  CHECK_FALSE(readClickTrack(clickOf(written, 16000, false).channels[0], 16000).accented);
  CHECK(readClickTrack(std::vector<float>(16000), 16000).beats.empty());
}

TEST_CASE_FIXTURE(
    Importer, "a folder of stems is a song, with or without a click or drums, and so is a backing track") {
  const RenderedSong rendered = renderSong(verseAndChorus());
  const std::filesystem::path stems = folder / "My tune";
  const Seconds downbeat = rendered.scene.beats.front().time;
  writeAudio(stems / "My tune - 01 Band.flac", rendered.band);
  writeAudio(stems / "My tune - 02 Drums.wav", rendered.drums);
  CHECK(usualTempo(import(stems).beats).bpm == doctest::Approx(110).epsilon(0.01));
  CHECK(song->name == "My tune");
  CHECK(song->parts == std::vector<std::string>{"Band", "Drums"});
  CHECK(song->drumming.size() > 50);

  std::filesystem::remove(stems / "My tune - 02 Drums.wav");
  writeAudio(stems / "My tune - 03 CLICK.wav", clickOf(rendered.scene.beats, 16000, true));
  CHECK(abs(import(stems).form.bars.at(0).start - downbeat) < 2_ms);
  CHECK(song->parts == std::vector<std::string>{"Band", "Click"});
  CHECK(song->stems->tracks[0].size() == 2 * rendered.band.frames());
  CHECK(song->drumming.empty());
  std::filesystem::remove(folder / "song/stems/2.wav");
  CHECK_THROWS_WITH(checkSong(folder / "song", warnings),
                    doctest::Contains("2.wav: this file of the song is missing"));

  const SongScore backing = import(stems / "My tune - 01 Band.flac", {.bpm = 110});
  CHECK(abs(backing.form.bars.at(0).start - downbeat) < 30_ms);
  CHECK(usualTempo(backing.beats).bpm == doctest::Approx(110).epsilon(0.001));
  CHECK_THROWS_WITH(import(folder / "song/patterns"), doctest::Contains("has no sound files"));
}

} // namespace
} // namespace sideman::test
