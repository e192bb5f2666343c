// Fits the style model to the genres of the Groove MIDI Dataset's train split.
// Usage: fit_styles GROOVE_FOLDER [OUT.bin]
// Without OUT.bin it reports how well the model does on drummers, and on takes, that it was not fitted to.

#include "band/ears/style_ear.hpp"
#include "files/backing/style_model_file.hpp"
#include "fitting.hpp"
#include "music/error.hpp"
#include "support/styles/genres.hpp"

#include <fmt/core.h>

#include <functional>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr int kFolds = 5;

/// The ear's choice at each bar line of the take's first minute, on the grid of its click.
std::vector<std::string> choicesFor(const GrooveTake& take, const StyleModel& model) {
  StyleEar ear;
  std::vector<std::string> styles;
  for (const PlacedHit& placed : placedOnTheClick(take)) {
    if (take.tempo.duration(placed.place) > 60_s) {
      break;
    }
    while (placed.place > take.metre.bar() * static_cast<double>(styles.size()) - 0.1_beats) {
      styles.emplace_back(ear.style());
    }
    ear.hear(placed, nullptr, model);
  }
  return styles;
}

void crossValidate(const char* title, const std::vector<GrooveTake>& takes,
                   const std::function<int(const GrooveTake&)>& foldOf) {
  StyleTally tally;
  for (int fold = 0; fold < kFolds; ++fold) {
    std::vector<GrooveTake> fitted;
    std::vector<GrooveTake> held;
    for (const GrooveTake& take : takes) {
      (foldOf(take) == fold ? held : fitted).push_back(take);
    }
    const StyleModel model = fitStyleModel(fitted);
    for (const GrooveTake& take : longGrooves(held)) {
      tally.add(take.style, choicesFor(take, model));
    }
  }
  fmt::print("{}: {}\n", title, tally.text());
}

} // namespace

int main(int count, char** words) try {
  if (count < 2) {
    throw Error("usage: fit_styles GROOVE_FOLDER [OUT.bin]");
  }
  std::vector<GrooveTake> takes = readGrooveTakes(words[1], "train");
  std::erase_if(takes, [](const GrooveTake& take) {
    return take.fill || take.metre != Metre{} || take.hits.empty() || styleOfGenre(take.style) == nullptr;
  });
  if (count > 2) {
    writeStyleModel(words[2], fitStyleModel(takes));
    return 0;
  }
  const auto numberAtEnd = [](const std::string& text) {
    return std::stoi(text.substr(text.find_last_not_of("0123456789") + 1));
  };
  crossValidate("unheard drummers", takes,
                [&](const GrooveTake& take) { return numberAtEnd(take.drummer) % kFolds; });
  crossValidate("unheard takes", takes,
                [&](const GrooveTake& take) { return numberAtEnd(take.id) % kFolds; });
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
