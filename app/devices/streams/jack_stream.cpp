#include "devices/streams/jack_ports.hpp"
#include "devices/streams/sound_systems.hpp"
#include "music/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace sideman {
namespace {

/// It follows a change of period by itself. The patches that others make to its ports are left alone.
class JackStream : public AudioStream {
public:
  JackStream(AudioDevice device, std::size_t channels) : first_(std::move(device)), targets_(channels) {
    if (!client_) {
      throw Error("the server has gone");
    }
    rate_ = static_cast<int>(jack_get_sample_rate(client_.get()));
    ports_ = registerAudioPorts(client_.get(), JackPortIsOutput, channels);
  }

  void start(Callback callback) override {
    callback_ = std::move(callback);
    const auto onXrun = [](void* self) {
      static_cast<JackStream*>(self)->xrun_ = true;
      return 0;
    };
    jack_set_xrun_callback(client_.get(), onXrun, this);
    if (!startCycles<&JackStream::process>(client_.get(), *this)) {
      throw Error("the server does not let it start");
    }
    route(first_.name);
  }

  int rate() const override { return rate_; }
  int period() const override { return static_cast<int>(jack_get_buffer_size(client_.get())); }
  Seconds latency() const override { return Seconds{static_cast<double>(latencyFrames_) / rate_}; }

  std::optional<AudioDevice> route(const std::string& wanted) override {
    const std::vector<JackDevice> sinks =
        jackServerAlive() ? jackSinks(client_.get()) : std::vector<JackDevice>{};
    const std::vector<AudioDevice> devices = devicesOf(sinks);
    std::optional<AudioDevice> device = chooseOutput(devices, wanted);
    device = device ? device : chooseOutput(devices, {});
    if (device) {
      patchTo(*std::ranges::find(sinks, *device, &JackDevice::device));
    }
    return device && patched() ? device : std::nullopt;
  }

  std::optional<std::string> failure() const override {
    const auto now = jackServerAlive() ? static_cast<int>(jack_get_sample_rate(client_.get())) : rate_;
    if (now != rate_) {
      return fmt::format("The sample rate changed from {} to {} Hz.", rate_, now);
    }
    return std::nullopt;
  }

private:
  bool patched() const { return jack_port_connected(ports_[0]) + jack_port_connected(ports_[1]) > 0; }

  /// PipeWire goes on running a client whose output was unplugged, so only the patches tell.
  void patchTo(const JackDevice& sink) {
    jack_port_t* left = jack_port_by_name(client_.get(), sink.ports.front().c_str());
    if (left == nullptr) {
      return;
    }
    std::vector<std::string> targets = sink.ports;
    targets.resize(ports_.size());
    targets[1] = targets[1].empty() ? targets[0] : targets[1]; // A mono speaker takes both sides.
    const jack_uuid_t identity = jack_port_uuid(left); // It tells a replugged output from the one before.
    if (identity != targetIdentity_ || targets != targets_ || !patched()) {
      for (std::size_t side = 0; side < ports_.size(); ++side) {
        const char* own = jack_port_name(ports_[side]);
        if (!targets_[side].empty() && targets_[side] != targets[side]) {
          jack_disconnect(client_.get(), own, targets_[side].c_str());
        }
        if (!targets[side].empty() && jack_port_connected_to(ports_[side], targets[side].c_str()) == 0) {
          jack_connect(client_.get(), own, targets[side].c_str());
        }
      }
      targets_ = targets;
      targetIdentity_ = identity;
    }
    jack_latency_range_t range{};
    jack_port_get_latency_range(left, JackPlaybackLatency, &range);
    latencyFrames_ = range.min;
  }

  void process(jack_nframes_t frames) {
    const auto silence = [&](jack_port_t* port) {
      auto* samples = static_cast<float*>(jack_port_get_buffer(port, frames));
      const std::span<float> buffer{samples, samples != nullptr ? frames : 0};
      std::ranges::fill(buffer, 0.0F);
      return buffer;
    };
    const StereoBlock block{silence(ports_[0]), silence(ports_[1])};
    const StereoBlock extra =
        ports_.size() > 2 ? StereoBlock{silence(ports_[2]), silence(ports_[3])} : StereoBlock{};
    const bool inTune = static_cast<int>(jack_get_sample_rate(client_.get())) == rate_;
    if (inTune && !block.left.empty() && !block.right.empty() && extra.left.size() == extra.right.size()) {
      callback_({block, extra, latency(), xrun_.exchange(false), jack_last_frame_time(client_.get())});
    }
  }

  AudioDevice first_;
  Callback callback_;
  int rate_ = 0;
  std::vector<jack_port_t*> ports_;
  std::vector<std::string> targets_; ///< What each was last patched to.
  jack_uuid_t targetIdentity_ = 0;
  std::atomic<jack_nframes_t> latencyFrames_ = 0;
  std::atomic<bool> xrun_ = false;
  JackHandle client_ = openJackHandle({}); ///< Last, so that its threads end first.
};

std::vector<AudioDevice> jackOutputs() {
  const JackHandle client = openJackHandle("-probe");
  return client ? devicesOf(jackSinks(client.get())) : std::vector<AudioDevice>{};
}

std::unique_ptr<AudioStream> openJackStream(const AudioDevice& device, const DeviceSettings& settings) {
  return std::make_unique<JackStream>(device, settings.extraOutputs ? 4 : 2);
}

} // namespace

const SoundSystem kJackSystem{jackOutputs, openJackStream};

} // namespace sideman
