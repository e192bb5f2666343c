#include "transfer/input.hpp"

#include "basics/parallel.hpp"
#include "basics/statistics.hpp"
#include "coach/tracked_take.hpp"
#include "files/audio/audio_file.hpp"
#include "files/io/about_file.hpp"
#include "files/models/drummer_model_file.hpp"
#include "files/models/listening_models.hpp"
#include "files/patterns/pattern_file.hpp"
#include "files/songs/beats_file.hpp"
#include "follow/tracker.hpp"
#include "import/midi_song.hpp"
#include "listen/analysis.hpp"
#include "listen/beats/beat_finder.hpp"
#include "listen/drum_removal.hpp"
#include "listen/signal/spectrum.hpp"
#include "music/mixing.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sideman::transfer {
namespace {

constexpr std::size_t kFewestDrumNotes = 4;
constexpr Seconds kLongestMidiInput{2.0 * 3600};

/// Each bar ends where the next begins, unless there is a rest between them, which is counted in whole beats.
std::vector<BeatMark> beatsOf(const Performance& performance) {
  std::vector<BeatMark> beats;
  for (std::size_t i = 0; i < performance.bars.size(); ++i) {
    const PlayedBar& bar = performance.bars[i];
    const Seconds length = i + 1 < performance.bars.size() ? performance.bars[i + 1].start - bar.start
                                                           : bar.tempo.duration(bar.metre.bar());
    const long count = std::lround(bar.tempo.beatsIn(length).value);
    for (long beat = 0; beat < count; ++beat) {
      beats.push_back({bar.start + length * (static_cast<double>(beat) / static_cast<double>(count)),
                       static_cast<int>(beat % bar.metre.beatsPerBar()) + 1, bar.tempo, bar.metre});
    }
  }
  return beats;
}

std::vector<BeatMark> followedBeats(std::span<const DrumNote> notes, MetreHint metre,
                                    const Progress& progress) {
  std::vector<Hit> hits(notes.size());
  std::ranges::transform(notes, hits.begin(), [](const DrumNote& note) { return note.hit; });
  Warnings ofTheLibrary; // Any library serves to find the beat.
  return beatsOf(
      onTrackedBeat(hits, {loadDrummerModel(), loadLibrary({}, ofTheLibrary), {.metre = metre}}, progress));
}

/// A recorder writes a tempo whether or not there was a click, so the notes must bear the file's bars out.
bool keepsToWrittenBars(const Input& input, const MidiFile& midi, std::span<const DrumNote> notes,
                        const std::vector<BeatMark>& written) {
  const GridFit fit = fitOf(notes, written);
  const bool startsOnABar = std::ranges::any_of(written, [&](const BeatMark& mark) {
    return mark.beat == 1 && abs(mark.time - notes.front().hit.time) < 60_ms;
  });
  if (input.take) {
    return fit != GridFit::None && (startsOnABar || !midi.metres.empty());
  }
  // Only 3/4 and 4/4 can be found, so a song that states another metre is believed more readily.
  const Metre metre = written[written.size() / 2].metre;
  return fit == GridFit::Exact || (fit == GridFit::Played && metre != Metre{4, 4} && metre != Metre{3, 4});
}

void layOutOn(Input& input, std::span<const DrumNote> notes, std::vector<BeatMark> beats) {
  if (beats.size() < 2) {
    throw Error("no steady beat was found; give its beats in a file");
  }
  if (input.barsFrom == BarsFrom::User || input.barsFrom == BarsFrom::Notes) {
    settleOnNotes(beats, notes);
  }
  input.part = layOut(notes, beats);
  if (input.part.metre.beatsPerBar() > 4 * kMostBeatsPerBar) {
    throw Error(fmt::format("its metre, {}, has too many beats", input.part.metre.text()));
  }
}

void analyseMidi(Input& input, const MidiFile& midi, std::vector<BeatMark> beats, const InputOptions& options,
                 const Progress& progress) {
  const std::vector<DrumNote> notes = drumNotesOf(midi, options.kit);
  if (notes.size() < kFewestDrumNotes) {
    throw Error("it has no drums: expected a drum take, or a song with drums on channel 10");
  }
  if (notes.back().hit.time > kLongestMidiInput) {
    throw Error(fmt::format("longer than the limit of {} hours", kLongestMidiInput / 3600_s));
  }
  input.take = isDrumTake(midi, options.kit);
  if (beats.empty()) {
    beats = writtenBeats(midi);
    if (keepsToWrittenBars(input, midi, notes, beats)) {
      input.barsFrom = BarsFrom::File;
    } else if (input.take) {
      input.barsFrom = BarsFrom::Follower;
      beats = followedBeats(notes, options.metre, progress);
    } else {
      input.barsFrom = BarsFrom::Notes;
      beats = findBeats(beatCuesOf(midi, notes), loadListeningModels(), progress);
    }
  }
  layOutOn(input, notes, std::move(beats));
}

void analyseRecording(Input& input, Audio audio, std::vector<BeatMark> beats, const InputOptions& options,
                      const Progress& progress) {
  const double listening = options.keepSound ? 0.7 : 1;
  const Analysis analysis =
      analyse(audio, loadListeningModels(),
              {.separator = options.paperSeparation ? Separator::HarmonicPercussive : Separator::Network},
              partOf(progress, 0, listening));
  if (analysis.hits.size() < kFewestDrumNotes) {
    throw Error("it has no drums that could be heard");
  }
  if (beats.empty()) {
    input.barsFrom = BarsFrom::Recording;
    beats = analysis.beats;
  }
  layOutOn(input, notesOfHits(analysis.hits), std::move(beats));
  measureSaliency(input.part, analysis.drumFlux, listen::timeOfFrame(1));
  if (options.keepSound) {
    input.drumless = removeDrums(audio, analysis, partOf(progress, listening, 1));
    addInto(audio, input.drumless, -1);
    input.drumPower = energyOf(audio);
  }
}

} // namespace

std::string_view explanationOf(BarsFrom origin) {
  constexpr std::array<std::string_view, 5> kOrigins{
      "bars from the file's tempo map", "bars found from the notes", "bars found by the follower",
      "bars heard in the recording", "bars from the beats file"};
  return kOrigins[static_cast<std::size_t>(origin)];
}

std::vector<BeatMark> readGivenBeats(const std::filesystem::path& file, MetreHint hint) {
  std::vector<BeatMark> beats = readBeatsTable(file, {});
  std::vector<double> lengths;
  for (std::size_t i = 1; i < beats.size(); ++i) {
    if (beats[i].beat == 1) {
      lengths.push_back(beats[i - 1].beat);
    }
  }
  const Metre counted{lengths.empty() ? 4 : static_cast<int>(stats::lowerQuantile(lengths, 0.5)), 4};
  const Metre stated = follow::metreOf(hint).value_or(counted);
  for (BeatMark& mark : beats) {
    mark.metre = stated.beatsPerBar() == counted.beatsPerBar() ? stated : counted;
  }
  return beats;
}

Input readInput(const std::filesystem::path& file, const InputOptions& options, Warnings& warnings,
                const Progress& progress) {
  Input input{file, {}, BarsFrom::User};
  std::vector<BeatMark> beats =
      options.beatsFile.empty() ? std::vector<BeatMark>{} : readGivenBeats(options.beatsFile, options.metre);
  Audio audio;
  if (isMidiFile(file)) {
    input.midi = readMidiFile(file, warnings);
  } else {
    audio = readAudio(file, warnings);
  }
  aboutFile(file, [&] {
    if (input.midi) {
      analyseMidi(input, *input.midi, std::move(beats), options, progress);
    } else {
      analyseRecording(input, std::move(audio), std::move(beats), options, progress);
    }
  });
  if (const Beats pickup =
          input.midi && input.barsFrom == BarsFrom::File ? unwrittenPickup(*input.midi) : 0_beats;
      pickup > 0_beats) {
    warnings.push_back(
        fmt::format("{}: it seems to start with a pickup, so its bar lines were moved {:g} beat{} later",
                    file.string(), pickup.value, pickup == 1_beats ? "" : "s"));
  }
  return input;
}

} // namespace sideman::transfer
