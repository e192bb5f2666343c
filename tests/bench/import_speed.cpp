// Times `import` on a 48 kHz stereo song at each of the given lengths: see docs/reference/listening.md.

#include "files/audio/audio_file.hpp"
#include "import/song_import.hpp"
#include "support/places.hpp"
#include "support/rendered_song.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <chrono>
#include <ctime>

namespace sideman::test {
namespace {

/// The passage over and over, a piece at a time so that it adds nothing to the peak of memory.
void writeRepeated(const std::filesystem::path& file, Audio passage, Seconds length) {
  AudioWriter writer(file, passage.rate);
  for (auto left = static_cast<std::size_t>(length.value * passage.rate); left > 0;
       left -= passage.frames()) {
    for (auto& channel : passage.channels) {
      channel.resize(std::min(channel.size(), left));
    }
    writer.write(passage);
  }
  writer.finish();
}

/// Sixteen whole bars.
Audio loopablePassage() {
  const RenderedSong song = renderSong(verseAndChorus(2), smallSoundFont(), 48000);
  const BeatMark& last = song.scene.beats.back();
  Audio passage = song.mix;
  for (auto& channel : passage.channels) {
    channel.resize(static_cast<std::size_t>((last.time + last.tempo.period()).value * passage.rate));
    channel.erase(channel.begin(),
                  channel.begin() + std::lround(song.scene.beats.front().time.value * passage.rate));
  }
  return passage;
}

void timeImport(const Audio& passage, double minutes) {
  const ScratchFolder scratch;
  writeRepeated(scratch / "song.flac", passage, Seconds{60 * minutes});
  const auto start = std::chrono::steady_clock::now();
  const std::clock_t startCpu = std::clock();
  Warnings warnings;
  const SongScore score = importSong(scratch / "song.flac", scratch / "song", {}, {}, warnings);
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{}\t{}\t{:.1f}\t{:.1f}\t{}\n", minutes, score.form.bars.size(), wall.count(),
             static_cast<double>(std::clock() - startCpu) / CLOCKS_PER_SEC, usage.ru_maxrss / 1024);
}

} // namespace
} // namespace sideman::test

int main(int count, char** arguments) {
  if (count < 2) {
    fmt::print(stderr, "usage: bench_import_speed MINUTES...   (shortest first)\n");
    return 2;
  }
  try {
    const sideman::Audio passage = sideman::test::loopablePassage();
    fmt::print("minutes\tbars\twall s\tCPU s\tpeak MB\n");
    for (const char* minutes : std::span(arguments + 1, arguments + count)) {
      sideman::test::timeImport(passage, std::stod(minutes));
    }
  } catch (const std::exception& failure) {
    fmt::print(stderr, "bench_import_speed: {}\n", failure.what());
    return 1;
  }
}
