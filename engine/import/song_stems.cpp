#include "import/song_stems.hpp"

#include "band/song/song_mix.hpp"
#include "band/song/song_score.hpp"
#include "basics/parallel.hpp"
#include "files/audio/audio_file.hpp"
#include "files/io/file_names.hpp"
#include "files/io/text.hpp"
#include "files/songs/stem_file.hpp"
#include "listen/beats/click_track.hpp"
#include "music/mixing.hpp"
#include "music/resample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace sideman {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> soundFilesIn(const fs::path& folder) {
  const std::vector<std::string> extensions = audioExtensions();
  std::vector<fs::path> files;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.is_regular_file(error) && !entry.path().filename().string().starts_with('.') &&
        std::ranges::count(extensions, extensionOf(entry.path())) > 0) {
      files.push_back(entry.path());
    }
  }
  std::ranges::sort(files);
  if (files.empty()) {
    throw Error(folder, "this folder is not a song, and has no sound files to make one from");
  }
  return files;
}

bool isWordBreak(char letter) {
  return static_cast<unsigned char>(letter) < 0x80 && std::isalpha(static_cast<unsigned char>(letter)) == 0;
}

/// The files' names without track numbers, or the words that they all start with, such as the song's title.
std::vector<std::string> stemNames(const std::vector<fs::path>& files) {
  const auto fromFirstWord = [](const std::string& name) {
    const auto word = std::ranges::find_if_not(name, isWordBreak);
    return word == name.end() ? name : std::string(word, name.end());
  };
  std::vector<std::string> names;
  for (const fs::path& file : files) {
    std::ranges::replace(names.emplace_back(fromFirstWord(plainText(file.stem().string()))), '_', ' ');
  }
  std::size_t shared = names.size() > 1 ? names.front().size() : 0;
  for (const std::string& name : names) {
    shared = std::min<std::size_t>(shared, std::ranges::mismatch(name, names.front()).in1 - name.begin());
  }
  const auto keepsAWord = [&](std::string_view name) {
    return !std::ranges::all_of(name.substr(shared), isWordBreak);
  };
  while (shared > 0 && !(isWordBreak(names.front()[shared - 1]) && std::ranges::all_of(names, keepsAWord))) {
    --shared;
  }
  for (std::string& name : names) {
    name = std::string(trimmed(fromFirstWord(name.substr(shared))));
    if (name.ends_with(')') && name.find('(') == std::string::npos) {
      name.pop_back();
    }
    name = name.empty() ? "Stem" : name;
  }
  return names;
}

bool hasWord(std::string name, std::initializer_list<std::string_view> words) {
  std::ranges::replace_if(name, isWordBreak, '-');
  const std::string folded = "-" + foldedName(name) + "-";
  return std::ranges::any_of(words, [&](std::string_view word) {
    return folded.find(fmt::format("-{}-", word)) != std::string::npos ||
           folded.find(fmt::format("-{}s-", word)) != std::string::npos;
  });
}

std::string roleOrName(const std::string& name) {
  if (hasWord(name, {"no", "without", "minus", "steel"})) {
    return name;
  }
  if (hasWord(name, {"click", "clicktrack", "klick", "metronome", "clk"})) {
    return std::string(kClickStem);
  }
  const bool kit =
      hasWord(name, {"drum", "drumkit", "kit", "kick", "snare", "hat", "hihat", "tom", "overhead", "cymbal"});
  return kit ? std::string(kDrumStem) : name;
}

} // namespace

StemSong readStems(const fs::path& folder, Warnings& warnings, const Progress& progress) {
  const std::vector<fs::path> files = soundFilesIn(folder);
  std::vector<std::string> names = stemNames(files);
  std::ranges::transform(names, names.begin(), roleOrName);
  const auto kit = static_cast<std::size_t>(std::ranges::count(names, kDrumStem));
  if (files.size() - kit + (kit > 0 ? 1 : 0) > kMostSongParts) {
    throw Error(folder, fmt::format("it has {} sound files; a song may have {} stems, with the drums as one",
                                    files.size(), kMostSongParts));
  }
  StemSong song{.hasDrums = kit > 0};
  Audio drums;
  for (std::size_t index = 0; index < files.size(); ++index) {
    partOf(progress, 0, 1)(static_cast<double>(index) / static_cast<double>(files.size()));
    Audio audio = readAudio(files[index], warnings);
    if (index == 0) {
      song.stems.rate = song.mix.rate = drums.rate = audio.rate;
    }
    audio = asStereo(resampled(std::move(audio), song.stems.rate));
    const Audio mono{audio.rate, {monoMix(audio)}};
    std::string name = names[index];
    if (name != kClickStem) {
      addInto(song.mix, mono);
    } else if (song.clickBeats.empty()) {
      const ClickTrack click = readClickTrack(mono.channels.front(), mono.rate);
      song.clickBeats = click.beats;
      song.clickHasBars = click.accented;
      if (click.beats.empty()) {
        warnings.push_back(files[index].string() +
                           ": no steady click was heard, so the beats are found from the music");
      }
    }
    if (name == kDrumStem) {
      addInto(drums, audio);
      continue;
    }
    if (std::ranges::any_of(song.names, [&](const std::string& other) { return isSamePart(name, other); })) {
      name = fmt::format("{} ({})", name, song.names.size() + 1);
    }
    song.names.push_back(name);
    song.stems.tracks.push_back(asStem(std::move(audio), song.stems.rate));
  }
  if (song.hasDrums) {
    song.names.emplace_back(kDrumStem);
    song.stems.tracks.push_back(asStem(std::move(drums), song.stems.rate));
  }
  if (song.mix.frames() == 0) {
    throw Error(folder, "it has a click, but no music");
  }
  return song;
}

} // namespace sideman
