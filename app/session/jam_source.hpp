#pragma once

#include "devices/audio_output.hpp"
#include "jam/jam.hpp"
#include "session/microphone.hpp"
#include "session/preview_player.hpp"

#include <mutex>

namespace sideman {

/// The jam as an audio output sees it. While there is no output, the event loop moves the band on in silence,
/// so that its beats, its MIDI and its place in the song carry on.
class JamSource : public AudioSource {
public:
  using Monitor = std::function<void(Seconds, StereoBlock)>;

  /// Whoever holds `controlMutex` is the jam's control thread.
  JamSource(Jam& jam, Microphone& microphone, std::mutex& controlMutex, Monitor monitor)
      : jam_(jam), microphone_(microphone), controlMutex_(controlMutex), monitor_(std::move(monitor)) {}

  void attach(int rate) override;
  void detach() override;
  void render(Seconds heardAt, StereoBlock block, StereoBlock extra) noexcept override;
  void played(Seconds reportedAt, StereoBlock block) noexcept override {
    microphone_.played(reportedAt, rate_, block);
  }

  /// [any thread]
  int rate() const { return rate_; }

  /// [any thread] While it dozes, a band that has fallen silent is run for only a few blocks a second.
  void doze(bool dozing) { dozing_ = dozing; }

  /// [control thread]
  void keepTime(Seconds now);
  void preview(std::shared_ptr<const Audio> sound, Seconds start);
  bool previewing() { return previews_.playing(); }

private:
  Jam& jam_;
  Microphone& microphone_;
  std::mutex& controlMutex_;
  Monitor monitor_;
  PreviewPlayer previews_;
  std::atomic<int> rate_ = 48000;
  std::atomic<bool> dozing_ = false;
  Seconds restLeft_; ///< [audio thread]
  bool attached_ = false; ///< [control thread]
  Seconds renderedTo_; ///< [whichever thread renders]
};

} // namespace sideman
