#include "music/resample.hpp"

#include "music/error.hpp"

#include <samplerate.h>

#include <cmath>

namespace sideman {

Audio resampled(Audio audio, int rate) {
  if (audio.rate == rate || audio.frames() == 0) {
    audio.rate = rate;
    return audio;
  }
  const double ratio = static_cast<double>(rate) / audio.rate;
  const auto frames = static_cast<std::size_t>(std::llround(static_cast<double>(audio.frames()) * ratio));
  for (std::vector<float>& channel : audio.channels) {
    std::vector<float> converted(frames);
    SRC_DATA job{};
    job.data_in = channel.data();
    job.input_frames = std::ssize(channel);
    job.data_out = converted.data();
    job.output_frames = std::ssize(converted);
    job.src_ratio = ratio;
    if (const int code = frames == 0 ? 0 : src_simple(&job, SRC_SINC_FASTEST, 1); code != 0) {
      throw Error(std::string{"cannot change the sample rate: "} + src_strerror(code));
    }
    channel = std::move(converted);
  }
  audio.rate = rate;
  return audio;
}

std::vector<float> monoMix(const Audio& audio) {
  std::vector<float> mix(audio.frames());
  for (const std::vector<float>& channel : audio.channels) {
    const float gain = 1 / static_cast<float>(audio.channels.size());
    for (std::size_t i = 0; i < mix.size(); ++i) {
      mix[i] += gain * channel[i];
    }
  }
  return mix;
}

Audio asStereo(Audio audio) {
  if (audio.channels.size() < 2) {
    audio.channels.resize(1);
    audio.channels.push_back(audio.channels.front());
  }
  // Files do not agree on what further channels are, so each goes to the centre, at equal power.
  constexpr float kCentreGain = 0.7071F;
  for (; audio.channels.size() > 2; audio.channels.pop_back()) {
    for (std::size_t i = 0; i < audio.frames(); ++i) {
      audio.channels[0][i] += kCentreGain * audio.channels.back()[i];
      audio.channels[1][i] += kCentreGain * audio.channels.back()[i];
    }
  }
  return audio;
}

} // namespace sideman
