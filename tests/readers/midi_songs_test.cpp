#include "import/midi_song.hpp"
#include "support/places.hpp"
#include "transfer/input.hpp"
#include "transfer/output.hpp"

#include <doctest/doctest.h>

#include <algorithm>

using namespace sideman;
using namespace std::string_literals;

namespace {

/// Eight bars of rock at 120 BPM. The bass is on channel 2, and plays notes that are also toms.
struct MidiSong {
  double pickup = 0; ///< Beats.
  MidiFile midi{std::vector<MidiTrack>(1), {}, {{0_s, {4, 4}}}};

  void note(int channel, int pitch, double beat, double beats) {
    midi.tracks[0].messages.push_back(noteOn(Seconds{(pickup + beat) / 2}, pitch, 100, channel));
    midi.tracks[0].messages.push_back(noteOff(Seconds{(pickup + beat + beats) / 2}, pitch, channel));
    midi.length = Seconds{(pickup + 32) / 2};
  }

  MidiSong& band() {
    midi.tracks[0].messages.push_back(channelMessage(0_s, 0xC0, 1, 33, 0));
    midi.tracks[0].messages.back().size = 2;
    for (int beat = 0; beat < 32; ++beat) {
      note(1, std::array{36, 43, 45, 41}.at(beat / 4 % 4), beat, 0.9);
    }
    return *this;
  }

  MidiSong& drums(int channel, int hatChannel, double length = 0.1) {
    for (int beat = 0; beat < 32; ++beat) {
      note(channel, beat % 2 == 0 ? 36 : 38, beat, length);
      note(hatChannel, beat % 16 == 0 ? 49 : 42, beat, length);
      note(hatChannel, 42, beat + 0.5, length);
    }
    return *this;
  }

  MidiSong& exclusive(const std::string& data) {
    midi.tracks[0].others.push_back({0_s, 0xF0, 0, data + "\xF7"});
    return *this;
  }

  MidiSong& bank(int channel, int number) {
    midi.tracks[0].messages.insert(midi.tracks[0].messages.begin(),
                                   channelMessage(0_s, 0xB0, channel, 0, number));
    return *this;
  }

  unsigned long channels() const { return midi.drumChannels().to_ulong(); }
};

std::string gsDrumsOn11() {
  return "\x41\x10\x42\x12\x40\x1A\x15\x02\x0F";
}

} // namespace

TEST_CASE("a song's drums are on the channels that it declares, or that are played like a kit") {
  const auto split = [] { return MidiSong{}.band().drums(10, 9); };
  CHECK(split().channels() == 1U << 9);
  CHECK(split().exclusive(gsDrumsOn11()).channels() == 3U << 9);
  CHECK(split().exclusive(gsDrumsOn11()).exclusive("\x41\x10\x42\x12\x40\x10\x15\x00\x1B"s).channels() ==
        1U << 10);
  CHECK(split().exclusive("\x43\x10\x4C\x08\x0A\x07\x02").channels() == 3U << 9);
  CHECK(split().bank(10, 127).channels() == 3U << 9);
  CHECK(split().bank(10, 120).channels() == 3U << 9);
  CHECK(split().bank(1, 127).exclusive("\x41\x10\x42\x12\x40\x00\x7F\x00\x41"s).channels() == 1U << 9);
  CHECK(MidiSong{}.band().drums(3, 3).channels() == 1U << 3);
  CHECK(MidiSong{}.drums(0, 1).midi.drumChannels().all());
  CHECK(drumNotesOf(MidiSong{}.drums(0, 0, 0.5).midi, generalMidiKit()).size() == 96);
}

TEST_CASE("a song with no drums is refused") {
  const test::ScratchFolder folder;
  Warnings warnings;
  writeMidiFile(folder / "bass.mid", MidiSong{}.band().midi);
  CHECK_THROWS_WITH(readDrumPart(folder / "bass.mid", warnings),
                    doctest::Contains("bass.mid: it has no drums"));
}

TEST_CASE("a pickup with no time signature of its own is noticed") {
  for (const double pickup : {0.0, 0.5, 1.0, 1.5, 2.0, 3.0}) {
    CAPTURE(pickup);
    const MidiFile midi = MidiSong{pickup}.band().drums(9, 9).midi;
    const std::vector<BeatMark> beats = writtenBeats(midi);
    CHECK(std::ranges::find(beats, 1, &BeatMark::beat)->time.value == doctest::Approx(pickup / 2));
  }
  MidiSong oneDrop;
  for (int beat = 2; beat < 32; beat += 4) {
    oneDrop.note(9, 36, beat, 0.1);
    oneDrop.note(9, 38, beat, 0.1);
  }
  CHECK(unwrittenPickup(oneDrop.band().midi) == 0_beats);
}

TEST_CASE("transfer replaces the drums of every channel") {
  transfer::Input base;
  base.midi = MidiSong{}.band().drums(10, 9).exclusive(gsDrumsOn11()).midi;
  const std::vector<DrumNote> drums{{{1_s, Drum::Ride, 90}, 51}};
  const MidiFile result = transfer::asMidi(base, drums);
  CHECK(std::ranges::count_if(result.drumPart(), &MidiMessage::isNoteOn) == 1);
  CHECK(std::ranges::count_if(result.messages(), &MidiMessage::isNoteOn) == 33);
}
