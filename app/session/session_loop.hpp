#pragma once

#include "devices/devices.hpp"
#include "jam/replay.hpp"
#include "microphone/twin_strokes.hpp"
#include "session/file_keeper.hpp"
#include "session/gig.hpp"
#include "session/jam_source.hpp"
#include "session/session.hpp"

namespace sideman {

/// A session's event loop: the one place where MIDI, requests and time reach the jam.
class Session::Loop {
public:
  explicit Loop(SessionSetup setup);

  /// Ends its threads. It must be called before it is destroyed.
  void close();

  // [any thread]
  void post(std::function<void()> task);
  void notify(bool trouble, std::string text);
  SessionView view() const;
  int rate() const { return source_.rate(); }

  SessionClock clock;
  SettingsStore settings;
  Observers observers;
  std::atomic<int> diversions = 0;

  // [event loop]
  Jam& jam() { return jam_; }
  Gig& gig() { return gig_; }
  void applySettings();
  void strikePad(const Hit& hit);
  void startPlayback(Drummer drummer, std::string name, std::vector<Hit> hits, bool audible);
  void startReplay(std::string name, std::vector<Hit> hits, const Replay& replay, bool audible);
  void startDemo();
  void stopPlayback();
  void preview(std::shared_ptr<const Audio> sound);
  void startCalibration();
  void cancelCalibration();
  void checkSound(std::optional<Drum> drum);
  void measureInputLatency();
  void recordMicrophone(bool on);
  void beginTake(TakeKind kind);
  void endTake() { recorder_.endTake(); }
  void reloadLibrary() { keeper_->reloadLibrary(); }
  void rescanDevices() { devices_->rescan(); }

private:
  void run();
  void turn();
  void configureDevices();
  bool runTasks();
  void guarded(const std::function<void()>& work);
  void addNotice(bool trouble, const std::string& text);
  void adoptLibrary(std::shared_ptr<const SessionLibrary> library);
  void noteDevices();
  void assignProfiles();
  void receive(const MidiMessage& message);
  void hearMicrophone();
  void noteMeasurement(const std::function<void(MicrophoneSettings&)>& change);
  bool admitsStroke(Seconds time, bool diverted);
  void heard(const Hit& hit, bool live);
  void advancePlayback();
  void advanceCalibration();
  void changeNow(const std::function<void(Settings&)>& change);
  void workControls();
  void noteSettingsInTake();
  void advanceReplay();
  void endReplay();
  void drainJam();
  void publish();

  std::mutex controlMutex_; ///< Held through each turn. An audio output takes it to attach or detach.
  SessionView state_;
  Settings applied_;
  Jam jam_;
  MidiInbox inbox_;
  Microphone microphone_{inbox_.wakeup()};
  TwinStrokes twins_;
  JamSource source_;
  std::vector<MidiMessage> messages_;
  TakeRecorder recorder_;
  TakeKind takeKind_ = TakeKind::Jam;
  Gig gig_{jam_,
           {[this](const std::function<void(Settings&)>& change) { changeNow(change); },
            [this](bool trouble, std::string text) { notify(trouble, std::move(text)); },
            [this] { recorder_.endTake(); }}};
  std::optional<Playback> playback_;
  std::optional<Replay> replay_; ///< It has the jam on loan from the gig.
  Seconds replayStart_;
  std::optional<Calibration> calibration_;
  unsigned demosPlayed_ = 0;
  Warnings profileWarnings_;
  Seconds lastPublished_;
  Seconds lastBusy_;
  bool unattended_;
  bool dozing_ = false;
  SessionHandle firstObserver_;

  mutable std::mutex mutex_; ///< For the next three.
  std::vector<std::function<void()>> tasks_;
  SessionView published_;
  bool closing_ = false;

  // These have threads, which use all of the above.
  std::optional<Devices> devices_;
  std::optional<FileKeeper> keeper_;
  std::thread thread_;
};

} // namespace sideman
