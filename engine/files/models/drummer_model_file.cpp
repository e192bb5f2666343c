#include "files/models/drummer_model_file.hpp"

#include "files/io/folders.hpp"
#include "follow/hearing/network_layout.hpp"
#include "music/error.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <fstream>

namespace sideman {
namespace {

constexpr std::string_view kDrummerModelVersion = "version 3";
constexpr float kWeightUnit = 2e-3F; ///< Weights are stored as whole numbers of these.
constexpr std::size_t kWeightsInALine = 96;

std::filesystem::path shippedDrummerModel() {
  return shippedFolder() / "models" / "drummers.txt";
}

void readWeights(std::string_view line, std::vector<float>& weights, const std::filesystem::path& file,
                 int number) {
  const char* end = line.data() + line.find_last_not_of(" \r") + 1;
  for (const char* at = line.data(); at < end; ++at) {
    short units = 0;
    const std::from_chars_result read = std::from_chars(at, end, units);
    if (read.ec != std::errc{}) {
      throw Error(file, number, "expected whole numbers, with a space between them");
    }
    weights.push_back(static_cast<float>(units) * kWeightUnit);
    at = read.ptr;
  }
}

} // namespace

std::shared_ptr<const DrummerModel> loadDrummerModel() {
  return std::make_shared<const DrummerModel>(readDrummerModel(shippedDrummerModel()));
}

DrummerModel readDrummerModel(const std::filesystem::path& file) {
  std::ifstream stream{file};
  if (!stream) {
    throw Error(file, "cannot open the follower's model");
  }
  std::string line;
  int number = 1;
  for (; std::getline(stream, line) && line.starts_with('#'); ++number) {
  }
  if ((line.starts_with("version 1") || line.starts_with("version 2")) && file != shippedDrummerModel()) {
    return readDrummerModel(shippedDrummerModel());
  }
  if (!line.starts_with(kDrummerModelVersion)) {
    throw Error(file, number, "this model is from another version of Sideman");
  }
  DrummerModel model;
  while (std::getline(stream, line)) {
    readWeights(line, model.network, file, ++number);
  }
  if (model.network.size() != follow::layout::kWeightCount) {
    throw Error(
        file, number,
        fmt::format("expected {} weights, and found {}", follow::layout::kWeightCount, model.network.size()));
  }
  return model;
}

std::string drummerModelText(const DrummerModel& model) {
  std::string text =
      fmt::format("# Made by fit_drummers from the train split of the Groove MIDI Dataset\n"
                  "# (Gillick, Roberts, Engel, Eck and Bamman, Google Magenta, CC BY 4.0).\n{}",
                  kDrummerModelVersion);
  for (std::size_t index = 0; index < follow::layout::kWeightCount; ++index) {
    const float weight = index < model.network.size() ? model.network[index] : 0;
    text += fmt::format("{}{}", index % kWeightsInALine == 0 ? '\n' : ' ', std::lround(weight / kWeightUnit));
  }
  return text + '\n';
}

} // namespace sideman
