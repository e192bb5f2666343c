// Fits the follower's network to songs that are made up from the train split of the Groove MIDI Dataset.

#include "basics/denormals.hpp"
#include "files/io/atomic_write.hpp"
#include "files/models/drummer_model_file.hpp"
#include "lessons.hpp"
#include "support/simulated_drummer.hpp"
#include "trainer.hpp"

#include <fmt/core.h>

#include <algorithm>

using namespace sideman;

namespace {

constexpr int kTrialBatches = 30;

void addLesson(fit::Batch& batch, int index, const fit::Lesson& lesson) {
  std::vector<follow::BeatTrace> traces;
  std::vector<const follow::BeatTrace*> newestFirst;
  traces.reserve(lesson.beats.size());
  for (const fit::LessonBeat& beat : lesson.beats) {
    const std::size_t at = traces.size() * batch.lessons + index;
    newestFirst.insert(newestFirst.begin(), &traces.emplace_back(beat.played));
    writeCues(beat.played, newestFirst,
              std::span{batch.cues}.subspan(at * follow::kCueCount).first<follow::kCueCount>());
    batch.sketches[at] = traces.back().sketch;
    batch.present[at] = 1;
    batch.onThePulse[at] = beat.onThePulse ? 1 : 0;
    batch.places[at] = beat.place ? beat.place->index() : -1;
  }
  for (int place = 0; index < batch.placed && place < follow::BarBeat::kCount; ++place) {
    batch.startCosts.push_back(lesson.told && lesson.told->index() != place ? follow::kCostAgainstTheCount
                                                                            : 0);
  }
}

/// Many short lessons teach how songs start, and a few long ones how they go on.
fit::Batch drawBatch(const test::Material& material, int step) {
  constexpr std::array<std::array<int, 3>, 3> kSizes{{{20, 128, 56}, {48, 56, 38}, {112, 28, 24}}};
  const auto [beats, lessons, placed] = kSizes[step % kSizes.size()];
  const std::size_t size = static_cast<std::size_t>(beats) * lessons;
  fit::Batch batch{beats,
                   lessons,
                   placed,
                   std::vector<float>(size * follow::kCueCount),
                   std::vector<float>(size),
                   std::vector<float>(size),
                   std::vector<std::int64_t>(size, -1),
                   {size, follow::BeatTrace::Sketch::Zero()}};
  Dice dice(step, 0);
  for (int index = 0; index < lessons; ++index) {
    addLesson(batch, index, fit::drawLesson(material, beats, index < placed, dice));
  }
  return batch;
}

void fitAll(const std::string& grooves, const std::string& out, bool holdOut) {
  std::vector<test::GrooveTake> takes = test::readGrooveTakes(grooves, "train");
  const std::vector<test::GrooveTake> heldOut =
      holdOut ? test::takeOutHeldOutDrummers(takes) : std::vector<test::GrooveTake>{};
  std::vector<fit::Batch> trials;
  if (!heldOut.empty()) {
    const test::Material unheard{heldOut, test::shippedPatterns()};
    for (int trial = 0; trial < kTrialBatches; ++trial) {
      trials.push_back(drawBatch(unheard, trial));
    }
  }
  const test::Material material{takes, test::shippedPatterns()};
  const FlushDenormals flush;
  DrummerModel model;
  model.network =
      fit::trainNetwork([&](int step) { return drawBatch(material, kTrialBatches + step); }, trials);
  writeAtomically(out, drummerModelText(model));
}

} // namespace

int main(int count, char** words) {
  const bool holdOut = count == 4 && std::string_view{words[3]} == "--hold-out";
  if (count != 3 && !holdOut) {
    fmt::print(stderr,
               "usage: fit_drummers GROOVE_FOLDER OUT.txt [--hold-out]\n"
               "  --hold-out  leaves out two drummers, on whom the benchmarks can then try the model\n");
    return 2;
  }
  try {
    fitAll(words[1], words[2], holdOut);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "fit_drummers: {}\n", error.what());
    return 1;
  }
}
