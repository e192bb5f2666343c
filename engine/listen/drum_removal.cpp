#include "listen/drum_removal.hpp"

#include "listen/fourier.hpp"
#include "listen/parallel.hpp"
#include "listen/spectrum.hpp"

#include <algorithm>

namespace sideman {
namespace {

using namespace listen;

constexpr int kRemovalRun = 512;
constexpr int kWindowReach = 2; ///< Frames whose windows reach into a run from each side.

/// Takes the drums' share out of the samples from frame `first` up to frame `end`.
void maskRun(Signal signal, const Matrix& drumShare, int first, int end, std::span<float> out) {
  Fourier fourier(signal.windowSize());
  const std::ptrdiff_t start = signal.centreOf(first);
  std::vector<float> drums(std::min(signal.centreOf(end), std::ssize(out)) - start);
  std::vector<float> shares(signal.windowSize() / 2 + 1);
  for (int frame = first - kWindowReach; frame < end + kWindowReach; ++frame) {
    const auto bins = fourier.forward(signal.samples, signal.centreOf(frame));
    spreadBands(drumShare.column(std::clamp(frame, 0, drumShare.columns() - 1)), shares);
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
      bins[bin] *= shares[bin];
    }
    fourier.addInverse(drums, signal.centreOf(frame) - start);
  }
  for (std::ptrdiff_t at = 0; at < std::ssize(drums); ++at) {
    out[start + at] = signal.samples[start + at] - drums[at];
  }
}

} // namespace

Audio removeDrums(const Audio& audio, const Analysis& analysis, const Progress& progress) {
  Audio band = audio;
  const auto work = [&](int first, int end) {
    for (std::size_t channel = 0; channel < audio.channels.size(); ++channel) {
      maskRun({audio.channels[channel], audio.rate}, analysis.drumShare, first, end, band.channels[channel]);
    }
  };
  forEachRun(analysis.drumShare.columns(), kRemovalRun, work, progress);
  return band;
}

} // namespace sideman
