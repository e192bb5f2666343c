#include "files/audio/audio_file.hpp"
#include "files/drummer/kit_file.hpp"
#include "files/io/text.hpp"
#include "files/midi/midi_file.hpp"
#include "music/resample.hpp"
#include "support/places.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>

using namespace sideman;
using doctest::Approx;
using doctest::Contains;

namespace {

std::string fromHex(const std::string& hex) {
  std::istringstream stream{hex};
  std::string bytes;
  for (int byte = 0; stream >> std::hex >> byte;) {
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

std::string chunkOf(const std::string& name, const std::string& hex) {
  const std::string body = fromHex(hex);
  return name + fromHex("0 0 0") + static_cast<char>(body.size()) + body;
}

/// 96 ticks to a quarter note.
std::string midiHeader(const std::string& formatAndTracks = "0 0 0 1") {
  return chunkOf("MThd", formatAndTracks + " 0 60");
}

/// A kick at 0 s, a snare at 0.5 s and a kick at 1 s.
std::string threeHitTrack() {
  return chunkOf("MTrk", "0 99 24 64  60 99 26 50  60 99 24 64  0 FF 2F 0");
}

void checkThreeHits(const std::string& bytes, std::size_t expectedWarnings) {
  Warnings warnings;
  const test::ScratchFolder folder;
  const std::vector<Hit> hits = readHits(folder.write("a.mid", bytes), generalMidiKit(), warnings);
  REQUIRE(hits.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(hits[i].time.value == Approx(0.5 * static_cast<double>(i)));
    CHECK(hits[i].drum == (i == 1 ? Drum::Snare : Drum::Kick));
  }
  CHECK(warnings.size() == expectedWarnings);
}

Audio clickAndTone(int rate, std::size_t channels) {
  Audio audio{rate, {channels, std::vector<float>(static_cast<std::size_t>(rate / 2))}};
  for (std::vector<float>& channel : audio.channels) {
    for (std::size_t i = 0; i < channel.size(); ++i) {
      const double time = static_cast<double>(i) / rate;
      const double click = 0.7 * std::exp(-std::pow((time - 0.25) / 0.0005, 2));
      channel[i] = static_cast<float>(0.1 * std::sin(1382.3 * time) + click);
    }
  }
  return audio;
}

} // namespace

TEST_CASE("MIDI files from real programs give the same hits as a clean one") {
  SUBCASE("clean, with no note-offs") {
    checkThreeHits(midiHeader() + threeHitTrack(), 0);
  }
  SUBCASE("notes of no length") {
    checkThreeHits(
        midiHeader() + chunkOf("MTrk", "0 99 24 64 0 24 0 60 26 50 0 89 26 0 60 99 24 64 0 FF 2F 0"), 0);
  }
  SUBCASE("a tempo map in a later track") {
    checkThreeHits(midiHeader("0 1 0 2") + chunkOf("MTrk", "0 99 24 64 30 26 50 81 40 24 64 0 FF 2F 0") +
                       chunkOf("MTrk", "0 FF 51 3 0F 42 40  30 FF 51 3 03 D0 90  0 FF 2F 0"),
                   0);
  }
  SUBCASE("SMPTE division, which ignores tempo") {
    checkThreeHits(chunkOf("MThd", "0 0 0 1 E7 08") +
                       chunkOf("MTrk", "0 FF 51 3 1 0 0  0 99 24 64 64 26 50 64 24 64 0 FF 2F 0"),
                   0);
  }
  SUBCASE("SMPTE division with an absurd tempo") {
    checkThreeHits(chunkOf("MThd", "0 0 0 1 E7 08") +
                       chunkOf("MTrk", "0 FF 51 3 0 0 1  0 99 24 64 64 26 50 64 24 64 0 FF 2F 0"),
                   1);
  }
  SUBCASE("running status across other events") {
    checkThreeHits(
        midiHeader() +
            chunkOf("MTrk", "0 99 24 64 0 FF 1 1 41 60 26 50 0 F0 2 1 F7 0 F7 1 F8 60 24 64 0 FF 2F 0"),
        0);
  }
  SUBCASE("format 2") {
    checkThreeHits(midiHeader("0 2 0 2") + chunkOf("MTrk", "0 99 24 64 60 FF 2F 0") +
                       chunkOf("MTrk", "0 99 26 50 60 24 64 0 FF 2F 0"),
                   0);
  }
  SUBCASE("an unknown chunk") {
    checkThreeHits(midiHeader() + chunkOf("XFIH", "4D 54 72 6B") + threeHitTrack(), 1);
  }
  SUBCASE("a nonsense key signature") {
    checkThreeHits(midiHeader() + chunkOf("MTrk", "0 FF 59 2 63 FF 0 99 24 64 60 26 50 60 24 64 0 FF 2F 0"),
                   1);
  }
  SUBCASE("no end-of-track") {
    checkThreeHits(midiHeader() + chunkOf("MTrk", "0 99 24 64 60 26 50 60 24 64"), 1);
  }
  SUBCASE("cut short") {
    const std::string whole = midiHeader() + threeHitTrack();
    checkThreeHits(whole.substr(0, whole.size() - 3), 2);
  }
  SUBCASE("a track length of zero") {
    checkThreeHits(midiHeader() + threeHitTrack().replace(7, 1, 1, '\0'), 1);
  }
  SUBCASE("a RIFF wrapper") {
    checkThreeHits("RIFF" + fromHex("40 0 0 0") + "RMIDdata" + fromHex("26 0 0 0") + midiHeader() +
                       threeHitTrack() + "LIST" + fromHex("4 0 0 0") + "INFO",
                   0);
  }
  SUBCASE("a whole song") {
    checkThreeHits(
        midiHeader("0 1 0 2") + chunkOf("MTrk", "10 90 24 64 10 26 64 0 FF 2F 0") + threeHitTrack(), 0);
  }
  SUBCASE("nothing on channel 10") {
    checkThreeHits(midiHeader() + chunkOf("MTrk", "0 90 24 64 60 91 26 50 60 90 24 64 0 FF 2F 0"), 0);
  }
}

TEST_CASE("what is no MIDI file is refused with the cause") {
  Warnings warnings;
  const auto parse = [&](const std::string& bytes) { parseMidiFile(bytes, "a.mid", warnings); };
  CHECK_THROWS_WITH(parse(""), Contains("a.mid: the file is empty"));
  CHECK_THROWS_WITH(parse("RIFF....WAVEfmt "), Contains("not a MIDI file"));
  CHECK_THROWS_WITH(parse("MThd.."), Contains("middle of its header"));
  CHECK_THROWS_WITH(parse(midiHeader()), Contains("no tracks"));
  CHECK_THROWS_WITH(parse(chunkOf("MThd", "0 0 0 1 0 0") + threeHitTrack()), Contains("division of zero"));
  CHECK_THROWS_WITH(parse(midiHeader() + chunkOf("MTrk", "FF FF FF 7F 99 24 64")),
                    Contains("the limit is 24"));
}

TEST_CASE("a MIDI file is written back with every event at its tick") {
  const std::string bytes =
      midiHeader("0 1 0 2") +
      chunkOf("MTrk", "0 FF 51 3 07 A1 21  0 FF 58 4 6 3 24 8  81 05 FF 51 3 05 16 15  83 0 FF 2F 0") +
      chunkOf("MTrk",
              "0 FF 3 1 42  0 F0 2 7E F7  0 C0 21  0 FF 6 1 41  7 90 30 40  83 7E 80 30 0  0 FF 2F 0");
  Warnings warnings;
  CHECK(midiFileBytes(parseMidiFile(bytes, "a.mid", warnings)) == bytes);
}

TEST_CASE("hits keep their times through hours of odd tempos") {
  MidiFile midi;
  std::vector<Hit> hits;
  for (int i = 0; i < 4000; ++i) {
    midi.tempos.push_back({Seconds{i * 3.61}, Tempo{90 + i % 37 * 1.2345}});
    hits.push_back({Seconds{i * 3.607}, kDrums[i % kDrumCount], 1 + i % 127});
  }
  midi.tracks.push_back(drumTrack(hits));
  const test::ScratchFolder folder;
  writeMidiFile(folder / "a.mid", midi);
  Warnings warnings;
  const std::vector<Hit> read = readHits(folder / "a.mid", generalMidiKit(), warnings);
  CHECK(std::equal(hits.begin(), hits.end(), read.begin(), read.end(), [](const Hit& a, const Hit& b) {
    return abs(a.time - b.time) < 0.4_ms && a.drum == b.drum && a.velocity == b.velocity;
  }));
}

TEST_CASE("damaged MIDI bytes give messages in order, or an error") {
  std::mt19937 random{17};
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string bytes =
        midiHeader("0 1 0 2") + chunkOf("MTrk", "0 FF 51 3 7 A1 20 0 F0 1 F7") + threeHitTrack();
    for (int edit = 0; edit <= trial % 4; ++edit) {
      const auto byte = static_cast<char>(random());
      const auto added = random() % 3;
      const auto removed = random() % 2;
      bytes.replace(random() % bytes.size(), removed, added, byte);
    }
    Warnings warnings;
    try {
      Seconds last;
      for (const MidiMessage& message : parseMidiFile(bytes, "a.mid", warnings).messages()) {
        REQUIRE((message.time >= last && message.time <= kLongestMidiFile && message.bytes[2] < 128));
        last = message.time;
      }
      ++accepted;
    } catch (const Error& problem) {
      REQUIRE(std::string_view{problem.what()}.starts_with("a.mid: "));
    }
  }
  CHECK(accepted > 2500);
}

TEST_CASE("audio of any rate, depth and width keeps its length and its timing") {
  struct Kind {
    const char* name;
    int rate;
    std::size_t channels;
    SampleDepth depth;
  };
  const test::ScratchFolder folder;
  for (const Kind& kind :
       {Kind{"a.wav", 8000, 1, SampleDepth::Bits16}, Kind{"b.WAV", 96000, 6, SampleDepth::Float},
        Kind{"c.flac", 44100, 2, SampleDepth::Bits24}, Kind{"d.aiff", 22050, 2, SampleDepth::Bits24},
        Kind{"e.ogg", 48000, 2, SampleDepth::Bits16}, Kind{"f.mp3", 44100, 2, SampleDepth::Bits16}}) {
    CAPTURE(kind.name);
    writeAudio(folder / kind.name, clickAndTone(kind.rate, kind.channels), kind.depth);
    Warnings warnings;
    const Audio audio = readAudio(folder / kind.name, warnings);
    CHECK(warnings.empty());
    CHECK(audio.channels.size() == kind.channels);
    const std::vector<float> mono = monoMix(resampled(asStereo(audio), 16000));
    CHECK(mono.size() == 8000);
    CHECK(std::abs(std::max_element(mono.begin(), mono.end()) - mono.begin() - 4000) <= 2);
  }
}

TEST_CASE("audio clips, loses damaged samples, and appears only when finished") {
  const test::ScratchFolder folder;
  Warnings warnings;
  writeAudio(folder / "loud.wav", {8000, {{3.0F, -3.0F, NAN}}});
  const std::vector<float> loud = readAudio(folder / "loud.wav", warnings).channels[0];
  CHECK(loud == std::vector{32767 / 32768.0F, -1.0F, 0.0F});

  writeAudio(folder / "wild.wav", {8000, {{0.5F, 1e30F}}}, SampleDepth::Float);
  CHECK(readAudio(folder / "wild.wav", warnings).channels[0] == std::vector{0.5F, 0.0F});
  CHECK(warnings.size() == 1);

  AudioWriter{folder / "abandoned.wav", 8000}.write(clickAndTone(8000, 2));
  CHECK_FALSE(std::filesystem::exists(folder / "abandoned.wav"));
  CHECK_THROWS_WITH(writeAudio(folder / "a.txt", clickAndTone(8000, 1)), Contains("ends in .wav"));
  CHECK_THROWS_WITH(readAudio(folder.write("text.wav", "words"), warnings),
                    Contains("cannot be read as audio"));
  CHECK_THROWS_WITH(readAudio(folder / "none.wav", warnings), Contains("cannot open"));
}
