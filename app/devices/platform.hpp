#pragma once

#include "music/units.hpp"

#include <memory>
#include <optional>
#include <string>

/// All that the app asks of the operating system. platform_linux.cpp is the one file to port.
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

/// Makes the calling thread give way to all others, for long work beside a jam. It cannot be undone.
void lowerThreadPriority() noexcept;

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

/// How to mend each thing, as sentences for the user.
namespace advice {
extern const char* const kRealTime;
extern const char* const kSystemMidi;
extern const char* const kAudio;
extern const char* const kSoundFont;
extern const char* const kDisplay;
} // namespace advice

} // namespace sideman::platform
