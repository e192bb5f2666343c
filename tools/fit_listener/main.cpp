// Makes the listening models in models/. docs/reference/listening.md has the commands and the method.

#include "examples.hpp"
#include "files/models/listening_models.hpp"
#include "listen/beats/beat_network.hpp"
#include "listen/live/stroke_network.hpp"
#include "listen/strokes/drum_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

namespace sideman::fit {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kUsage =
    "usage: fit_listener clips     COUNT CLIPS_FILE GROOVE_DIR SOURCE... --talk FOLDER...\n"
    "       fit_listener strokes   STEPS OUT_DIR    CLIPS_FILE [START_FILE [SHARE]]\n"
    "       fit_listener drums     STEPS OUT_DIR    CLIPS_FILE [START_FILE [SHARE]]\n"
    "       fit_listener beats     STEPS OUT_DIR    GROOVE_DIR\n"
    "       fit_listener templates 0     OUT_DIR    GROOVE_DIR SOURCE...\n";

constexpr double kTuningRate = 1.5e-3; ///< For a network that starts from fitted weights.
constexpr double kDistantClipsKept = 0.4; ///< For the offline network, which mostly hears records.

void recordClips(int count, const fs::path& file, const fs::path& grooves,
                 std::span<const std::string> sources) {
  const auto talk = std::ranges::find(sources, "--talk");
  SampleBank bank = sampleSources({sources.begin(), talk});
  for (auto folder = talk; folder != sources.end() && ++folder != sources.end();) {
    addWords(bank, *folder);
  }
  if (bank.words.empty()) {
    throw Error("--talk must name a folder with recordings of speech");
  }
  const std::vector<DrumPart> takes = readTrainingTakes(grooves);
  std::ofstream stream{file, std::ios::binary};
  Dice dice(count);
  for (int made = 0; made < count && stream; ++made) {
    appendClip(stream, makeClip(takes, bank, dice));
  }
  if (!stream.flush()) {
    throw Error(file, "cannot be written");
  }
}

/// Goes only a share of the way from the weights that training started with, and so keeps what those knew.
std::vector<Matrix> partWay(const std::vector<Matrix>& start, std::vector<Matrix> fitted, float share) {
  for (std::size_t index = 0; index < start.size(); ++index) {
    std::ranges::transform(start[index].values(), fitted[index].values(), fitted[index].values().begin(),
                           [&](float from, float to) { return std::lerp(from, to, share); });
  }
  return fitted;
}

std::vector<Matrix> fitOnClips(const NetworkShape& shape, int steps, std::span<const std::string> files) {
  Course course{steps};
  if (files.size() > 1) {
    course.start = readShapedMatrices(files[1], shape.zeros());
    course.rate = kTuningRate;
  }
  const float share = files.size() > 2 ? std::stof(files[2]) : 1;
  if (!(share > 0 && share <= 1)) {
    throw Error("SHARE is " + files[2] + "; expected more than 0, and at most 1");
  }
  const std::vector<Clip> clips = readClips(files[0]);
  Dice dice(steps);
  std::vector<Matrix> fitted = fitNetwork(shape, course, [&] {
    const Clip* clip = &dice.pick(clips);
    while (!shape.causal && clip->distant && !dice.chance(kDistantClipsKept)) {
      clip = &dice.pick(clips);
    }
    return shape.causal ? strokeExample(*clip, dice) : drumExample(*clip, dice);
  });
  return partWay(course.start, std::move(fitted), share);
}

int run(const std::vector<std::string>& words) {
  constexpr std::array kJobs{"clips", "strokes", "drums", "beats", "templates"};
  if (words.size() < 4 || std::ranges::count(kJobs, words[0]) == 0) {
    fmt::print(stderr, "{}", kUsage);
    return 2;
  }
  const int count = std::stoi(words[1]);
  const fs::path out = words[2];
  const auto inputs = std::span(words).subspan(3);
  if (words[0] == "clips") {
    recordClips(count, out, inputs[0], inputs.subspan(1));
    return 0;
  }
  fs::create_directories(out); // Now, and not after the fitting.
  if (words[0] == "strokes") {
    writeMatrices(out / kStrokeNetworkFile, fitOnClips(listen::kStrokeNetwork, count, inputs));
  } else if (words[0] == "drums") {
    writeMatrices(out / kDrumNetworkFile, fitOnClips(listen::kDrumNetwork, count, inputs));
  } else if (const std::vector<DrumPart> takes = readTrainingTakes(inputs[0]); words[0] == "beats") {
    Dice dice(2);
    writeMatrices(out / kBeatNetworkFile,
                  fitNetwork(listen::kBeatNetwork, {count}, [&] { return beatExample(takes, dice); }));
  } else {
    ListeningModels models;
    fitTemplates(models, takes, sampleSources({inputs.begin() + 1, inputs.end()}));
    writeTemplates(out, models);
  }
  return 0;
}

} // namespace
} // namespace sideman::fit

int main(int count, char** words) {
  try {
    return sideman::fit::run({words + 1, words + count});
  } catch (const std::exception& failure) {
    fmt::print(stderr, "fit_listener: {}\n", failure.what());
    return 1;
  }
}
