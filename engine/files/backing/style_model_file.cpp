#include "files/backing/style_model_file.hpp"

#include "files/models/listening_models.hpp"

namespace sideman {

StyleModel readStyleModel(const std::filesystem::path& file) {
  const StyleModel shape = StyleModel::zeros();
  std::vector<Matrix> matrices = readShapedMatrices(file, {shape.entry, shape.exit});
  return {std::move(matrices[0]), std::move(matrices[1])};
}

void writeStyleModel(const std::filesystem::path& file, const StyleModel& model) {
  writeMatrices(file, {model.entry, model.exit});
}

} // namespace sideman
