#include "microphone/sound_recorder.hpp"

#include "files/audio/audio_file.hpp"
#include "music/error.hpp"

#include <fmt/core.h>

#include <utility>

namespace sideman {
namespace {

constexpr std::chrono::milliseconds kBetweenSoundWrites{500};

} // namespace

SoundRecorder::SoundRecorder(const std::filesystem::path& file, int rate, std::size_t channels, Report report)
    : report_(std::move(report)), waiting_{rate, std::vector<std::vector<float>>(channels)} {
  auto writer = std::make_unique<AudioWriter>(file, rate, static_cast<int>(channels), SampleDepth::Bits24);
  thread_ = std::thread{[this, file, own = std::move(writer)] { run(*own, file); }};
}

SoundRecorder::~SoundRecorder() {
  stop();
  thread_.join();
}

void SoundRecorder::add(std::span<const std::span<const float>> channels) {
  const std::scoped_lock lock{mutex_};
  for (std::size_t index = 0; running_ && index < channels.size(); ++index) {
    std::vector<float>& into = waiting_.channels[index];
    into.insert(into.end(), channels[index].begin(), channels[index].end());
  }
}

void SoundRecorder::stop() {
  const std::scoped_lock lock{mutex_};
  running_ = false;
  stopped_.notify_one();
}

void SoundRecorder::run(AudioWriter& writer, const std::filesystem::path& file) {
  try {
    for (bool last = false; !last;) {
      std::unique_lock lock{mutex_};
      last = stopped_.wait_for(lock, kBetweenSoundWrites, [this] { return !running_; });
      const Audio sound{waiting_.rate, std::exchange(waiting_.channels, std::vector<std::vector<float>>(
                                                                            waiting_.channels.size()))};
      lock.unlock();
      writer.write(sound);
    }
  } catch (const Error& error) {
    stop();
    report_(true, fmt::format("The microphone's recording has stopped: {}", error.what()));
  }
  try {
    writer.finish(); // Also after a failure, for what came before it.
    report_(false, fmt::format("The microphone's sound is in {}", file.string()));
  } catch (const Error& error) {
    report_(true, fmt::format("The microphone's recording is lost: {}", error.what()));
  }
}

} // namespace sideman
