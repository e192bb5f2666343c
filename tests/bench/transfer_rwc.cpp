// TransDrums on every ordered pair of the RWC songs: F(M), E(M), and fills bar by bar.
// Usage: bench_transfer_rwc RWC_FOLDER [CACHE_FOLDER [SOUNDFONT]]
// With a cache folder the songs are also rendered and analysed as recordings, once each, and kept there.

#include "files/audio/audio_file.hpp"
#include "files/backing/repertoire_file.hpp"
#include "files/io/atomic_write.hpp"
#include "files/models/listening_models.hpp"
#include "import/midi_song.hpp"
#include "listen/analysis.hpp"
#include "listen/signal/spectrum.hpp"
#include "music/resample.hpp"
#include "support/transfer_scores.hpp"
#include "transfer/form_finder.hpp"
#include "transfer/input.hpp"
#include "transfer/role_mapping.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>
#include <set>

namespace {

using namespace sideman;
using namespace sideman::transfer;

/// A song as the data set has it.
struct Truth {
  Input song;
  std::vector<DrumNote> notes;
  std::vector<BeatMark> beats;
  std::vector<bool> fills;
};

/// A song as one method sees it.
struct Seen {
  DrumPart part;
  Form form;
  std::vector<bool> fills; ///< The label of the true bar in which each of its bars has its middle.
};

Truth truthOf(std::filesystem::path file) {
  Warnings warnings;
  Truth truth;
  truth.song =
      readInput(file, {.beatsFile = std::filesystem::path{file}.replace_extension(".csv")}, warnings);
  truth.notes = drumNotesOf(readMidiFile(file, warnings), generalMidiKit());
  truth.beats = readGivenBeats(file.replace_extension(".csv"));
  settleOnNotes(truth.beats, truth.notes);
  truth.fills = test::fillsByRule(truth.song.part);
  return truth;
}

Seen seenAs(DrumPart part, const Truth& truth, Method method) {
  Seen seen{std::move(part)};
  seen.form = method == Method::Roles ? findForm(seen.part) : paperForm(seen.part, kUsualPaperClusters);
  const std::vector<DrumBar>& bars = truth.song.part.bars;
  for (const DrumBar& bar : seen.part.bars) {
    const Seconds middle = (bar.beats.front() + bar.beats.back()) / 2;
    const auto found =
        std::find_if(bars.begin(), bars.end(), [&](auto& b) { return b.beats.back() > middle; });
    seen.fills.push_back(found != bars.end() && truth.fills[found - bars.begin()]);
  }
  return seen;
}

Plan planBetween(const Seen& base, const Seen& source, Method method) {
  constexpr std::array kMappers{mapByRole, leastDivergentMapping, frequencyMapping, mostConsistentMapping};
  const bool unequal = method != Method::Roles && base.form.clusters.size() != source.form.clusters.size();
  return unequal ? makePlan(base.part, source.part, method)
                 : Plan{method, base.form, source.form,
                        kMappers[static_cast<int>(method)](base.form, source.form)};
}

struct Tally {
  double pairs = 0;
  double pairsWithF = 0;
  double f = 0;
  double e = 0;
  double clusters = 0;
  double written = 0; ///< Fills in the output.
  double wanted = 0; ///< Fills in the base.
  double both = 0;

  void add(const Truth& truth, const Seen& base, const Seen& source, Method method) {
    if (base.part.metre != source.part.metre) {
      return;
    }
    const Plan plan = planBetween(base, source, method);
    const std::optional<double> rate = test::fillMatchRate(plan, base.fills, source.fills);
    ++pairs;
    pairsWithF += rate ? 1 : 0;
    f += rate.value_or(0);
    e += transitionConsistency(plan.base, plan.source, plan.mapping);
    clusters += static_cast<double>(plan.mapping.size());

    // The rule reads the notes that were written, on the base's true bars. It never sees a cluster.
    const DrumPart result = layOut(newDrums(base.part, source.part, plan), truth.beats);
    const std::vector<bool> fills = test::fillsByRule(result);
    const std::vector<DrumBar>& bars = truth.song.part.bars;
    wanted += static_cast<double>(std::count(truth.fills.begin(), truth.fills.end(), true));
    for (std::size_t bar = 0; bar < fills.size(); ++bar) {
      const auto same = std::find_if(bars.begin(), bars.end(), [&](auto& b) {
        return abs(b.beats[0] - result.bars[bar].beats[0]) < 1_ms;
      });
      written += fills[bar] ? 1 : 0;
      both += fills[bar] && same != bars.end() && truth.fills[same - bars.begin()] ? 1 : 0;
    }
  }

  void print(std::string_view input, Method method) const {
    fmt::print("{}\t{}\t{}\t{:.1f}\t{}\t{:.2f}\t{:.2f}\t{:.2f}\t{:.2f}\n", input,
               kMethodNames[static_cast<int>(method)], pairs, clusters / pairs, pairsWithF,
               f / std::max(1.0, pairsWithF), e / pairs, both / std::max(1.0, written), both / wanted);
  }
};

void scoreMethod(std::string_view input, const std::vector<Truth>& truths, const std::vector<DrumPart>& parts,
                 Method method) {
  std::vector<Seen> songs;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    songs.push_back(seenAs(parts[i], truths[i], method));
  }
  Tally tally;
  for (std::size_t base = 0; base < songs.size(); ++base) {
    for (std::size_t source = 0; source < songs.size(); ++source) {
      if (base != source) {
        tally.add(truths[base], songs[base], songs[source], method);
      }
    }
  }
  tally.print(input, method);
}

void scoreBaselines(std::string_view input, const std::vector<Truth>& truths,
                    const std::vector<DrumPart>& parts) {
  for (const Method method : {Method::Paper, Method::Frequency, Method::Consistency}) {
    scoreMethod(input, truths, parts, method);
  }
}

void writeAnalysis(const std::filesystem::path& file, const Analysis& analysis) {
  std::string text =
      fmt::format("{} {} {}\n", analysis.hits.size(), analysis.beats.size(), analysis.drumFlux.size());
  for (const Hit& hit : analysis.hits) {
    text += fmt::format("{} {} {}\n", hit.time.value, indexOf(hit.drum), hit.velocity);
  }
  for (const BeatMark& mark : analysis.beats) {
    text += fmt::format("{} {} {}\n", mark.time.value, mark.beat, mark.metre.upper);
  }
  writeAtomically(file, text + fmt::format("{}\n", fmt::join(analysis.drumFlux, " ")));
}

Analysis readAnalysis(const std::filesystem::path& file) {
  std::ifstream stream{file};
  std::array<std::size_t, 3> sizes{};
  stream >> sizes[0] >> sizes[1] >> sizes[2];
  Analysis analysis{{}, std::vector<Hit>(sizes[0]), std::vector<BeatMark>(sizes[1])};
  analysis.drumFlux.resize(sizes[2]);
  for (Hit& hit : analysis.hits) {
    std::size_t drum = 0;
    stream >> hit.time.value >> drum >> hit.velocity;
    hit.drum = kDrums.at(drum);
  }
  for (BeatMark& mark : analysis.beats) {
    stream >> mark.time.value >> mark.beat >> mark.metre.upper;
  }
  for (float& flux : analysis.drumFlux) {
    stream >> flux;
  }
  if (!stream) {
    throw Error(file, "damaged; delete it");
  }
  return analysis;
}

struct Rendering {
  std::filesystem::path cache; ///< Each SoundFont needs its own.
  std::filesystem::path soundFont;
};

Analysis analysisOf(const Truth& truth, const Rendering& rendering, Separator separator) {
  const std::filesystem::path sound = rendering.cache / truth.song.file.filename().replace_extension(".wav");
  const std::filesystem::path file =
      std::filesystem::path{sound}.replace_extension(kSeparatorNames[static_cast<int>(separator)]);
  Warnings warnings;
  if (!std::filesystem::exists(sound)) {
    static const auto font = loadSoundFont(rendering.soundFont);
    const std::vector<MidiMessage> messages = readMidiFile(truth.song.file, warnings).messages();
    const Audio audio = renderMidi(*font, messages, {.rate = 32000, .reverb = true});
    writeAudio(sound, {audio.rate, {monoMix(audio)}}, SampleDepth::Float);
  }
  if (!std::filesystem::exists(file)) {
    writeAnalysis(file, analyse(readAudio(sound, warnings), loadListeningModels(), {.separator = separator}));
  }
  return readAnalysis(file);
}

void scoreRecordings(const std::vector<Truth>& truths, const Rendering& rendering) {
  std::vector<DrumPart> ours;
  std::vector<DrumPart> unaided;
  std::vector<DrumPart> papers;
  for (const Truth& truth : truths) {
    const Analysis network = analysisOf(truth, rendering, Separator::Network);
    const Analysis percussive = analysisOf(truth, rendering, Separator::HarmonicPercussive);
    ours.push_back(layOut(notesOfHits(network.hits), truth.beats));
    unaided.push_back(layOut(notesOfHits(network.hits), network.beats));
    papers.push_back(layOut(notesOfHits(percussive.hits), truth.beats));
    measureSaliency(ours.back(), network.drumFlux, listen::timeOfFrame(1));
    measureSaliency(unaided.back(), network.drumFlux, listen::timeOfFrame(1));
    measureSaliency(papers.back(), percussive.drumFlux, listen::timeOfFrame(1));
  }
  scoreMethod("audio", truths, ours, Method::Roles);
  scoreBaselines("audio", truths, papers);
  scoreMethod("audio, own bars", truths, unaided, Method::Roles);
}

void evaluate(const std::filesystem::path& folder, const Rendering& rendering) {
  const std::set<std::filesystem::path> files{std::filesystem::directory_iterator{folder}, {}};
  std::vector<Truth> truths;
  std::vector<DrumPart> given;
  std::vector<DrumPart> unaided;
  for (const std::filesystem::path& file : files) {
    if (file.extension() == ".mid") {
      Warnings warnings;
      truths.push_back(truthOf(file));
      given.push_back(truths.back().song.part);
      unaided.push_back(readInput(file, {}, warnings).part);
    }
  }
  if (truths.size() < 2) {
    throw Error(folder, "expected two or more MIDI songs, each with its beats in a .csv file");
  }
  fmt::print("input\tmethod\tpairs\tclusters\tpairs with F\tF\tE\tprecision\trecall\n");
  scoreMethod("MIDI", truths, given, Method::Roles);
  scoreBaselines("MIDI", truths, given);
  scoreMethod("MIDI, own bars", truths, unaided, Method::Roles);
  if (!rendering.cache.empty()) {
    std::filesystem::create_directories(rendering.cache);
    scoreRecordings(truths, rendering);
  }
}

} // namespace

int main(int count, char** words) {
  try {
    if (count < 2 || count > 4) {
      throw Error("usage: bench_transfer_rwc RWC_FOLDER [CACHE_FOLDER [SOUNDFONT]]");
    }
    evaluate(words[1], {count > 2 ? words[2] : "", count > 3 ? words[3] : ""});
    return 0;
  } catch (const std::exception& problem) {
    std::fprintf(stderr, "%s\n", problem.what());
    return 1;
  }
}
