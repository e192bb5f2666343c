#include "import/song_import.hpp"

#include "basics/parallel.hpp"
#include "files/audio/audio_file.hpp"
#include "files/io/about_file.hpp"
#include "files/io/text.hpp"
#include "files/models/listening_models.hpp"
#include "import/song_midi.hpp"
#include "import/song_stems.hpp"
#include "learn/song_form.hpp"
#include "listen/drum_removal.hpp"
#include "listen/outline.hpp"
#include "music/resample.hpp"
#include "song/song_chords.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace sideman {
namespace {

namespace fs = std::filesystem;

/// A smaller delay than this cannot be told from none, which is by far the likeliest.
constexpr Seconds kAlignmentError{0.01};

Audio readUpToStereo(const fs::path& file, Warnings& warnings) {
  Audio audio = readAudio(file, warnings);
  if (audio.channels.size() > 2) {
    audio = asStereo(std::move(audio));
  }
  return audio;
}

/// The track is moved to line up with the song, so every file of a song counts the same time.
Audio readDrumless(const fs::path& file, const Matrix& outline, Warnings& warnings,
                   const Progress& progress) {
  Audio audio = readUpToStereo(file, warnings);
  const Seconds delay = aboutFile(file, [&] { return listen::delayOfDrumless(outline, audio, progress); });
  const std::ptrdiff_t frames = abs(delay) < kAlignmentError ? 0 : std::lround(delay.value * audio.rate);
  for (auto& channel : audio.channels) {
    channel.erase(channel.begin(),
                  channel.begin() + std::clamp<std::ptrdiff_t>(frames, 0, std::ssize(channel)));
    channel.insert(channel.begin(), std::max<std::ptrdiff_t>(0, -frames), 0.0F);
  }
  return audio;
}

std::string songName(const SongChoices& choices, const fs::path& otherwise) {
  const std::string name = asName(choices.name.empty() ? otherwise.string() : choices.name);
  return name.empty() ? "Song" : name;
}

void refuseDrumless(const SongChoices& choices, const fs::path& source) {
  if (!choices.drumless.empty()) {
    throw Error(source, "a drumless track can take the place only of a recording");
  }
}

void shapeSong(SongScore& score, const Matrix& outline, const SongChoices& choices,
               const Progress& progress) {
  score.beats = corrected(std::move(score.beats), choices.beats);
  score.form = findForm(
      score.hits, score.beats, outline,
      {choices.patterns, score.name, score.sound == SongSound::Recording && !score.hits.empty()}, progress);
}

Seconds firstSoundOf(const Audio& audio) {
  constexpr float kFaintest = 0.01F;
  std::ptrdiff_t first = std::ssize(audio.channels.front());
  for (const std::vector<float>& channel : audio.channels) {
    first = std::min(first, std::ranges::find_if(channel, [](float sample) {
                              return std::abs(sample) > kFaintest;
                            }) - channel.begin());
  }
  return Seconds{static_cast<double>(first) / audio.rate};
}

/// The mean of the places of some marks within a `period`, if they agree on one.
std::optional<Seconds> commonPhase(const std::vector<BeatMark>& marks, Seconds period) {
  constexpr double kLeastAgreement = 0.6;
  std::complex<double> sum;
  for (const BeatMark& mark : marks) {
    sum += std::polar(1.0, 2 * std::numbers::pi * (mark.time / period));
  }
  if (std::abs(sum) <= kLeastAgreement * static_cast<double>(marks.size())) {
    return std::nullopt;
  }
  return period * (std::arg(sum) / (2 * std::numbers::pi));
}

/// A click at the stated tempo, through the stated downbeat, or those that were heard, or else the first
/// sound.
std::vector<BeatMark> statedBeats(const Analysis& analysis, Seconds firstSound, const SongChoices& choices) {
  constexpr Seconds kOnTheBeat = 50_ms;
  const Tempo tempo{choices.bpm.value_or(0)};
  const Metre metre = choices.beats.metre.value_or(analysis.metre);
  const Seconds beat = tempo.period();
  Seconds origin = commonPhase(analysis.beats, beat).value_or(firstSound);
  const auto nearestBeat = [&](Seconds time) { return origin + beat * std::round((time - origin) / beat); };
  origin = abs(nearestBeat(firstSound) - firstSound) < kOnTheBeat ? firstSound : nearestBeat(firstSound);
  std::vector<BeatMark> downbeats = analysis.beats;
  std::erase_if(downbeats, [](const BeatMark& mark) { return mark.beat != 1; });
  origin = nearestBeat(commonPhase(downbeats, tempo.duration(metre.bar())).value_or(origin));
  return beatsOfClick({tempo, 0_beats, choices.beats.downbeat.value_or(origin)}, metre, analysis.length);
}

/// The beats, the drumming and the form of a recording or a mix of stems. `score` may have its beats already.
Matrix listenTo(const Audio& audio, const Analysis& analysis, const SongChoices& choices, SongScore& score,
                const Progress& progress) {
  const Seconds firstSound = firstSoundOf(audio);
  if (score.beats.empty()) {
    score.beats = choices.bpm ? statedBeats(analysis, firstSound, choices) : analysis.beats;
  }
  if (score.beats.size() < 2) {
    throw Error("no steady beat was heard; if it has one, state its tempo with --bpm");
  }
  startAtSound(score.beats, firstSound);
  Matrix outline = listen::outlineOf(analysis);
  shapeSong(score, outline, choices, progress);
  score.chords = findChords(analysis.chroma, score.beats);
  return outline;
}

SongScore importStems(const fs::path& source, const fs::path& folder, const SongChoices& choices,
                      const ListenOptions& options, Warnings& warnings, const Progress& progress) {
  refuseDrumless(choices, source);
  const StemSong song = readStems(source, warnings, partOf(progress, 0, 0.3));
  SongScore score{.name = songName(choices, (fs::weakly_canonical(source) / "x").parent_path().filename()),
                  .beats = song.clickBeats,
                  .sound = SongSound::Stems,
                  .parts = song.names};
  const Matrix outline = aboutFile(source, [&] {
    const Analysis analysis = analyse(song.mix, loadListeningModels(), options, partOf(progress, 0.3, 0.8));
    score.hits = song.hasDrums ? analysis.hits : std::vector<Hit>{};
    if (!song.clickHasBars && !score.beats.empty() && analysis.beats.size() >= 2) {
      numberAs(analysis.beats, score.beats);
    }
    return listenTo(song.mix, analysis, choices, score, partOf(progress, 0.8, 0.9));
  });
  writeSong(folder, {.score = &score, .outline = &outline, .stems = &song.stems}, partOf(progress, 0.9, 1));
  return score;
}

SongScore importRecording(const fs::path& file, const fs::path& folder, const SongChoices& choices,
                          const ListenOptions& options, Warnings& warnings, const Progress& progress) {
  Audio audio = readUpToStereo(file, warnings);
  const Analysis analysis = aboutFile(
      file, [&] { return analyse(audio, loadListeningModels(), options, partOf(progress, 0.05, 0.55)); });
  if (analysis.hits.empty() && !choices.bpm) {
    throw Error(file,
                "no drums were heard in the recording; if it is a backing track, state its tempo with --bpm");
  }
  SongScore score{.name = songName(choices, file.stem()), .hits = analysis.hits};
  const Matrix outline = aboutFile(
      file, [&] { return listenTo(audio, analysis, choices, score, partOf(progress, 0.55, 0.62)); });
  const Progress separating = partOf(progress, 0.62, 0.8);
  if (!choices.drumless.empty()) {
    audio = readDrumless(choices.drumless, outline, warnings, separating);
  } else if (!score.hits.empty()) {
    audio = removeDrums(audio, analysis, separating);
  }
  writeSong(folder, {&score, &outline, &audio}, partOf(progress, 0.8, 1));
  return score;
}

} // namespace

Analysis analyseFile(const fs::path& file, const Audio& audio, const ListenOptions& options,
                     const Progress& progress) {
  const ListeningModels models = loadListeningModels();
  return aboutFile(file, [&] {
    Analysis analysis = analyse(audio, models, options, progress);
    requireDrums(analysis);
    return analysis;
  });
}

SongScore importMidiSong(const fs::path& file, const fs::path& folder, const SongChoices& choices,
                         Warnings& warnings, const Progress& progress) {
  requireRoomForSong(folder, {file});
  refuseDrumless(choices, file);
  if (choices.bpm) {
    throw Error(file, "a MIDI file has its own tempo, so none can be stated");
  }
  const MidiFile midi = readMidiFile(file, warnings);
  MidiSong song = aboutFile(file, [&] { return takeApart(midi, partOf(progress, 0, 0.6)); });
  SongScore& score = song.score;
  score.name = songName(choices, file.stem());
  aboutFile(file, [&] { shapeSong(score, song.outline, choices, partOf(progress, 0.6, 0.9)); });
  if (std::vector<SongSection> marked = markedSections(midi, score.form.bars); marked.size() > 1) {
    score.form.sections = std::move(marked);
  }
  writeSong(folder, {.score = &score, .outline = &song.outline, .band = &song.band},
            partOf(progress, 0.9, 1));
  return score;
}

SongScore importSong(const fs::path& recording, const fs::path& folder, const SongChoices& choices,
                     const ListenOptions& options, Warnings& warnings, const Progress& progress) {
  std::error_code ignored;
  const bool stems = fs::is_directory(recording, ignored);
  if (!stems && isMidiFile(recording)) {
    return importMidiSong(recording, folder, choices, warnings, progress);
  }
  requireRoomForSong(folder, {recording, choices.drumless});
  return (stems ? importStems : importRecording)(recording, folder, choices, options, warnings, progress);
}

SongScore correctSong(const fs::path& folder, const SongChoices& choices, Warnings& warnings,
                      const Progress& progress) {
  SongScore score = readSongScore(folder, warnings);
  requireRoomForSong(folder, {choices.drumless});
  const Matrix outline = readSongOutline(folder);
  if (score.sound != SongSound::Recording) {
    refuseDrumless(choices, folder);
  }
  SongParts parts;
  if (choices.bpm) {
    const Analysis heard{
        .length = score.beats.back().time + 0.1_s, .beats = score.beats, .metre = usualMetre(score.beats)};
    score.beats = statedBeats(heard, score.beats.front().time, choices);
  }
  if (!choices.name.empty()) {
    score.name = songName(choices, {});
    parts.score = &score;
  }
  if (choices.beats != BeatCorrection{} || choices.patterns || choices.bpm) {
    aboutFile(folder, [&] { shapeSong(score, outline, choices, partOf(progress, 0, 0.3)); });
    parts.score = &score;
  }
  Audio audio;
  if (!choices.drumless.empty()) {
    audio = readDrumless(choices.drumless, outline, warnings, partOf(progress, 0.3, 0.6));
    parts.drumless = &audio;
  }
  writeSong(folder, parts, partOf(progress, 0.6, 1));
  return score;
}

} // namespace sideman
