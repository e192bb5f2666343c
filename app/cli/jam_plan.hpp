#pragma once

#include "cli/jam_options.hpp"
#include "session/session_library.hpp"

namespace sideman {

/// The command line of `jam`.
struct JamRequest {
  bool headless = false;
  std::string api;
  std::vector<std::string> midiInputs;
  std::optional<std::string> midiOutput;
  std::optional<std::string> audioOutput;
  std::optional<std::string> audioInput;
  std::optional<int> overheadChannel;
  std::optional<int> kickChannel;
  std::optional<int> snareChannel;
  bool recordInput = false;
  std::filesystem::path take;
  bool withDrums = false;
  bool demo = false;
  std::optional<double> seconds;
  bool wait = false;
  bool another = false;
  bool link = false;
  bool jackTransport = false;
  JamOptions shared;
};

/// All that is read before any device is opened, so that a bad file is the only message.
struct JamPlan {
  Settings settings;
  std::shared_ptr<const SessionLibrary> library;
  std::vector<Hit> take;
  SongPlan songs;
};

/// Throws Error if a file is bad, or a device that the request names is not there.
JamPlan planJam(const JamRequest& request);

/// Unlike other options, a set or a song is saved, so that a restart finds it.
void saveStage(const JamPlan& plan);

} // namespace sideman
