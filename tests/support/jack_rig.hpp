#pragma once

// Only the suites that link the app have JACK, so this is all in the header.

#include "music/audio.hpp"
#include "music/hit.hpp"
#include "music/midi_message.hpp"
#include "support/live/rig_client.hpp"

#include <jack/midiport.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <list>
#include <mutex>

namespace sideman::test {

inline constexpr const char* kSidemanMidiIn = "sideman-in:drums";
inline constexpr const char* kSidemanMidiOut = "sideman-out:band";
inline constexpr const char* kSidemanAudioOut = "sideman:outport 0";

/// General MIDI notes for these hits, moved later by `start`.
inline std::vector<MidiMessage> notesOf(const std::vector<Hit>& hits, Seconds start) {
  std::vector<MidiMessage> notes;
  notes.reserve(hits.size());
  for (const Hit& hit : hits) {
    notes.push_back(noteOn(start + hit.time, generalMidiNote(hit.drum), hit.velocity));
  }
  return notes;
}

/// The moments at which a sound rises out of a tenth of a second of quiet.
inline std::vector<Seconds> onsetsOf(std::span<const float> samples, int rate, Seconds start = 0_s) {
  constexpr float kLoud = 0.02F;
  std::vector<Seconds> onsets;
  Seconds lastLoud = start - 1_s;
  for (std::size_t frame = 0; frame < samples.size(); ++frame) {
    if (std::abs(samples[frame]) > kLoud) {
      const Seconds time = start + Seconds{static_cast<double>(frame) / rate};
      if (time - lastLoud > 0.1_s) {
        onsets.push_back(time);
      }
      lastLoud = time;
    }
  }
  return onsets;
}

/// A client of the default JACK server with a kit ("NAME:pads"), an ear ("NAME:ear") and a MIDI input
/// ("NAME:synth"). Its times are the server's frames, so load on the machine does not move them. Sideman
/// connects to it unasked if its name has "drum" in it, or is a known kit's. Destroy it before the server
/// stops.
class JackRig {
public:
  using Sender = std::function<void(const MidiMessage&)>;

  explicit JackRig(const std::string& name = "rig") : client_(name) {
    rate_ = client_.rate();
    ear_ = client_.addPort("ear", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput);
    pads_ = client_.addPort("pads", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput);
    synth_ = client_.addPort("synth", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput);
    client_.start([this](jack_nframes_t frames) { process(frames); });
  }

  /// These wait for the other port to appear.
  bool playInto(const char* port = kSidemanMidiIn) { return connect(jack_port_name(pads_), port); }
  bool listenTo(const char* port = kSidemanAudioOut) {
    listening_ = true;
    return connect(port, jack_port_name(ear_));
  }
  bool receiveFrom(const char* port = kSidemanMidiOut) { return connect(port, jack_port_name(synth_)); }

  bool connect(const char* from, const char* to) { return client_.connect(from, to); }

  bool padsConnected() const { return jack_port_connected(pads_) > 0; }
  void setPeriod(int frames) { jack_set_buffer_size(client_.get(), static_cast<jack_nframes_t>(frames)); }

  Seconds now() const { return timeOf(jack_last_frame_time(client_.get())); }
  bool waitFor(Seconds time) const {
    return waitUntil([&] { return now() >= time; }, kPatience + (time - now()) * 4);
  }

  /// Sends each message at its frame. With a `sender`, hands it to that during its cycle instead.
  void play(const std::vector<MidiMessage>& messages, Sender sender = {}) {
    std::deque<MidiMessage> part{messages.begin(), messages.end()};
    std::ranges::stable_sort(part, {}, &MidiMessage::time);
    const std::scoped_lock lock{mutex_};
    parts_.push_back(std::move(part));
    sender_ = std::move(sender);
  }

  /// Of all that the ear has heard.
  std::vector<Seconds> onsets() const {
    std::unique_lock lock{mutex_};
    const std::vector<float> heard = heard_;
    const Seconds start = timeOf(firstFrame_);
    lock.unlock();
    return onsetsOf(heard, rate_, start);
  }

  std::vector<MidiMessage> received() const {
    const std::scoped_lock lock{mutex_};
    return received_;
  }

private:
  Seconds timeOf(jack_nframes_t frame) const { return Seconds{static_cast<double>(frame) / rate_}; }

  /// The one whose next message is due first.
  std::deque<MidiMessage>* nextPart() {
    parts_.remove_if([](const std::deque<MidiMessage>& part) { return part.empty(); });
    const auto next =
        std::ranges::min_element(parts_, {}, [](const auto& part) { return part.front().time; });
    return next == parts_.end() ? nullptr : &*next;
  }

  void process(jack_nframes_t frames) {
    const std::scoped_lock lock{mutex_};
    const jack_nframes_t first = jack_last_frame_time(client_.get());
    if (listening_) {
      firstFrame_ = heard_.empty() ? first : firstFrame_;
      const auto* samples = static_cast<const float*>(jack_port_get_buffer(ear_, frames));
      heard_.resize(first - firstFrame_);
      heard_.insert(heard_.end(), samples, samples + frames);
    }

    void* input = jack_port_get_buffer(synth_, frames);
    jack_midi_event_t event;
    for (std::uint32_t index = 0; jack_midi_event_get(&event, input, index) == 0; ++index) {
      MidiMessage message{
          timeOf(first + event.time), {}, static_cast<std::uint8_t>(std::min<std::size_t>(event.size, 3))};
      std::copy_n(event.buffer, message.size, message.bytes.begin());
      received_.push_back(message);
    }

    void* output = jack_port_get_buffer(pads_, frames);
    jack_midi_clear_buffer(output);
    for (std::deque<MidiMessage>* part = nextPart(); part != nullptr; part->pop_front(), part = nextPart()) {
      const MidiMessage& message = part->front();
      const long offset = std::max(0L, std::lround(message.time.value * rate_) - long{first});
      if (offset >= long{frames}) {
        break;
      }
      if (sender_) {
        sender_(message);
      } else {
        jack_midi_event_write(output, static_cast<jack_nframes_t>(offset), message.bytes.data(),
                              message.size);
      }
    }
  }

  int rate_ = 0;
  jack_port_t* ear_ = nullptr;
  jack_port_t* pads_ = nullptr;
  jack_port_t* synth_ = nullptr;
  std::atomic<bool> listening_ = false; ///< The ear keeps all that it hears.

  mutable std::mutex mutex_; ///< The server waits for its clients, so its thread may lock, briefly.
  std::list<std::deque<MidiMessage>> parts_; ///< What is left of each call to `play`.
  Sender sender_;
  jack_nframes_t firstFrame_ = 0;
  std::vector<float> heard_;
  std::vector<MidiMessage> received_;
  RigClient client_;
};

} // namespace sideman::test
