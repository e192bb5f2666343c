#include "cli/listen_options.hpp"
#include "files/import/notation.hpp"
#include "files/io/file_names.hpp"
#include "files/io/text.hpp"
#include "import/song_import.hpp"
#include "learn/song_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace sideman {
namespace {

struct ImportOptions {
  std::filesystem::path source;
  std::filesystem::path out;
  SongChoices choices;
  ListenArguments listening;
};

int importNotation(const ImportOptions& options) {
  if (options.choices.patterns || options.choices.bpm || !options.choices.drumless.empty() ||
      !options.listening.method.empty() || !options.listening.separation.empty()) {
    throw UsageError("a chart or a tab takes only --out and --name");
  }
  Warnings warnings;
  Notation notation = readNotation(options.source, warnings);
  printWarnings(warnings);
  if (const std::string name = asName(options.choices.name); !name.empty()) {
    if (notation.charts.size() > 1) {
      throw UsageError(fmt::format("--name is for one chart, and this file has {}", notation.charts.size()));
    }
    std::ranges::for_each(notation.charts, [&](Chart& chart) { chart.name = name; });
    std::ranges::for_each(notation.patterns, [&](Pattern& pattern) { pattern.name = name; });
  }
  const std::vector<Shelved> shelved = addToLibrary(notation, options.out);
  fmt::print("kind\tname\tfile\n");
  for (const Shelved& item : shelved) {
    fmt::print("{}\t{}\t{}\n", item.chart ? "chart" : "pattern", item.name, plainText(item.file.string()));
  }
  std::fflush(stdout);
  fmt::print(stderr, "{}\n", summaryOf(shelved));
  return 0;
}

int importOrCorrect(ImportOptions options) {
  options.source = options.source.has_filename() ? options.source : options.source.parent_path();
  if (isNotationFile(options.source)) {
    return importNotation(options);
  }
  options.choices.beats = options.listening.correction();
  const bool correcting = isSongFolder(options.source);
  if (correcting &&
      (!options.out.empty() || !options.listening.method.empty() || !options.listening.separation.empty())) {
    throw UsageError("a song is corrected where it is: --out, --method and --separation need the recording");
  }
  if (options.out.empty()) {
    options.out =
        correcting ? options.source : unusedPath(userSongsFolder(), options.source.stem().string(), "");
  }
  Warnings warnings;
  SongScore score;
  {
    ProgressBar bar(correcting ? "Correcting" : "Importing");
    score = correcting ? correctSong(options.source, options.choices, warnings, interruptible(bar))
                       : importSong(options.source, options.out, options.choices, options.listening.options(),
                                    warnings, interruptible(bar));
  }
  printWarnings(warnings);
  fmt::print("{}", describeForm(score.form));
  std::fflush(stdout);
  fmt::print(stderr, "{}: {} bars of {} at {:.0f} BPM, in {}\n", score.name, score.form.bars.size(),
             score.beats.front().metre.text(), usualTempo(score.beats).bpm, options.out.string());
  return 0;
}

Action declareImport(Arguments& arguments) {
  const auto options = std::make_shared<ImportOptions>();
  arguments.add(
      "file", options->source,
      "A recording, a MIDI song, a folder of stems, a chart or drum tab; or the folder of a song to correct");
  arguments.add("--out", options->out,
                "The song's folder, or the library for charts and tab (default: those of the panel)");
  arguments.add("--name", options->choices.name, "What to call it (default: its title, or the file's name)");
  arguments.add("--count", options->choices.patterns, 1, kMostSongPatterns,
                "How many drum patterns to find (default: as many as differ)");
  arguments.add("--drumless", options->choices.drumless,
                "The same performance without drums, to play instead");
  arguments.add("--bpm", options->choices.bpm, 30, 300,
                "The steady tempo of a recording or of stems, in place of found beats");
  options->listening.declare(arguments);
  return [options] { return importOrCorrect(*options); };
}

const Command kImportCommand{"import", "Add a song, charts or drum tab to the library", declareImport};

} // namespace
} // namespace sideman
