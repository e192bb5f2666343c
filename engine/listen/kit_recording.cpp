#include "listen/kit_recording.hpp"

namespace sideman {

std::vector<Hit> hearKit(const Audio& audio, const ListeningModels& models, const Progress& progress) {
  // Any grid will do: it spares the search for beats.
  Analysis analysis = analyse(audio, models, {.transcriber = Transcriber::Nmf, .grid = Timeline{}}, progress);
  requireDrums(analysis);
  return std::move(analysis.hits);
}

} // namespace sideman
