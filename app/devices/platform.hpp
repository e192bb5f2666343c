#pragma once

#include "music/units.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// All that the app asks of the operating system. The *_linux.cpp files are the ones to port.
namespace sideman::platform {

/// Lets one thread sleep until another has something for it.
class Wakeup {
public:
  Wakeup();
  ~Wakeup();

  /// Safe on a real-time thread.
  void post() noexcept;

  /// Returns early if there was a post since the last wait.
  void wait(Seconds longest) noexcept;

private:
  struct Semaphore;
  std::unique_ptr<Semaphore> semaphore_;
};

enum class Urgency { Midi, Audio };

/// Asks for real-time scheduling of the calling thread, and returns whether it was granted.
bool requestRealTime(Urgency urgency) noexcept;
bool runsInRealTime() noexcept;

/// Whether the calling thread can run on only one processor.
bool hasOneCore() noexcept;

/// Makes the calling thread give way to all others, for long work beside a jam. It cannot be undone.
void lowerThreadPriority() noexcept;

/// The same for the threads of a library, by the start of their names.
void lowerThreadsNamed(std::string_view start);

/// Names the calling thread for debuggers and `top`. At most 15 characters.
void nameThread(const char* name) noexcept;

/// From now on an interrupt, a termination or a hang-up sets `stopRequested`. A program that is
/// still there some seconds later is ended.
void catchStopSignals();
bool stopRequested();

/// Stops the sound libraries from printing, and a dead server's socket from killing the program.
void tameSoundLibraries();

/// Why the system's own MIDI service cannot be used, if it cannot.
std::optional<std::string> systemMidiProblem();

/// Whether a port of the system's MIDI service, named as RtMidi names it, belongs to a device.
bool isHardwareMidiPort(const std::string& address);

/// Sees the connections of the system's MIDI service, since RtMidi does not notice when one is broken.
class MidiPatchWatch {
public:
  enum class Way { In, Out };

  MidiPatchWatch();
  ~MidiPatchWatch();

  /// Whether the port at `address` is connected to a port of this program that is called `ownPort`.
  bool isPatched(const std::string& address, Way way, std::string_view ownPort);

private:
  struct Sequencer;
  std::unique_ptr<Sequencer> sequencer_;
};

/// Tells cheaply whether anything may have changed in some folders. They need not exist yet.
class FolderWatch {
public:
  FolderWatch();
  ~FolderWatch();
  FolderWatch(const FolderWatch&) = delete;
  FolderWatch& operator=(const FolderWatch&) = delete;

  /// Call it again after a change, which may have made one of them.
  void watch(const std::vector<std::filesystem::path>& folders);

  /// Since the last call. Always true if the system will not watch.
  bool stirred();

private:
  int handle_;
  bool blind_ = false;
};

/// Why no file can be saved in this folder, if none can. It need not exist yet. It leaves nothing behind.
std::optional<std::string> writingProblem(const std::filesystem::path& folder);

/// Takes a name that only one of this user's programs can hold at a time, until the result is dropped or the
/// program ends. Null if another holds it.
std::shared_ptr<void> claimName(std::string_view name);

/// How to mend each thing, as sentences for the user.
namespace advice {
extern const char* const kRealTime;
extern const char* const kSystemMidi;
extern const char* const kAudio;
extern const char* const kSoundFont;
extern const char* const kDisplay;
} // namespace advice

} // namespace sideman::platform
