#include "cli/take_options.hpp"
#include "files/drum_tab.hpp"
#include "files/pattern_file.hpp"
#include "files/text.hpp"
#include "learn/new_patterns.hpp"
#include "learn/take_learning.hpp"

#include <fmt/format.h>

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
};

Findings learnFromTakes(const LearnRequest& request, const std::vector<std::filesystem::path>& takes) {
  Performance all;
  for (const std::filesystem::path& file : takes) {
    all.append(request.take.layOut(request.take.readTake(file), file));
  }
  Findings findings{takes.front()};
  try {
    for (LearnedPattern& learned : learnPatterns(all, request.count)) {
      findings.patterns.push_back(std::move(learned.pattern));
      findings.barsPlayed.push_back(learned.bars.size());
    }
  } catch (const Error& error) {
    throw Error(takes.front(), error.what());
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
  for (Pattern& pattern : findings.patterns) {
    pattern.backing = likelyBacking(pattern, known);
  }
  // In the user's own library, a shipped pattern's name would hide that pattern.
  std::error_code missing;
  const bool own = std::filesystem::weakly_canonical(request.out / "", missing) ==
                   std::filesystem::weakly_canonical(userPatternFolder() / "", missing);
  const std::vector<Pattern> saved =
      addPatterns(findings.patterns, request.name.value_or(findings.source.stem().string()), request.out,
                  own ? known : PatternLibrary{});
  for (std::size_t index = 0; index < saved.size(); ++index) {
    printLearned(saved[index], findings.barsPlayed[index]);
  }
}

int runLearn(const LearnRequest& request) {
  if (request.name && trimmed(*request.name).empty()) {
    throw UsageError("--name needs a name");
  }
  if (request.out.empty()) {
    throw UsageError("--out needs a folder");
  }
  Warnings ofTheLibrary;
  const PatternLibrary known = loadLibrary({}, ofTheLibrary);
  saveFindings(request, learnFromTakes(request, request.files), known);
  return 0;
}

Action declareLearn(Arguments& arguments) {
  const auto request = std::make_shared<LearnRequest>();
  arguments.add("files", request->files, "MIDI takes, or recordings");
  arguments.add("--out", request->out,
                "The library to add to. The jam reads ~/.local/share/sideman/patterns/drums");
  arguments.require("--out");
  arguments.add("--count", request->count, 1, 64, "Learn this many grooves, and no fills");
  arguments.add("--name", request->name, "What to call them (the file's name)");
  request->take.declareClick(arguments);
  request->take.declare(arguments);
  return [request] { return runLearn(*request); };
}

const Command kLearnCommand{"learn", "Add the grooves and fills of takes or recordings to a library",
                            declareLearn};

} // namespace
} // namespace sideman
