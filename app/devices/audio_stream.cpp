#include "devices/audio_stream.hpp"

#include "devices/clocks.hpp"
#include "devices/midi_ports.hpp"
#include "devices/platform.hpp"
#include "music/error.hpp"

#include <RtAudio.h>

#include <algorithm>
#include <numeric>
#include <thread>

namespace sideman {
namespace {

constexpr unsigned kOutputChannels = 2;
constexpr unsigned kAlsaBuffers = 3;
constexpr unsigned kPulseBuffers = 4; ///< Left unset, PulseAudio buffers a quarter of a second or more.
constexpr Seconds kLongestClose = 2_s;

// All that differs between RtAudio 5 and 6 is here. Only 6 defines RTAUDIO_VERSION_MAJOR.
#ifdef RTAUDIO_VERSION_MAJOR
std::unique_ptr<RtAudio> constructRtAudio(RtAudio::Api api) {
  return std::make_unique<RtAudio>(api, [](RtAudioErrorType, const std::string&) {});
}

std::vector<unsigned> deviceIdsOf(RtAudio& audio) {
  return audio.getDeviceIds();
}

template <typename Call>
void checkedCall(RtAudio& audio, const Call& call) {
  if (call() != RTAUDIO_NO_ERROR) {
    throw Error(audio.getErrorText());
  }
}
#else
std::unique_ptr<RtAudio> constructRtAudio(RtAudio::Api api) {
  return std::make_unique<RtAudio>(api);
}

std::vector<unsigned> deviceIdsOf(RtAudio& audio) {
  std::vector<unsigned> ids(audio.getDeviceCount());
  std::iota(ids.begin(), ids.end(), 0U);
  return ids;
}

template <typename Call>
void checkedCall(RtAudio&, const Call& call) {
  try {
    call();
  } catch (const RtAudioError& error) {
    throw Error(error.what());
  }
}
#endif

/// RtAudio leaves a stream alone at the server's death if it is marked as stopped. Its public calls set that
/// mark only after talking to the server, which is too late, so these two reach its protected members.
struct StreamStateAccess : RtApi {
  static void markStopped(RtApi& api) { (api.*&StreamStateAccess::stream_).state = STREAM_STOPPED; }
};
struct BackEndAccess : RtAudio {
  static RtApi& of(RtAudio& audio) { return *(audio.*&BackEndAccess::rtapi_); }
};

std::vector<AudioApi> apisToTry(AudioApi api) {
  if (api == AudioApi::Automatic) {
    return {AudioApi::Jack, AudioApi::Pulse, AudioApi::Alsa};
  }
  return {api};
}

/// Null if this RtAudio was built without the system.
std::unique_ptr<RtAudio> makeRtAudio(AudioApi api) {
  const RtAudio::Api wanted =
      RtAudio::getCompiledApiByName(std::string{kAudioApiNames[static_cast<int>(api)]});
  if (wanted == RtAudio::UNSPECIFIED) {
    return nullptr;
  }
  platform::tameSoundLibraries();
  std::unique_ptr<RtAudio> audio = constructRtAudio(wanted);
  audio->showWarnings(false);
  return audio;
}

struct NumberedDevice {
  unsigned id;
  AudioDevice device;
};

std::vector<NumberedDevice> outputsOf(RtAudio& audio, AudioApi api) {
  std::vector<NumberedDevice> outputs;
  for (const unsigned id : deviceIdsOf(audio)) {
    try {
      const RtAudio::DeviceInfo info = audio.getDeviceInfo(id);
      if (info.outputChannels >= kOutputChannels && !isOwnPort(info.name)) {
        outputs.push_back(
            {id, {api, info.name, static_cast<int>(info.preferredSampleRate), info.isDefaultOutput}});
      }
    } catch (const std::exception&) {
      continue; // RtAudio 5 throws when a device goes while the list is read.
    }
  }
  return outputs;
}

} // namespace

std::vector<AudioDevice> listAudioOutputs(AudioApi api) {
  std::vector<AudioDevice> devices;
  for (const AudioApi each : apisToTry(api)) {
    if (const std::unique_ptr<RtAudio> audio = makeRtAudio(each)) {
      for (NumberedDevice& output : outputsOf(*audio, each)) {
        devices.push_back(std::move(output.device));
      }
    }
  }
  return devices;
}

std::optional<AudioDevice> findAudioOutput(AudioApi api, const std::string& name) {
  for (const AudioApi each : apisToTry(api)) {
    std::vector<AudioDevice> devices = listAudioOutputs(each);
    std::erase_if(
        devices, [&](const AudioDevice& device) { return !name.empty() && !nameMatches(device.name, name); });
    const auto best = std::ranges::max_element(devices, {}, [&](const AudioDevice& device) {
      return std::pair{device.name == name, device.isDefault};
    });
    if (best != devices.end()) {
      return *best;
    }
  }
  return std::nullopt;
}

AudioStream::AudioStream(const AudioDevice& device, int rate, int period, Callback callback, void* user)
    : audio_(makeRtAudio(device.api)) {
  const std::vector<NumberedDevice> outputs =
      audio_ ? outputsOf(*audio_, device.api) : std::vector<NumberedDevice>{};
  const auto found =
      std::ranges::find(outputs, device.name, [](const auto& each) { return each.device.name; });
  if (found == outputs.end()) {
    throw Error("it is no longer there");
  }
  RtAudio::StreamParameters output;
  output.deviceId = found->id;
  output.nChannels = kOutputChannels;
  RtAudio::StreamOptions options;
  options.flags = RTAUDIO_NONINTERLEAVED;
  options.streamName = kClientName;
  options.numberOfBuffers = device.api == AudioApi::Pulse ? kPulseBuffers : kAlsaBuffers;
  const unsigned askedBuffers = options.numberOfBuffers;
  auto frames = static_cast<unsigned>(period);
  checkedCall(*audio_, [&] {
    return audio_->openStream(&output, nullptr, RTAUDIO_FLOAT32, static_cast<unsigned>(rate), &frames,
                              callback, user, &options);
  });
  rate_ = static_cast<int>(audio_->getStreamSampleRate());
  period_ = static_cast<int>(frames);
  bufferedFrames_ = device.api == AudioApi::Jack ? 0 : long{period_} * askedBuffers;
}

// RtAudio's destructor closes the stream. Stopping it first would wait for a callback that may never come.
AudioStream::~AudioStream() = default;

void AudioStream::start() {
  checkedCall(*audio_, [&] { return audio_->startStream(); });
}

long AudioStream::latency() const {
  const long reported = audio_->getStreamLatency();
  return reported > 0 ? reported : bufferedFrames_; // PulseAudio reports none, and nor does ALSA at first.
}

void AudioStream::ignoreServerDeath() {
  if (audio_->isStreamRunning()) {
    StreamStateAccess::markStopped(BackEndAccess::of(*audio_));
  }
}

void AudioStream::awaitClosedByServer() {
  const Seconds deadline = wallTime() + kLongestClose;
  while (audio_->isStreamOpen() && wallTime() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds{5});
  }
}

} // namespace sideman
