#include "devices/streams/interleaved_input.hpp"
#include "devices/streams/pulse_connection.hpp"
#include "devices/streams/sound_systems.hpp"
#include "music/error.hpp"

#include <mutex>
#include <utility>

namespace sideman {
namespace {

class PulseCapture : public CaptureStream {
public:
  PulseCapture(AudioDevice device, const DeviceSettings& settings)
      : device_(std::move(device)), period_(settings.period), input_(settings) {}

  void start(Callback callback) override {
    callback_ = std::move(callback);
    const std::scoped_lock lock{server_};
    const std::vector<PulseDevice> sources = server_.sources();
    const auto source =
        std::ranges::find(sources, device_.name, [](const PulseDevice& each) { return each.device.name; });
    if (source == sources.end()) {
      throw Error("it is no longer there");
    }
    pa_channel_map first = source->channels;
    first.channels = static_cast<std::uint8_t>(input_.width());
    const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(rate()), first.channels};
    stream_ = server_.newStream("Drums", format, &first);
    const auto onRead = [](pa_stream*, std::size_t, void* self) { static_cast<PulseCapture*>(self)->read(); };
    pa_stream_set_read_callback(stream_, onRead, this);
    constexpr auto kUnset = static_cast<std::uint32_t>(-1);
    const pa_buffer_attr buffers{kUnset, kUnset, kUnset, kUnset,
                                 static_cast<std::uint32_t>(period_ * pa_frame_size(&format))};
    // Left to itself, a server moves the stream to another microphone when this one goes.
    const int flags = PA_STREAM_ADJUST_LATENCY | PA_STREAM_DONT_MOVE | PA_STREAM_NO_REMIX_CHANNELS;
    pa_stream_connect_record(stream_, source->address.c_str(), &buffers,
                             static_cast<pa_stream_flags_t>(flags));
    server_.awaitStream();
  }

  int rate() const override { return device_.rate; }
  bool lost() override { return server_.streamClosed(); }

private:
  void read() {
    const void* data = nullptr;
    std::size_t bytes = 0;
    for (; pa_stream_peek(stream_, &data, &bytes) == 0 && bytes > 0; pa_stream_drop(stream_)) {
      if (data == nullptr) {
        afterHole_ = true;
      } else {
        input_.deliver({static_cast<const float*>(data), bytes / sizeof(float)}, rate(), 0_s,
                       std::exchange(afterHole_, false), callback_);
      }
    }
  }

  AudioDevice device_;
  std::size_t period_;
  InterleavedInput input_;
  Callback callback_;
  bool afterHole_ = false;
  pa_stream* stream_ = nullptr; ///< The connection's.
  PulseConnection server_; ///< Last, so that its thread ends first.
};

std::vector<AudioDevice> pulseInputs() {
  PulseConnection server;
  const std::scoped_lock lock{server};
  return devicesOf(server.sources());
}

std::unique_ptr<CaptureStream> openPulseCapture(const AudioDevice& device, const DeviceSettings& settings) {
  return std::make_unique<PulseCapture>(device, settings);
}

} // namespace

const CaptureSystem kPulseCapture{pulseInputs, openPulseCapture};

} // namespace sideman
