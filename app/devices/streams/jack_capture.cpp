#include "devices/streams/jack_ports.hpp"
#include "devices/streams/sound_systems.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <atomic>

namespace sideman {
namespace {

/// It is patched once. Patches that others make stand, and it is lost when a port has none left.
class JackCapture : public CaptureStream {
public:
  JackCapture(const AudioDevice& device, const DeviceSettings& settings) {
    const std::vector<JackDevice> sources = client_ ? jackSources(client_.get()) : std::vector<JackDevice>{};
    const auto source =
        std::ranges::find(sources, device.name, [](const JackDevice& each) { return each.device.name; });
    if (source == sources.end() || source->device.channels < device.channels) {
      throw Error("it is no longer there");
    }
    rate_ = source->device.rate;
    for (const int channel : settings.inputChannels()) {
      sources_.push_back(source->ports[channel - 1]);
    }
    ports_ = registerAudioPorts(client_.get(), JackPortIsInput, sources_.size());
    channels_.resize(ports_.size());
  }

  void start(Callback callback) override {
    callback_ = std::move(callback);
    if (!startCycles<&JackCapture::process>(client_.get(), *this)) {
      throw Error("the server does not let it start");
    }
    for (std::size_t index = 0; index < ports_.size(); ++index) {
      if (jack_connect(client_.get(), sources_[index].c_str(), jack_port_name(ports_[index])) != 0) {
        throw Error("the server does not connect " + sources_[index]);
      }
    }
  }

  int rate() const override { return rate_; }

  bool lost() override {
    if (!jackServerAlive() || static_cast<int>(jack_get_sample_rate(client_.get())) != rate_) {
      return true;
    }
    jack_latency_range_t range{};
    jack_port_get_latency_range(ports_.front(), JackCaptureLatency, &range);
    latencyFrames_ = range.min;
    return std::ranges::any_of(ports_,
                               [](const jack_port_t* port) { return jack_port_connected(port) == 0; });
  }

private:
  void process(jack_nframes_t frames) {
    for (std::size_t index = 0; index < ports_.size(); ++index) {
      channels_[index] = {static_cast<const float*>(jack_port_get_buffer(ports_[index], frames)), frames};
      if (channels_[index].data() == nullptr) {
        return;
      }
    }
    callback_({channels_, Seconds{static_cast<double>(latencyFrames_) / rate_}, false,
               jack_last_frame_time(client_.get())});
  }

  Callback callback_;
  int rate_ = 0;
  std::vector<std::string> sources_;
  std::vector<jack_port_t*> ports_;
  std::vector<std::span<const float>> channels_;
  std::atomic<jack_nframes_t> latencyFrames_ = 0;
  JackHandle client_ = openJackHandle("-mic"); ///< Last, so that its threads end first.
};

std::vector<AudioDevice> jackInputs() {
  const JackHandle client = openJackHandle("-probe");
  return client ? devicesOf(jackSources(client.get())) : std::vector<AudioDevice>{};
}

std::unique_ptr<CaptureStream> openJackCapture(const AudioDevice& device, const DeviceSettings& settings) {
  return std::make_unique<JackCapture>(device, settings);
}

} // namespace

const CaptureSystem kJackCapture{jackInputs, openJackCapture};

} // namespace sideman
