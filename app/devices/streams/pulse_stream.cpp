#include "devices/clocks.hpp"
#include "devices/streams/pulse_connection.hpp"
#include "devices/streams/sound_systems.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

namespace sideman {
namespace {

constexpr std::uint32_t kPulseBuffers = 4; ///< Periods. Left to itself, a server buffers up to two seconds.
constexpr std::uint32_t kDozingBuffers = 3;
constexpr std::size_t kDozingPeriod = 7680; ///< Frames. In stereo they still fit one message to the server.
constexpr int kUsualPulseRate = 48000;
constexpr Seconds kTimingInterval = 60_ms; ///< FrameClock needs several readings in each of its windows.
constexpr Seconds kDozingTimingInterval = 1_s;
constexpr double kLatencySmoothing = 0.02; ///< Of the figure that is shown, for each block.

class PulseStream : public AudioStream {
public:
  PulseStream(const AudioDevice& device, const DeviceSettings& settings)
      : first_(device), rate_(device.rate > 0 ? device.rate : kUsualPulseRate), period_(settings.period),
        channels_(settings.extraOutputs && device.channels >= 4 ? 4 : 2), planes_(period_ * channels_),
        frames_(std::max(period_, kDozingPeriod) * channels_),
        usualLatency_(static_cast<double>(kPulseBuffers) * settings.period / rate_) {}

  void start(Callback callback) override {
    callback_ = std::move(callback);
    const std::scoped_lock lock{server_};
    const std::optional<PulseDevice> sink = sinkNamed(first_.name);
    if (!sink) {
      throw Error("it is no longer there");
    }
    const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(rate_),
                                static_cast<std::uint8_t>(channels_)};
    pa_channel_map firstFour = sink->channels;
    firstFour.channels = 4;
    stream_ = server_.newStream("Band", format, channels_ == 4 ? &firstFour : nullptr);
    listen();
    const pa_buffer_attr buffers = buffersFor(period_, kPulseBuffers);
    // The audience must not hear the click, even if the stream is moved to a sink with two speakers.
    const int unmixed = channels_ == 4 ? PA_STREAM_NO_REMIX_CHANNELS : 0;
    // A stream that names no sink follows the default, and the desktop's own choice for it.
    pa_stream_connect_playback(stream_, first_.isDefault ? nullptr : sink->address.c_str(), &buffers,
                               static_cast<pa_stream_flags_t>(PA_STREAM_ADJUST_LATENCY | unmixed), nullptr,
                               nullptr);
    server_.awaitStream();
  }

  int rate() const override { return rate_; }
  int period() const override { return static_cast<int>(period_); }
  Seconds latency() const override { return Seconds{usualLatency_}; }

  /// It is moved to the wanted sink once each time that sink appears. A move made in the desktop's mixer
  /// stands, and is reported.
  std::optional<AudioDevice> route(const std::string& wanted) override {
    const std::scoped_lock lock{server_};
    const std::optional<PulseDevice> target = wanted.empty() ? std::nullopt : sinkNamed(wanted);
    if (target && std::exchange(targetIndex_, target->index) != target->index &&
        pa_stream_get_device_index(stream_) != target->index) {
      server_.finish(pa_context_move_sink_input_by_index(server_.context(), pa_stream_get_index(stream_),
                                                         target->index, nullptr, nullptr));
    }
    const std::vector<PulseDevice>& sinks = server_.sinks();
    const auto sink = std::ranges::find(sinks, pa_stream_get_device_index(stream_), &PulseDevice::index);
    return sink != sinks.end() ? std::optional{sink->device} : std::nullopt;
  }

  void doze(bool dozing) override {
    const std::scoped_lock lock{server_};
    if (std::exchange(dozing_, dozing) != dozing && period_ < kDozingPeriod) {
      const pa_buffer_attr buffers =
          dozing ? buffersFor(kDozingPeriod, kDozingBuffers) : buffersFor(period_, kPulseBuffers);
      letGo(pa_stream_set_buffer_attr(stream_, &buffers, nullptr, nullptr));
    }
  }

  bool closed() const override { return server_.streamClosed(); }

private:
  std::optional<PulseDevice> sinkNamed(const std::string& name) {
    const std::vector<PulseDevice>& sinks = server_.sinks();
    const std::optional<AudioDevice> device = chooseOutput(devicesOf(sinks), name);
    return device ? std::optional{*std::ranges::find(sinks, *device, &PulseDevice::device)} : std::nullopt;
  }

  void listen() {
    const auto onWrite = [](pa_stream*, std::size_t bytes, void* self) {
      static_cast<PulseStream*>(self)->write(bytes);
    };
    const auto onUnderflow = [](pa_stream*, void* self) {
      static_cast<PulseStream*>(self)->underrun_ = true;
      static_cast<PulseStream*>(self)->origin_.reset();
    };
    pa_stream_set_write_callback(stream_, onWrite, this);
    pa_stream_set_underflow_callback(stream_, onUnderflow, this);
  }

  std::size_t frameBytes() const { return channels_ * sizeof(float); }

  pa_buffer_attr buffersFor(std::size_t period, std::uint32_t count) const {
    constexpr auto kUnset = static_cast<std::uint32_t>(-1);
    const auto bytes = static_cast<std::uint32_t>(period * frameBytes());
    return {kUnset, count * bytes, kUnset, bytes, kUnset};
  }

  StereoBlock pairAt(std::size_t channel, std::size_t frames) {
    const std::span<float> planes{planes_};
    return channel < channels_ ? StereoBlock{planes.subspan(channel * period_, frames),
                                             planes.subspan((channel + 1) * period_, frames)}
                               : StereoBlock{};
  }

  Seconds durationOf(std::int64_t bytes) const {
    return Seconds{static_cast<double>(bytes) / static_cast<double>(frameBytes()) / rate_};
  }

  /// The server says which byte it had reached at a given time, and how long its sink then takes. PipeWire
  /// reads a whole cycle's bytes as the cycle starts, so the next byte has that cycle to wait.
  void takeTiming() {
    const pa_timing_info* timing = pa_stream_get_timing_info(stream_);
    if (timing != nullptr && timing->playing != 0 && timing->read_index_corrupt == 0) {
      const Seconds age{static_cast<double>(pa_timeval_age(&timing->timestamp)) / PA_USEC_PER_SEC};
      const Seconds inSink{static_cast<double>(timing->sink_usec) / PA_USEC_PER_SEC};
      const Seconds wait = server_.isPipeWire() ? durationOf(cycleBytes_) : 0_s;
      origin_ = wallTime() - age + wait + inSink - durationOf(timing->read_index);
    }
  }

  void write(std::size_t bytes) {
    std::size_t held = 0; // Samples. Each write is a message to the server.
    for (std::size_t wanted = bytes / frameBytes(), count = 0; wanted > 0; wanted -= count) {
      count = std::min(wanted, period_);
      std::ranges::fill(planes_, 0.0F);
      const Seconds ahead = origin_ ? *origin_ + durationOf(written_) - wallTime() : latency();
      usualLatency_ = usualLatency_ + kLatencySmoothing * (ahead.value - usualLatency_);
      callback_({pairAt(0, count), pairAt(2, count), ahead, std::exchange(underrun_, false)});
      for (std::size_t channel = 0; channel < channels_; ++channel) {
        for (std::size_t frame = 0; frame < count; ++frame) {
          frames_[held + frame * channels_ + channel] = planes_[channel * period_ + frame];
        }
      }
      held += count * channels_;
      if (count == wanted || held + planes_.size() > frames_.size()) {
        pa_stream_write(stream_, frames_.data(), std::exchange(held, 0) * sizeof(float), nullptr, 0,
                        PA_SEEK_RELATIVE);
      }
      written_ += static_cast<std::int64_t>(count * frameBytes());
    }
    // PipeWire's figures date from its last cycle, so they are truest just after it has asked for sound.
    if (const Seconds now = wallTime();
        now - timingAsked_ > (dozing_ ? kDozingTimingInterval : kTimingInterval)) {
      timingAsked_ = now;
      cycleBytes_ = static_cast<std::int64_t>(bytes);
      const auto onTiming = [](pa_stream*, int, void* self) {
        static_cast<PulseStream*>(self)->takeTiming();
      };
      letGo(pa_stream_update_timing_info(stream_, onTiming, this));
    }
  }

  AudioDevice first_;
  int rate_;
  std::size_t period_;
  std::size_t channels_;
  Callback callback_;
  std::uint32_t targetIndex_ = PA_INVALID_INDEX;
  bool dozing_ = false; ///< Under the connection's lock.

  // [the connection's thread]
  std::vector<float> planes_; ///< A period of each channel in turn.
  std::vector<float> frames_; ///< Interleaved.
  std::int64_t written_ = 0; ///< Bytes.
  std::optional<Seconds> origin_; ///< The wall time at which the stream's first byte counts as heard.
  Seconds timingAsked_;
  std::int64_t cycleBytes_ = 0; ///< What the server had asked for just then.
  bool underrun_ = false;

  std::atomic<double> usualLatency_;
  pa_stream* stream_ = nullptr; ///< The connection's.
  PulseConnection server_; ///< Last, so that its thread ends first.
};

std::vector<AudioDevice> pulseOutputs() {
  PulseConnection server;
  const std::scoped_lock lock{server};
  return devicesOf(server.sinks());
}

std::unique_ptr<AudioStream> openPulseStream(const AudioDevice& device, const DeviceSettings& settings) {
  return std::make_unique<PulseStream>(device, settings);
}

} // namespace

const SoundSystem kPulseSystem{pulseOutputs, openPulseStream};

} // namespace sideman
