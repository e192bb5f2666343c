#include "support/evening/trial.hpp"

#include "files/models/drummer_model_file.hpp"
#include "support/simulated_drummer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

namespace sideman::test {
namespace {

void applySetting(Trial& trial, const std::string& name, double value) {
  FollowerParts& parts = trial.model->parts;
  const std::map<std::string, bool*> switches{{"sync", &trial.settings.bandSync},
                                              {"pulseOdds", &parts.pulseOdds},
                                              {"echo", &parts.echo},
                                              {"tempoSteps", &parts.tempoSteps},
                                              {"slowing", &parts.slowing},
                                              {"stumbles", &parts.stumbles},
                                              {"freshStarts", &parts.freshStarts},
                                              {"counts", &parts.counts},
                                              {"barJumps", &parts.barJumps},
                                              {"patternsPlace", &parts.patternsPlace},
                                              {"ownGroove", &parts.ownGroove},
                                              {"songTempo", &parts.songTempo},
                                              {"looseness", &parts.looseness}};
  if (switches.contains(name)) {
    *switches.at(name) = value > 0;
  } else if (name == "sigma2" || name == "alpha") {
    (name == "alpha" ? trial.settings.alpha : trial.settings.sigma2) = value;
  } else if (const auto* told = std::ranges::find(kMetreHintNames, name); told != kMetreHintNames.end()) {
    trial.settings.metre = static_cast<MetreHint>(told - kMetreHintNames.begin());
  } else if (name == "paper") {
    trial.settings.model = value > 0 ? FollowModel::Paper : FollowModel::Extended;
  } else {
    throw std::invalid_argument("nothing is named " + name);
  }
}

} // namespace

Trial::Trial(const std::vector<std::string>& words, std::string usualScenes) {
  if (words.size() % 2 == 0) {
    throw std::invalid_argument("expected a folder, and a value after each option");
  }
  std::map<std::string, std::string> options{
      {"--split", "validation"}, {"--model", ""},  {"--scenes", std::move(usualScenes)},
      {"--seed", "1"},           {"--metres", ""}, {"--worst", "0"},
      {"--every", "1"},          {"--trace", ""},  {"--set", ""}};
  for (std::size_t at = 1; at < words.size(); at += 2) {
    if (!options.contains(words[at])) {
      throw std::invalid_argument("unknown option " + words[at]);
    }
    options[words[at]] = words[at + 1];
  }
  model = std::make_shared<DrummerModel>(options["--model"].empty() ? *loadDrummerModel()
                                                                    : readDrummerModel(options["--model"]));
  for (std::size_t at = 1; at < words.size(); at += 2) {
    if (const std::string& value = words[at + 1]; words[at] == "--set") {
      applySetting(*this, value.substr(0, value.find('=')), std::stod(value.substr(value.find('=') + 1)));
    }
  }
  const bool heldOut = options["--split"] == "held-out";
  takes = readGrooveTakes(words[0], heldOut ? "train" : options["--split"]);
  if (heldOut) {
    takes = takeOutHeldOutDrummers(takes);
  }
  std::istringstream names{options["--scenes"]};
  for (std::string name; std::getline(names, name, ',');) {
    scenes.push_back(name);
  }
  trace = options["--trace"];
  commonTime = options["--metres"] != "other";
  seed = std::stoul(options["--seed"]);
  worst = std::stoul(options["--worst"]);
  every = std::max(std::stoul(options["--every"]), 1UL);
}

BareJam Trial::newJam() const {
  return BareJam{Follower{model, shippedPatterns(), settings}};
}

void printTrace(BareJam jam, const Scene& scene) {
  fmt::print("time\tdrum\tvelocity\ttrue beat\ttrue bpm\tbeat\tbpm\tmetre\tlocked\tconfidence\n");
  for (const Hit& hit : scene.hits) {
    const PlacedHit placed = jam.hear(hit);
    const BeatMark truth = scene.beats.empty() ? BeatMark{} : nearestBeat(scene.beats, hit.time);
    fmt::print("{:.3f}\t{}\t{}\t{:.2f}\t{:.0f}\t{:.2f}\t{:.0f}\t{}\t{:d}\t{:.2f}\n", hit.time.value,
               nameOf(hit.drum), hit.velocity, truth.beat + truth.tempo.beatsIn(hit.time - truth.time).value,
               truth.tempo.bpm, 1 + std::fmod(placed.place.value, placed.metre.bar().value), placed.tempo.bpm,
               placed.metre.text(), placed.locked, jam.follower().estimate().feel.confidence);
  }
}

} // namespace sideman::test
