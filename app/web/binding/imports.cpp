#include "web/binding/imports.hpp"

#include "files/backing/style_file.hpp"
#include "files/drummer/kit_file.hpp"
#include "files/import/notation.hpp"
#include "files/io/file_names.hpp"
#include "files/io/folders.hpp"
#include "files/io/settings_file.hpp"
#include "files/io/text.hpp"
#include "files/midi/midi_file.hpp"
#include "import/song_import.hpp"

#include <algorithm>

namespace sideman::web {
namespace {

Json importSongFile(const std::filesystem::path& file, Warnings& warnings) {
  const std::string name = plainText(file.stem().string());
  const std::filesystem::path folder = unusedPath(userSongsFolder(), name, "");
  try {
    const SongScore score = importMidiSong(file, folder, {.name = name}, warnings, {});
    return {{"song", {{"name", score.name}, {"folder", folder.string()}}}};
  } catch (const Error& error) {
    // The only models that it asks for are the beat finder's, which the site leaves out.
    if (std::string_view{error.what()}.find((shippedFolder() / "models").string()) ==
        std::string_view::npos) {
      throw;
    }
    throw Error(
        file, "its notes do not keep to its own bars, and finding their beats needs Sideman for the desktop");
  }
}

Json importKit(const std::filesystem::path& file) {
  const KitProfile kit = readKit(file);
  saveUserKit(kit);
  return {{"kits", Json::array({kit.name})}};
}

Json importStyle(const std::filesystem::path& file, std::string_view bytes) {
  const Style style = readStyle(file);
  writeAtomically(userDataFolder() / "patterns/styles" / (safeFileName(style.name) + ".yaml"), bytes);
  return {{"styles", Json::array({style.name})}};
}

/// Another computer's inputs and latency say nothing about this one's.
Json importSettings(const std::filesystem::path& file, Settings& settings) {
  Settings brought;
  readSettings(file, brought);
  brought.devices.midiInputs.clear();
  brought.devices.extraLatencyMs = settings.devices.extraLatencyMs;
  settings = brought;
  return {{"settings", true}};
}

bool holdsSettings(const Yaml& root) {
  const Yaml defaults = Yaml::parse(settingsText(Settings{}), {});
  return std::ranges::any_of(defaults.entries().subspan(1), // After the version.
                             [&](const Yaml& entry) { return root.find(entry.key()) != nullptr; });
}

Json importNotation(const Notation& notation, Settings& settings) {
  Json added{{"charts", Json::array()}, {"patterns", Json::array()}};
  for (const Shelved& item : addToLibrary(notation)) {
    added[item.chart ? "charts" : "patterns"].push_back(item.name);
  }
  if (!added["charts"].empty()) {
    settings.jam.band.chart = added["charts"].front().get<std::string>();
    settings.jam.band.key = 0;
  }
  return added;
}

} // namespace

Json importFile(const std::filesystem::path& file, Settings& settings, Warnings& warnings) {
  if (isMidiFile(file)) {
    return importSongFile(file, warnings);
  }
  const std::string bytes = readBytes(file, kMostNotationBytes);
  if (isOwnYaml(bytes, file)) {
    const Yaml root = Yaml::parse(bytes, file);
    if (root.find("notes") != nullptr) {
      return importKit(file);
    }
    if (root.find("parts") != nullptr) {
      return importStyle(file, bytes);
    }
    if (holdsSettings(root)) {
      return importSettings(file, settings);
    }
  }
  return importNotation(parseNotation(bytes, file, warnings), settings);
}

} // namespace sideman::web
