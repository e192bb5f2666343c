#pragma once

// Only the suites that link the app have JACK, so this is all in the header.

#include "basics/dice.hpp"
#include "music/resample.hpp"
#include "support/jack_rig.hpp"
#include "support/rendered_song.hpp"
#include "support/room/speaker_room.hpp"

namespace sideman::test {

/// As for a sound check.
inline std::vector<Hit> strokesOn(Drum drum, int count) {
  std::vector<Hit> hits;
  while (std::ssize(hits) < count) {
    hits.push_back({0.35_s * static_cast<double>(hits.size()), drum, 100});
  }
  return hits;
}

/// A client of the default JACK server, called "room", whose outputs are microphones. The first hears a kit,
/// and Sideman's own sound from two speakers. The second hears only noise. Its times are the server's frames.
class RoomRig {
public:
  explicit RoomRig(Seconds echoDelay = 15_ms) {
    rate_ = client_.rate();
    room_.emplace(RoomShape{.delay = echoDelay}, rate_);
    const auto port = [&](const char* name, JackPortFlags way) {
      return client_.addPort(name, JACK_DEFAULT_AUDIO_TYPE, way);
    };
    speakers_ = {port("left", JackPortIsInput), port("right", JackPortIsInput)};
    microphones_ = {port("overhead", JackPortIsOutput), port("spare", JackPortIsOutput)};
    client_.start([this](jack_nframes_t frames) { process(frames); });
  }

  /// Waits for Sideman's output to appear.
  bool switchOnSpeakers(float gain) {
    gain_ = gain;
    return client_.connect(kSidemanAudioOut, jack_port_name(speakers_[0])) &&
           client_.connect("sideman:outport 1", jack_port_name(speakers_[1]));
  }

  bool listenedTo() const { return jack_port_connected(microphones_[0]) > 0; }

  /// Starts to play these hits on a rendered kit with this peak, and returns the moment that is their time 0.
  Seconds play(const std::vector<Hit>& hits, float peak = 0.5F) {
    constexpr std::uint8_t kSticks = 31; // Clicked together, in place of any side stick.
    std::vector<MidiMessage> notes = notesOf(hits, 0_s);
    for (MidiMessage& note : notes) {
      note.bytes[1] = note.bytes[1] == generalMidiNote(Drum::SideStick) ? kSticks : note.bytes[1];
    }
    std::vector<float> kit = monoMix(renderMidi(smallSoundFont(), notes, {.rate = rate_, .tail = 1_s}));
    const auto [least, most] = std::ranges::minmax(kit);
    for (float& sample : kit) {
      sample *= peak / std::max(most, -least);
    }
    const std::scoped_lock lock{mutex_};
    kit_ = std::move(kit);
    kitStart_ = jack_frame_time(client_.get()) + static_cast<jack_nframes_t>(rate_ / 5);
    return Seconds{static_cast<double>(kitStart_) / rate_};
  }

  /// The highest sample that the speakers have given the microphone.
  float echoPeak() const { return echoPeak_; }

private:
  void process(jack_nframes_t frames) {
    const auto buffer = [&](jack_port_t* port) {
      return std::span{static_cast<float*>(jack_port_get_buffer(port, frames)), frames};
    };
    for (jack_port_t* microphone : microphones_) {
      std::ranges::generate(buffer(microphone), [&] { return static_cast<float>(dice_.within(1e-4)); });
    }
    const std::span<float> heard = buffer(microphones_[0]);
    room_->addTo(buffer(speakers_[0]), buffer(speakers_[1]), gain_, heard);
    echoPeak_ = std::max(echoPeak_.load(), std::ranges::max(heard));

    const std::scoped_lock lock{mutex_};
    const long first = long{jack_last_frame_time(client_.get())} - long{kitStart_};
    for (long frame = std::max(0L, first); frame < std::min(first + frames, std::ssize(kit_)); ++frame) {
      heard[frame - first] = std::clamp(heard[frame - first] + kit_[frame], -1.0F, 1.0F);
    }
  }

  int rate_ = 0;
  std::array<jack_port_t*, 2> speakers_{};
  std::array<jack_port_t*, 2> microphones_{};
  std::optional<SpeakerRoom> room_;
  Dice dice_{1};
  std::atomic<float> gain_ = 0;
  std::atomic<float> echoPeak_ = 0;

  std::mutex mutex_; ///< The server waits for its clients, so its thread may lock, briefly.
  std::vector<float> kit_;
  jack_nframes_t kitStart_ = 0;
  RigClient client_{"room"};
};

} // namespace sideman::test
