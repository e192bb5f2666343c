// Fits the follower's model to the train split of the Groove MIDI Dataset.

#include "critic_training.hpp"
#include "files/atomic_write.hpp"
#include "files/drummer_model_file.hpp"
#include "keeper_training.hpp"
#include "mixture.hpp"
#include "music/denormals.hpp"

#include <fmt/core.h>

using namespace sideman;

namespace {

/// Beats in the bar, and how many patterns the data can bear.
constexpr std::array<std::pair<int, int>, 4> kPatternCounts{{{4, 64}, {3, 6}, {2, 4}, {5, 2}}};
constexpr int kLessons = 16000;
constexpr int kNeitherHalf = -1;

/// Everything but the bar keeper.
DrummerModel fitTracker(const std::vector<test::GrooveTake>& all, int leftOut) {
  std::vector<test::GrooveTake> takes;
  std::vector<test::GrooveTake> others;
  for (const test::GrooveTake& take : all) {
    (test::halfOf(take) == leftOut ? others : takes).push_back(take);
  }
  DrummerModel model;
  const std::vector<fit::PlayedBar> bars = fit::cutIntoBars(takes);
  fit::fitVoiceJitter(bars, model);
  fit::fitFirstHit(bars, model);
  fit::fitOpening(bars, model);
  for (const auto& [beats, count] : kPatternCounts) {
    std::ranges::move(fit::fitPatterns(bars, beats, count, model), std::back_inserter(model.bars));
  }
  model.critic = fit::trainCritic(bars);
  if (leftOut != kNeitherHalf) {
    fit::reportCritic(model.critic, fit::cutIntoBars(test::longGrooves(others)));
  }
  fmt::print("{} patterns from {} bars of {} takes\n", model.bars.size(), bars.size(), takes.size());
  return model;
}

void fitAll(const std::filesystem::path& folder, const std::filesystem::path& out, const char* halvesPrefix) {
  std::vector<test::GrooveTake> takes = test::readGrooveTakes(folder, "train");
  std::erase_if(takes, [](const test::GrooveTake& take) {
    return take.fill || take.hits.empty() || take.metre.quartersPerBeat() < 1;
  });
  std::array halves{fitTracker(takes, 0), fitTracker(takes, 1)};
  const std::vector<fit::Lesson> lessons = fit::makeLessons(takes, halves, kLessons);
  DrummerModel whole = fitTracker(takes, kNeitherHalf);
  whole.keeper = fit::trainKeeper(lessons, kNeitherHalf);
  writeAtomically(out, drummerModelText(whole));
  for (int half = 0; halvesPrefix != nullptr && half < 2; ++half) {
    halves[half].keeper = fit::trainKeeper(lessons, half);
    fit::reportKeeper(halves[half].keeper, lessons, half);
    writeAtomically(fmt::format("{}{}.txt", halvesPrefix, half), drummerModelText(halves[half]));
  }
}

} // namespace

int main(int count, char** words) {
  if (count != 3 && count != 4) {
    fmt::print(stderr,
               "usage: fit_drummers GROOVE_FOLDER OUT.txt [PREFIX]\n"
               "  PREFIX0.txt and PREFIX1.txt get models that each leave out a half of the train split\n");
    return 2;
  }
  try {
    const FlushDenormals flush;
    fitAll(words[1], words[2], count == 4 ? words[3] : nullptr);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "fit_drummers: {}\n", error.what());
    return 1;
  }
}
