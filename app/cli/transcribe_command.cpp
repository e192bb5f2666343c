#include "cli/listen_options.hpp"
#include "files/audio/audio_file.hpp"
#include "files/io/atomic_write.hpp"
#include "files/midi/transcription_file.hpp"
#include "files/songs/beats_file.hpp"
#include "import/song_import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <memory>

namespace sideman {
namespace {

struct TranscribeOptions {
  std::filesystem::path audio;
  std::filesystem::path out;
  std::filesystem::path beats;
  ListenArguments listening;
};

void printTranscribed(const Analysis& analysis) {
  std::vector<std::string> counts;
  for (const Drum drum : kDrums) {
    if (const auto count = std::ranges::count(analysis.hits, drum, &Hit::drum); count > 0) {
      counts.push_back(fmt::format("{} {}", count, nameOf(drum)));
    }
  }
  fmt::print("{} strokes: {}\n{} bars of {} at {:.0f} BPM\n", analysis.hits.size(), fmt::join(counts, ", "),
             barsOf(analysis.beats).size(), analysis.beats.front().metre.text(),
             usualTempo(analysis.beats).bpm);
}

int transcribe(const TranscribeOptions& options) {
  refuseToOverwrite(options.out, {options.audio});
  if (!options.beats.empty()) {
    refuseToOverwrite(options.beats, {options.audio});
    if (std::filesystem::absolute(options.beats).lexically_normal() ==
        std::filesystem::absolute(options.out).lexically_normal()) {
      throw UsageError("--out and --beats name the same file");
    }
  }
  Analysis analysis;
  {
    Warnings warnings;
    const Audio audio = readAudio(options.audio, warnings);
    printWarnings(warnings);
    ProgressBar bar("Listening");
    analysis = analyseFile(options.audio, audio, options.listening.options(), interruptible(bar));
  }
  analysis.beats = corrected(analysis.beats, options.listening.correction());
  // The table is kept back until the MIDI file is written, so that there are both or neither.
  std::optional<AtomicFile> table;
  if (!options.beats.empty()) {
    writeAtomically(table.emplace(options.beats).path(), beatsTable(analysis.beats));
  }
  writeTranscription(options.out, analysis.hits, analysis.beats);
  if (table) {
    table->commit();
  }
  printTranscribed(analysis);
  return 0;
}

Action declareTranscribe(Arguments& arguments) {
  const auto options = std::make_shared<TranscribeOptions>();
  arguments.add("audio", options->audio, "A recording: WAV, AIFF, FLAC, Ogg or MP3");
  arguments.add("--out", options->out, "The MIDI file to write");
  arguments.require("--out");
  arguments.add("--beats", options->beats, "Write a table of the beats: time, beat");
  options->listening.declare(arguments);
  return [options] { return transcribe(*options); };
}

const Command kTranscribeCommand{"transcribe", "Write down the drums and beats of a recording",
                                 declareTranscribe};

} // namespace
} // namespace sideman
