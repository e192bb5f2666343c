#pragma once

#include "music/audio.hpp"
#include "music/control.hpp"
#include "session/observers.hpp"
#include "session/session_view.hpp"
#include "session/settings.hpp"

#include <filesystem>
#include <functional>
#include <memory>

namespace sideman {

class Replay;

struct SessionSetup {
  Settings settings; ///< With the command line's overrides.
  std::filesystem::path settingsFile; ///< Where changes are saved. Empty to save nothing.
  std::shared_ptr<const SessionLibrary> library; ///< See loadSessionLibrary. Null for the usual one.
  SessionObserver observer; ///< In force from the start, so that it misses no notice.

  /// [audio thread] Hears each block that goes to the sound device, and when it will be heard. May be empty.
  std::function<void(Seconds, StereoBlock)> monitor;

  /// Nobody has a panel or a keyboard, so while the kit is silent the devices may doze.
  bool unattended = false;
};

/// A live jam: the engine, the devices, the library and the settings, run by an event loop on its own thread.
/// Any thread may call anything here. Calls take effect in the order in which they were made.
class Session {
public:
  /// Loads the library and the sounds, and opens what devices there are. It runs without any.
  explicit Session(SessionSetup setup);
  ~Session();

  /// The clock of every time in the session. It starts at zero.
  Seconds now() const;

  /// Cheap enough for every frame.
  SessionView view() const;

  /// Runs `task` on the event loop. What it throws becomes a notice.
  void post(std::function<void(Jam&)> task);

  /// Once the handle is gone, the observer is not running and will not be called again.
  [[nodiscard]] SessionHandle observe(SessionObserver observer);

  /// Keeps MIDI from devices away from the jam, as MIDI learn needs. Observers still see it.
  [[nodiscard]] SessionHandle divertMidi();

  Settings settings() const;

  /// Calls `change` before it returns. The result acts at once, and the fields that changed are soon saved.
  void changeSettings(const std::function<void(Settings&)>& change);

  void control(Control control);

  /// A stroke on the computer's keyboard. It is heard as well as followed.
  void pad(Drum drum, int velocity);

  /// Makes these hits the drummer, in place of the kit and of any take that is playing. Their times count
  /// from now. The band starts afresh.
  void playTake(std::vector<Hit> hits, std::string name, bool audible = true);

  /// The same with the band that the take had, if it knows that. The session's own comes back afterwards.
  void playTake(std::vector<Hit> hits, std::string name, const Replay& replay, bool audible = true);

  /// The same with the generated demo drummer, who plays until stopped.
  void playDemo();
  void stopPlayback();

  /// Mixes a sound of any rate into the output, in place of any earlier one. It is converted on this thread.
  void preview(const Audio& audio);
  void stopPreview();

  /// Reads patterns, styles, charts and kit profiles again, in the background. Changed files are also noticed
  /// without this, within about a second.
  void reloadLibrary();

  /// Lists the audio outputs and inputs of every sound system, in the background.
  void rescanDevices();

  /// Plays clicks to tap along to. A steady result is added to the extra latency and saved.
  void startCalibration();
  void cancelCalibration();

  /// Takes each stroke at the microphone to be this drum, and keeps it from the jam. The drum's sound is
  /// saved once it has been heard often enough. With no drum, the sound check ends.
  void checkSound(std::optional<Drum> drum);

  /// Plays clicks, and listens for them. A steady result is saved as the input's latency.
  void measureInputLatency();

  /// Starts or ends a file of the microphone's sound. It also ends when the input closes, and is never saved
  /// as a setting.
  void recordMicrophone(bool on);

  /// Where every jam is recorded. It may not exist yet.
  static std::filesystem::path takesFolder();

  /// Leaves any set for this song, or for the styles if it is null. `Settings::stage` chooses sets and their
  /// songs.
  void chooseSong(SongSource source, std::shared_ptr<const Song> song);

  /// Reads the open set's file again and, with `songsToo`, its songs.
  void reloadSet(bool songsToo = false);

  /// Takes are of this kind from now on. A change closes the one that is being recorded.
  void beginTake(TakeKind kind);

  /// Closes the take that is being recorded. The next hit starts another.
  void endTake();

  /// Adds to the view's notices.
  void notify(bool trouble, std::string text);

private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

} // namespace sideman
