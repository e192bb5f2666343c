#include "cli/progress_bar.hpp"
#include "cli/take_options.hpp"
#include "files/audio/audio_file.hpp"
#include "files/io/text.hpp"
#include "files/midi/midi_file.hpp"
#include "files/patterns/drum_tab.hpp"
#include "files/patterns/pattern_file.hpp"
#include "import/song_import.hpp"
#include "learn/new_patterns.hpp"
#include "learn/song_form.hpp"
#include "learn/take_learning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace sideman {
namespace {

struct LearnRequest {
  std::vector<std::filesystem::path> files;
  std::filesystem::path out;
  std::optional<int> count;
  std::optional<std::string> name;
  TakeOptions take;
};

/// The patterns of one source, before they are saved.
struct Findings {
  std::filesystem::path source;
  std::vector<Pattern> patterns;
  std::vector<std::size_t> barsPlayed; ///< By pattern.
  std::string map; ///< Of a recording: where each pattern is played, by letter.
};

Findings learnFromTakes(const LearnRequest& request, const std::vector<std::filesystem::path>& takes) {
  Performance all;
  for (const std::filesystem::path& file : takes) {
    all.append(request.take.layOut(request.take.readTake(file), file));
  }
  Findings findings{takes.front()};
  for (LearnedPattern& learned :
       aboutFile(takes.front(), [&] { return learnPatterns(all, request.count); })) {
    findings.patterns.push_back(std::move(learned.pattern));
    findings.barsPlayed.push_back(learned.bars.size());
  }
  return findings;
}

Findings learnFromRecording(const LearnRequest& request, const std::filesystem::path& file) {
  Warnings warnings;
  const Audio audio = readAudio(file, warnings);
  printWarnings(warnings);
  const ListenOptions options{.grid = request.take.click(), .gridMetre = request.take.metreOfClick(file)};
  const Analysis analysis = analyseFile(file, audio, options, ProgressBar("Listening").progress());
  const SongForm form = aboutFile(file, [&] { return findForm(analysis, {request.count}); });
  Findings findings{file, form.patterns, {}, describeForm(form)};
  for (int pattern = 0; pattern < std::ssize(form.patterns); ++pattern) {
    findings.barsPlayed.push_back(std::ranges::count(form.bars, pattern, &SongBar::pattern));
  }
  return findings;
}

void printLearned(const Pattern& pattern, std::size_t barsPlayed) {
  fmt::print("{}: {} bar{} at {:.0f} BPM, backing {}\n{}\n\n  {}\n\n", pattern.name, barsPlayed,
             barsPlayed == 1 ? "" : "s", pattern.usualTempo.value_or(Tempo{}).bpm, pattern.backing,
             pattern.source.string(), fmt::join(tabLines(pattern), "\n  "));
}

void saveFindings(const LearnRequest& request, Findings findings, const PatternLibrary& known) {
  if (request.count && std::ssize(findings.patterns) < *request.count) {
    printWarnings({fmt::format("{}: of the {} grooves asked for, only {} could be told apart",
                               findings.source.string(), *request.count, findings.patterns.size())});
  }
  chooseBackings(findings.patterns, known);
  // In the user's own library, a shipped pattern's name would hide that pattern.
  std::error_code missing;
  const bool own = std::filesystem::weakly_canonical(request.out / "", missing) ==
                   std::filesystem::weakly_canonical(userPatternFolder() / "", missing);
  const std::vector<Pattern> saved =
      addPatterns(findings.patterns, request.name.value_or(findings.source.stem().string()), request.out,
                  own ? known : PatternLibrary{});
  for (std::size_t index = 0; index < saved.size(); ++index) {
    if (!findings.map.empty()) {
      fmt::print("{} = ", static_cast<char>('A' + index));
    }
    printLearned(saved[index], findings.barsPlayed[index]);
  }
  fmt::print("{}", findings.map);
}

int runLearn(const LearnRequest& request) {
  if (request.name && trimmed(*request.name).empty()) {
    throw UsageError("--name needs a name");
  }
  if (request.out.empty()) {
    throw UsageError("--out needs a folder");
  }
  if (std::error_code missing; std::filesystem::is_regular_file(request.out, missing)) {
    throw Error(request.out, "this is a file; expected a folder for the patterns");
  }
  Warnings ofTheLibrary;
  const PatternLibrary known = loadLibrary({}, ofTheLibrary);
  // Every file is understood before any is saved, so that a bad one changes nothing.
  std::vector<std::filesystem::path> takes;
  std::vector<Findings> found;
  for (const std::filesystem::path& file : request.files) {
    if (isMidiFile(file)) {
      takes.push_back(file);
    } else {
      found.push_back(learnFromRecording(request, file));
    }
  }
  if (!takes.empty()) {
    found.push_back(learnFromTakes(request, takes));
  }
  for (Findings& findings : found) {
    saveFindings(request, std::move(findings), known);
  }
  return 0;
}

Action declareLearn(Arguments& arguments) {
  const auto request = std::make_shared<LearnRequest>();
  arguments.add("files", request->files, "MIDI takes, or recordings");
  arguments.add("--out", request->out,
                "The library to add to. The jam reads ~/.local/share/sideman/patterns/drums");
  arguments.require("--out");
  arguments.add("--count", request->count, 1, 26, "Learn this many grooves, and no fills");
  arguments.add("--name", request->name, "What to call them (the file's name)");
  request->take.declareClick(arguments);
  request->take.declare(arguments);
  return [request] { return runLearn(*request); };
}

const Command kLearnCommand{"learn", "Add the grooves and fills of takes or recordings to a library",
                            declareLearn};

} // namespace
} // namespace sideman
