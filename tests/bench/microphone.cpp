// Scores the live detector, and the offline transcriber, on Groove takes that are played on a sampled kit.
// docs/reference/microphone.md has the method.

#include "basics/statistics.hpp"
#include "files/models/listening_models.hpp"
#include "jam/heard_drummer.hpp"
#include "listen/analysis.hpp"
#include "listen/live/recorded_strokes.hpp"
#include "music/resample.hpp"
#include "support/cpu_time.hpp"
#include "support/evening/trial.hpp"
#include "support/following.hpp"
#include "support/groove_scenes.hpp"
#include "support/kits/kit_room.hpp"
#include "support/kits/sampled_kit.hpp"
#include "support/record_scores.hpp"
#include "support/rendered_song.hpp"

#include <aubio/aubio.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>

using namespace sideman;
using namespace sideman::test;

namespace {

constexpr int kKitRate = 44100;
constexpr double kBandInHall = -10; ///< Decibels against the kit.
constexpr double kBandInMix = 3;
constexpr std::array kScoredDrums{Drum::Kick,   Drum::Snare, Drum::HatClosed,
                                  Drum::TomMid, Drum::Ride,  Drum::Crash};
constexpr std::array kCheckedDrums{Drum::Kick,      Drum::Snare,   Drum::TomHigh, Drum::TomMid, Drum::TomLow,
                                   Drum::HatClosed, Drum::HatOpen, Drum::Ride,    Drum::Crash};

std::vector<BeatMark> aubioBeats(const Audio& audio) {
  constexpr unsigned kHop = 512;
  aubio_tempo_t* tracker = new_aubio_tempo("default", 2 * kHop, kHop, kKitRate);
  fvec_t* hop = new_fvec(kHop);
  fvec_t* beat = new_fvec(2);
  std::vector<BeatMark> beats;
  for (std::size_t at = 0; at + kHop <= audio.frames(); at += kHop) {
    std::copy_n(&audio.channels.front()[at], kHop, hop->data);
    aubio_tempo_do(tracker, hop, beat);
    if (beat->data[0] != 0) {
      beats.push_back({Seconds{aubio_tempo_get_last_s(tracker)}});
    }
  }
  del_fvec(beat);
  del_fvec(hop);
  del_aubio_tempo(tracker);
  return beats;
}

std::vector<Seconds> timesOf(std::vector<Hit> hits, Drum drum) {
  for (Hit& hit : hits) {
    hit.drum = isTom(hit.drum) ? Drum::TomMid : hit.drum;
  }
  return strokeTimes(hits, drum);
}

struct Tally {
  std::array<OnsetTally, kScoredDrums.size()> drums;
  double takes = 0;
  double beat = 0;
  double bar = 0;
  int started = 0; ///< Takes in which the band played.
  Seconds sound;
  Seconds spent;

  void addHits(const Scene& scene, const std::vector<Hit>& heard) {
    for (std::size_t index = 0; index < drums.size(); ++index) {
      drums[index].add(timesOf(scene.hits, kScoredDrums[index]), timesOf(heard, kScoredDrums[index]), 50_ms);
    }
  }

  void addBeats(const Scene& scene, std::span<const BeatMark> beats) {
    const SceneScore score = scoreScene(scene, beats);
    ++takes;
    started += beats.empty() ? 0 : 1;
    beat += score.beat;
    bar += score.bar;
  }

  void print(const std::string& name) const {
    std::vector<float> errors;
    int found = 0;
    fmt::print("{:14}", name);
    for (const OnsetTally& drum : drums) {
      fmt::print(" {:.3f} ({:.2f})", drum.f(), drum.precision());
      found += drum.found;
      for (const Seconds error : drum.errors) {
        errors.push_back(static_cast<float>(abs(error) / 1_ms));
      }
    }
    fmt::print("  {:.3f} {:.3f}  {:4.1f} {:4.1f}  {:5.1f}  {:.2f}  {}\n", beat / takes, bar / takes,
               stats::quantile(errors, 0.5), stats::quantile(errors, 0.95), found / (sound / 60_s),
               100 * (spent / sound), started);
  }
};

class MicrophoneBenchmark {
public:
  MicrophoneBenchmark(const std::filesystem::path& kit, const Trial& trial)
      : kit_(readSampledKit(kit, kKitRate)), trial_(trial) {}

  void add(const Scene& scene) {
    const Audio close = play(scene.hits);
    std::optional<Audio> band;
    const auto withBand = [&](double kit, double decibels) {
      if (!band) {
        band = Audio{kKitRate, {monoMix(renderSong(scene, smallSoundFont(), kKitRate).band)}};
      }
      return mixedAudio(mixedAudio(close, close, kit - 1), *band,
                        std::pow(10, decibels / 20) * std::sqrt(audioEnergy(close) / audioEnergy(*band)));
    };
    for (const std::string& name : trial_.scenes) {
      Tally& tally = tallies_[name];
      tally.sound += close.duration();
      if (name == "midi") {
        tally.addBeats(scene, trial_.newJam().play(scene.hits));
      } else if (name == "aubio" || name == "aubio-hall") {
        tally.addBeats(scene, aubioBeats(name == "aubio" ? close : inHall(withBand(1, kBandInHall))));
      } else if (name == "close" || name == "close-checked") {
        follow(tally, scene, close, {}, name == "close" ? SoundCheck{} : closeCheck_);
      } else if (name == "hall" || name == "hall-checked") {
        follow(tally, scene, inHall(withBand(1, kBandInHall)), {},
               name == "hall" ? SoundCheck{} : hallCheck_);
      } else if (name == "three") {
        follow(tally, scene, withThreeMicrophones(player_, scene.hits),
               {ChannelRole::Kit, ChannelRole::Kick, ChannelRole::Snare}, {});
      } else if (name == "band") {
        follow(tally, scene, inHall(withBand(0, 0)), {}, {});
      } else if (name == "offline" || name == "offline-mix") {
        const Analysis heard = analyse(name == "offline" ? close : withBand(1, kBandInMix), models_);
        tally.addHits(scene, heard.hits);
        tally.addBeats(scene, heard.beats);
      } else {
        throw std::invalid_argument("no scene is named " + name);
      }
    }
  }

  void print() const {
    fmt::print(
        "F (precision)  kick         snare        hat          toms         ride         crash         "
        "beat  bar    ms: 50%, 95%, hits a minute, % of a core, takes started\n");
    for (const std::string& name : trial_.scenes) {
      tallies_.at(name).print(name);
    }
  }

private:
  Audio play(std::span<const Hit> hits) const { return playSampledKit(kit_, hits); }

  void follow(Tally& tally, const Scene& scene, const Audio& audio, const std::vector<ChannelRole>& roles,
              const SoundCheck& check) const {
    BareJam jam{Follower{trial_.model, shippedPatterns(), forHeardDrummer(trial_.settings)},
                StrokeDetector::kLatest + 10_ms};
    const Seconds began = threadTime();
    const std::vector<Hit> hits = hearLive(audio, model_, roles, check);
    jam.play(hits);
    tally.spent += threadTime() - began;
    tally.addHits(scene, hits);
    tally.addBeats(scene, jam.beats());
  }

  SampledKit kit_;
  const Trial& trial_;
  std::shared_ptr<const StrokeModel> model_ = loadStrokeModel();
  ListeningModels models_ = loadListeningModels();
  std::function<Audio(std::span<const Hit>)> player_ = [this](auto hits) { return play(hits); };
  SoundCheck closeCheck_ = checkSound(player_, kCheckedDrums);
  SoundCheck hallCheck_ = checkSound([this](auto hits) { return inHall(play(hits)); }, kCheckedDrums);
  std::map<std::string, Tally> tallies_;
};

} // namespace

int main(int count, char** words) {
  try {
    if (count < 3) {
      throw std::invalid_argument("expected two folders");
    }
    const Trial trial{
        {words + 2, words + count},
        "midi,close,close-checked,hall,hall-checked,three,band,aubio,aubio-hall,offline,offline-mix"};
    MicrophoneBenchmark benchmark{words[1], trial};
    const std::vector<GrooveTake> takes = longGrooves(trial.takes, trial.commonTime);
    for (std::size_t index = trial.seed % trial.every; index < takes.size(); index += trial.every) {
      benchmark.add(makeScene(takes[index], SceneKind::Cold, trial.seed));
    }
    benchmark.print();
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_microphone: {}\nusage: bench_microphone KIT_FOLDER {}", error.what(),
               Trial::kUsage);
    return 1;
  }
}
