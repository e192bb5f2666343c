#pragma once

#include "music/audio.hpp"

#include <atomic>
#include <condition_variable>
#include <filesystem>
#include <functional>
#include <mutex>
#include <thread>

namespace sideman {

class AudioWriter;

/// Writes an input's sound to a file, on a thread of its own, so that a slow disk delays no stroke.
class SoundRecorder {
public:
  /// Told, on that thread, whether there was trouble, and what became of the file.
  using Report = std::function<void(bool, std::string)>;

  /// Throws Error if the file cannot be begun.
  SoundRecorder(const std::filesystem::path& file, int rate, std::size_t channels, Report report);
  ~SoundRecorder(); ///< Stops, and waits for the file.

  /// A span for each channel. It locks and allocates, so it is not for a callback.
  void add(std::span<const std::span<const float>> channels);

  /// Returns at once. The file appears when all that was added has been written.
  void stop();
  bool running() const { return running_; }

private:
  void run(AudioWriter& writer, const std::filesystem::path& file);

  Report report_;
  std::mutex mutex_;
  std::condition_variable stopped_;
  Audio waiting_;
  std::atomic<bool> running_ = true;
  std::thread thread_;
};

} // namespace sideman
