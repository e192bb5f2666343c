#include "files/backing/style_model_file.hpp"

#include "band/ears/groove_memory.hpp"
#include "files/models/listening_models.hpp"
#include "music/error.hpp"

namespace sideman {

StyleModel readStyleModel(const std::filesystem::path& file) {
  std::vector<Matrix> matrices = readMatrices(file);
  if (matrices.size() != 3 || matrices[0].rows() != GrooveMemory::kFeatureCount ||
      matrices[0].columns() != 1 || matrices[1].rows() != GrooveMemory::kFeatureCount ||
      matrices[2].rows() != std::ssize(kHeardStyles) || matrices[2].columns() != matrices[1].columns()) {
    throw Error(file, "this model was made for another version of Sideman; reinstall it");
  }
  return {std::move(matrices[0]), std::move(matrices[1]), std::move(matrices[2])};
}

void writeStyleModel(const std::filesystem::path& file, const StyleModel& model) {
  writeMatrices(file, {model.scales, model.centres, model.weights});
}

} // namespace sideman
