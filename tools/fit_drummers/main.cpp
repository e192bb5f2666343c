// Fits the follower's model to the train split of the Groove MIDI Dataset.

#include "critic_training.hpp"
#include "files/atomic_write.hpp"
#include "files/drummer_model_file.hpp"
#include "mixture.hpp"
#include "music/denormals.hpp"

#include <fmt/core.h>

using namespace sideman;

namespace {

/// Beats in the bar, and how many patterns the data can bear.
constexpr std::array<std::pair<int, int>, 4> kPatternCounts{{{4, 64}, {3, 6}, {2, 4}, {5, 2}}};

DrummerModel fitModel(const std::filesystem::path& folder, int leftOut) {
  std::vector<test::GrooveTake> takes = test::readGrooveTakes(folder, "train");
  std::erase_if(takes, [&](const test::GrooveTake& take) {
    const bool inEighths = take.metre.quartersPerBeat() < 1;
    return take.fill || take.hits.empty() || inEighths || test::halfOf(take) == leftOut;
  });
  DrummerModel model;
  const std::vector<fit::PlayedBar> bars = fit::cutIntoBars(takes);
  fit::fitVoiceJitter(bars, model);
  fit::fitFirstHit(bars, model);
  for (const auto& [beats, count] : kPatternCounts) {
    std::ranges::move(fit::fitPatterns(bars, beats, count, model), std::back_inserter(model.bars));
  }
  model.critic = fit::trainCritic(bars);
  if (leftOut >= 0) {
    auto others = test::longGrooves(test::readGrooveTakes(folder, "train"));
    std::erase_if(others, [&](const test::GrooveTake& take) { return test::halfOf(take) != leftOut; });
    fit::reportCritic(model.critic, fit::cutIntoBars(others));
  }

  fmt::print("{} patterns from {} bars of {} takes\n", model.bars.size(), bars.size(), takes.size());
  return model;
}

} // namespace

int main(int count, char** words) {
  if (count != 3 && count != 4) {
    fmt::print(stderr, "usage: fit_drummers GROOVE_FOLDER OUT.txt [HALF_TO_LEAVE_OUT: 0 or 1]\n");
    return 2;
  }
  try {
    const FlushDenormals flush;
    writeAtomically(words[2], drummerModelText(fitModel(words[1], count == 4 ? std::stoi(words[3]) : -1)));
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "fit_drummers: {}\n", error.what());
    return 1;
  }
}
