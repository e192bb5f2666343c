#include "session/microphone.hpp"

#include "files/models/listening_models.hpp"
#include "microphone/room_listener.hpp"
#include "music/error.hpp"

#include <cmath>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kLongestListeningWait = 0.1_s;
constexpr float kLoudestSample = 8; ///< A server's floats can pass full scale, or be no numbers at all.

std::vector<ChannelRole> rolesOf(const DeviceSettings& settings) {
  std::vector<ChannelRole> roles{ChannelRole::Kit};
  if (settings.kickChannel > 0) {
    roles.push_back(ChannelRole::Kick);
  }
  if (settings.snareChannel > 0) {
    roles.push_back(ChannelRole::Snare);
  }
  return roles;
}

} // namespace

Microphone::Microphone(platform::Wakeup& strokeHeard) : strokeHeard_(strokeHeard) {}

Microphone::~Microphone() = default;

void Microphone::attach(const AudioDevice& device, const DeviceSettings& settings) {
  const std::vector<ChannelRole> roles = rolesOf(settings);
  auto listener = std::make_unique<RoomListener>(loadStrokeModel(), device.rate, roles);
  if (!queues_) {
    queues_ = std::make_unique<Queues>();
  }
  while (queues_->heard.pop() || queues_->played.pop()) { // What an earlier input left.
  }
  const std::scoped_lock lock{mutex_};
  rate_ = device.rate;
  channels_ = roles.size();
  input_ = device.name;
  listener->configure(settings_.of(input_));
  open_ = true;
  thread_ = std::thread{[this, own = std::move(listener)] { run(*own); }};
}

void Microphone::detach() {
  open_ = false;
  soundCame_.post();
  thread_.join();
  stopRecording();
  const std::scoped_lock lock{mutex_};
  orders_.clear();
  status_ = {};
}

void Microphone::enqueue(Queue& queue, Seconds time, int rate,
                         std::span<const std::span<const float>> channels) noexcept {
  const std::size_t frames = channels.front().size();
  for (std::size_t done = 0; done < frames; done += Piece::kMostFrames) {
    Piece piece{time + Seconds{static_cast<double>(done) / rate}, rate,
                std::min(Piece::kMostFrames, frames - done)};
    for (std::size_t index = 0; index < channels.size(); ++index) {
      std::ranges::transform(channels[index].subspan(done, piece.frames), piece.channels[index].begin(),
                             [](float sample) { return std::abs(sample) < kLoudestSample ? sample : 0; });
    }
    queue.push(piece);
  }
}

void Microphone::capture(Seconds time, std::span<const std::span<const float>> channels) noexcept {
  enqueue(queues_->heard, time, rate_, channels);
  soundCame_.post();
}

void Microphone::played(Seconds heardAt, int rate, StereoBlock block) noexcept {
  if (open_) {
    enqueue(queues_->played, heardAt, rate, std::array<std::span<const float>, 2>{block.left, block.right});
  }
}

void Microphone::run(RoomListener& listener) {
  platform::nameThread("sideman-listen");
  platform::requestRealTime(platform::Urgency::Midi);
  std::vector<Piece> heard;
  std::vector<Hit> found;
  while (open_) {
    soundCame_.wait(kLongestListeningWait);
    while (const std::optional<Piece> piece = queues_->played.pop()) {
      listener.played(piece->time, piece->rate, piece->channel(0), piece->channel(1));
    }
    heard.clear();
    while (const std::optional<Piece> piece = queues_->heard.pop()) {
      const auto all = heard.emplace_back(*piece).all();
      listener.hear(piece->time, std::span{all}.first(channels_));
    }
    found.clear();
    listener.findStrokes(found);

    const std::scoped_lock lock{mutex_};
    if (recorder_) {
      for (const Piece& piece : heard) {
        const auto all = piece.all();
        recorder_->add(std::span{all}.first(channels_));
      }
    }
    for (const auto& task : std::exchange(orders_, {})) {
      task(listener);
    }
    status_ = listener.status();
    strokes_.insert(strokes_.end(), found.begin(), found.end());
    if (!found.empty()) {
      strokeHeard_.post();
    }
  }
}

void Microphone::order(std::function<void(RoomListener&)> task) {
  if (open_) {
    orders_.push_back(std::move(task));
  }
}

void Microphone::configure(const MicrophoneSettings& settings) {
  const std::scoped_lock lock{mutex_};
  settings_ = settings;
  order([own = settings.of(input_)](RoomListener& listener) { listener.configure(own); });
}

void Microphone::checkSound(std::optional<Drum> drum) {
  const std::scoped_lock lock{mutex_};
  order([drum](RoomListener& listener) { listener.checkSound(drum); });
}

void Microphone::measureLatency(std::optional<Seconds> start) {
  const std::scoped_lock lock{mutex_};
  order([start](RoomListener& listener) { listener.measureLatency(start); });
}

void Microphone::record(const std::filesystem::path& file, SoundRecorder::Report report) {
  std::unique_lock lock{mutex_};
  if (!open_) {
    throw Error("The microphone's sound can be recorded only while it is on.");
  }
  const auto shape = std::pair{rate_, channels_};
  lock.unlock(); // No stroke waits for the disk.
  std::error_code unmade; // The recorder says why it cannot write.
  std::filesystem::create_directories(file.parent_path(), unmade);
  auto recorder = std::make_unique<SoundRecorder>(file, shape.first, shape.second, std::move(report));
  lock.lock();
  if (open_ && shape == std::pair{rate_, channels_}) {
    recorder_.swap(recorder);
  }
  lock.unlock();
}

void Microphone::stopRecording() {
  const std::scoped_lock lock{mutex_};
  if (recorder_) {
    recorder_->stop();
  }
}

void Microphone::finishRecording() {
  std::unique_ptr<SoundRecorder> ended; // It outlives the lock.
  const std::scoped_lock lock{mutex_};
  ended.swap(recorder_);
}

std::vector<Hit> Microphone::takeStrokes() {
  const std::scoped_lock lock{mutex_};
  return std::exchange(strokes_, {});
}

MicrophoneStatus Microphone::status() const {
  const std::scoped_lock lock{mutex_};
  MicrophoneStatus status = status_;
  status.recording = recorder_ && recorder_->running();
  return status;
}

} // namespace sideman
