#include "devices/streams/pulse_connection.hpp"

#include "devices/clocks.hpp"
#include "devices/midi_ports.hpp"
#include "music/error.hpp"

#include <algorithm>
#include <cstring>
#include <mutex>
#include <thread>
#include <utility>

namespace sideman {
namespace {

constexpr Seconds kLongestPulseAnswer = 3_s;
constexpr std::string_view kDummySink = "auto_null"; ///< What a server makes up when it has no output.

template <typename Info>
void addPulseDevice(pa_context*, const Info* info, int, void* list) {
  if (info != nullptr && !std::string_view{info->name}.starts_with(kDummySink)) {
    const AudioDevice device{AudioApi::Pulse, info->description != nullptr ? info->description : info->name,
                             static_cast<int>(info->sample_spec.rate), false, info->channel_map.channels};
    static_cast<std::vector<PulseDevice>*>(list)->push_back(
        {device, info->index, info->name, info->channel_map});
  }
}

} // namespace

void letGo(pa_operation* request) {
  if (request != nullptr) {
    pa_operation_unref(request);
  }
}

PulseConnection::PulseConnection()
    : loop_(pa_threaded_mainloop_new()),
      context_(pa_context_new(pa_threaded_mainloop_get_api(loop_), std::string{kClientName}.c_str())) {
  if (pa_context_connect(context_, nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) < 0 ||
      pa_threaded_mainloop_start(loop_) < 0) {
    return;
  }
  const std::scoped_lock lock{*this};
  if (await([this] { return ready(); })) {
    const auto onChange = [](pa_context*, pa_subscription_event_type_t, std::uint32_t, void* self) {
      static_cast<PulseConnection*>(self)->sinksStale_ = true;
    };
    pa_context_set_subscribe_callback(context_, onChange, this);
    const auto topics =
        static_cast<pa_subscription_mask_t>(PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SERVER);
    letGo(pa_context_subscribe(context_, topics, nullptr, nullptr));
  }
}

PulseConnection::~PulseConnection() {
  pa_threaded_mainloop_stop(loop_);
  if (stream_ != nullptr) {
    pa_stream_disconnect(stream_);
    pa_stream_unref(stream_);
  }
  pa_context_disconnect(context_);
  pa_context_unref(context_);
  pa_threaded_mainloop_free(loop_);
}

pa_stream* PulseConnection::newStream(const char* name, const pa_sample_spec& format,
                                      const pa_channel_map* channels) {
  stream_ = pa_stream_new(context_, name, &format, channels);
  if (stream_ == nullptr) {
    throw Error(pa_strerror(pa_context_errno(context_)));
  }
  const auto onState = [](pa_stream* stream, void* self) {
    static_cast<PulseConnection*>(self)->streamClosed_ = PA_STREAM_IS_GOOD(pa_stream_get_state(stream)) == 0;
  };
  pa_stream_set_state_callback(stream_, onState, this);
  return stream_;
}

void PulseConnection::awaitStream() {
  await([this] { return pa_stream_get_state(stream_) != PA_STREAM_CREATING; });
  if (pa_stream_get_state(stream_) != PA_STREAM_READY) {
    throw Error(pa_strerror(pa_context_errno(context_)));
  }
}

bool PulseConnection::await(const std::function<bool()>& condition) {
  const Seconds deadline = wallTime() + kLongestPulseAnswer;
  while (!condition() && PA_CONTEXT_IS_GOOD(pa_context_get_state(context_)) != 0 && wallTime() < deadline) {
    unlock();
    std::this_thread::sleep_for(std::chrono::milliseconds{1});
    lock();
  }
  return condition();
}

bool PulseConnection::finish(pa_operation* request) {
  if (request == nullptr) {
    return false;
  }
  await([&] { return pa_operation_get_state(request) != PA_OPERATION_RUNNING; });
  const bool done = pa_operation_get_state(request) == PA_OPERATION_DONE;
  if (!done) {
    pa_operation_cancel(request);
  }
  letGo(request);
  return done;
}

bool PulseConnection::askServer() {
  const auto onServer = [](pa_context*, const pa_server_info* server, void* self) {
    if (server != nullptr) {
      auto& connection = *static_cast<PulseConnection*>(self);
      connection.usualSink_ = server->default_sink_name != nullptr ? server->default_sink_name : "";
      connection.usualSource_ = server->default_source_name != nullptr ? server->default_source_name : "";
      connection.pipeWire_ =
          server->server_name != nullptr && std::strstr(server->server_name, "PipeWire") != nullptr;
    }
  };
  return finish(pa_context_get_server_info(context_, onServer, this));
}

std::vector<PulseDevice> PulseConnection::sources() {
  std::vector<PulseDevice> found;
  if (ready() && askServer()) {
    finish(pa_context_get_source_info_list(context_, addPulseDevice<pa_source_info>, &found));
  }
  for (PulseDevice& source : found) {
    source.device.isDefault = source.address == usualSource_ && !source.address.ends_with(".monitor");
  }
  return found;
}

const std::vector<PulseDevice>& PulseConnection::sinks() {
  if (!ready() || !std::exchange(sinksStale_, false)) {
    return sinks_;
  }
  std::vector<PulseDevice> found;
  if (!askServer() ||
      !finish(pa_context_get_sink_info_list(context_, addPulseDevice<pa_sink_info>, &found))) {
    sinksStale_ = true;
    return sinks_;
  }
  if (!found.empty()) {
    const auto named = std::ranges::find(found, usualSink_, &PulseDevice::address);
    (named != found.end() ? *named : found.front()).device.isDefault = true;
  }
  sinks_ = std::move(found);
  return sinks_;
}

} // namespace sideman
