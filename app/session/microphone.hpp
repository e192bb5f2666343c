#pragma once

#include "basics/ring_queue.hpp"
#include "devices/input/audio_input.hpp"
#include "devices/platform.hpp"
#include "microphone/microphone_settings.hpp"
#include "microphone/microphone_status.hpp"
#include "microphone/sound_recorder.hpp"
#include "music/hit.hpp"

#include <mutex>
#include <thread>

namespace sideman {

class RoomListener;

/// The drummer as an audio input sees them. The callbacks only queue sound. While an input is open, a thread
/// of its own turns that into strokes, and keeps none of it unless it is asked to record.
class Microphone : public AudioSink {
public:
  /// `strokeHeard` is posted for each stroke.
  explicit Microphone(platform::Wakeup& strokeHeard);
  ~Microphone() override;

  void attach(const AudioDevice& device, const DeviceSettings& settings) override;
  void detach() override;
  void capture(Seconds time, std::span<const std::span<const float>> channels) noexcept override;

  /// [audio thread] What goes to the speakers.
  void played(Seconds heardAt, int rate, StereoBlock block) noexcept;

  // [event loop] Those that are not settings do nothing while no input is open.
  void configure(const MicrophoneSettings& settings);
  void checkSound(std::optional<Drum> drum);
  void measureLatency(std::optional<Seconds> start);
  /// Until stopRecording(), or until the input closes. Throws Error.
  void record(const std::filesystem::path& file, SoundRecorder::Report report);
  void stopRecording();
  void finishRecording(); ///< Stops, and waits for the file.
  std::vector<Hit> takeStrokes();
  MicrophoneStatus status() const;

private:
  struct Piece {
    static constexpr std::size_t kMostFrames = 128;

    Seconds time;
    int rate = 0;
    std::size_t frames = 0;
    std::array<std::array<float, kMostFrames>, kMostMicrophones> channels;

    std::span<const float> channel(std::size_t index) const { return {channels[index].data(), frames}; }
    std::array<std::span<const float>, kMostMicrophones> all() const {
      return {channel(0), channel(1), channel(2)};
    }
  };
  using Queue = RingQueue<Piece, 512>; ///< Over a second.
  struct Queues {
    Queue heard;
    Queue played;
  };

  static void enqueue(Queue& queue, Seconds time, int rate,
                      std::span<const std::span<const float>> channels) noexcept;
  void order(std::function<void(RoomListener&)> task);
  void run(RoomListener& listener);

  platform::Wakeup& strokeHeard_;
  platform::Wakeup soundCame_;
  std::unique_ptr<Queues> queues_; ///< Made before it is first open, and kept.
  int rate_ = 0;
  std::size_t channels_ = 0;
  std::atomic<bool> open_ = false;

  mutable std::mutex mutex_; ///< For the next six.
  MicrophoneSettings settings_;
  std::string input_;
  std::vector<std::function<void(RoomListener&)>> orders_;
  std::vector<Hit> strokes_;
  MicrophoneStatus status_;
  std::unique_ptr<SoundRecorder> recorder_;

  std::thread thread_;
};

} // namespace sideman
