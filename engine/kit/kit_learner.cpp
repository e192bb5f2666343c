#include "kit/kit_learner.hpp"

#include <algorithm>
#include <cstdlib>

namespace sideman {
namespace {

struct LearnStep {
  Drum drum;
  std::string_view prompt;
};

constexpr std::array<LearnStep, KitLearner::kStepCount> kLearnSteps{{
    {Drum::Kick, "Play the kick"},
    {Drum::Snare, "Hit the snare: head, then rim shot"},
    {Drum::SideStick, "Play a side stick on the snare"},
    {Drum::HatClosed, "Hold the hi-hat shut, and hit it: top, then edge"},
    {Drum::HatOpen, "Let the hi-hat open wide, and hit it: top, then edge"},
    {Drum::HatPedal, "Close the hi-hat with your foot"},
    {Drum::TomHigh, "Hit the high tom: head, then rim"},
    {Drum::TomMid, "Hit the middle tom: head, then rim"},
    {Drum::TomLow, "Hit each floor tom: head, then rim"},
    {Drum::Ride, "Hit the ride: bow, edge and bell"},
    {Drum::Crash, "Hit each crash: bow, then edge"},
}};

constexpr double kFirmShare = 0.4; ///< Of the step's loudest note. Fainter ones are crosstalk.
constexpr int kLeastPedalTravel = 30;
constexpr double kClosedTravel = 0.85; ///< The hat counts as closed from this share of the way down.

} // namespace

KitLearner::KitLearner(KitProfile start) : start_(std::move(start)) {}

Drum KitLearner::drum() const {
  return finished() ? Drum::Other : kLearnSteps[step_].drum;
}

std::string_view KitLearner::prompt() const {
  return finished() ? "That is the whole kit" : kLearnSteps[step_].prompt;
}

void KitLearner::receive(const MidiMessage& message) {
  const auto [status, number, value] = message.bytes;
  if (message.size != 3 || number > 127 || value > 127) {
    return;
  }
  if (message.isController()) {
    controllers_[number] = value;
  }
  if (finished() || !message.isNoteOn()) {
    return;
  }
  StepTally& step = steps_[step_];
  NoteTally& tally = step.notes[number];
  tally = {std::max<int>(tally.loudest, value), tally.count + 1};
  const bool firm = std::all_of(step.notes.begin(), step.notes.end(), [velocity = value](const auto& note) {
    return velocity >= kFirmShare * note.second.loudest;
  });
  // The foot may move on before the next step is asked for, and its own note must not spoil the position.
  const bool usual = std::all_of(step.notes.begin(), step.notes.end(),
                                 [&](const auto& note) { return note.second.count <= tally.count; });
  if (firm && usual) {
    step.controllers = controllers_;
  }
}

const KitLearner::StepTally& KitLearner::tallyOf(Drum drum) const {
  const auto step = std::find_if(kLearnSteps.begin(), kLearnSteps.end(),
                                 [&](const LearnStep& candidate) { return candidate.drum == drum; });
  return steps_[static_cast<std::size_t>(step - kLearnSteps.begin())];
}

std::vector<int> KitLearner::notesOf(Drum drum) const {
  if (drum == Drum::Other) {
    return {};
  }
  const StepTally& step = tallyOf(drum);
  int loudest = 0;
  for (const auto& [note, tally] : step.notes) {
    loudest = std::max(loudest, tally.loudest);
  }
  std::vector<int> notes;
  for (const auto& [note, tally] : step.notes) {
    if (tally.loudest >= kFirmShare * loudest) {
      notes.push_back(note);
    }
  }
  return notes;
}

void KitLearner::next() {
  step_ = std::min(step_ + 1, kStepCount);
}

void KitLearner::back() {
  step_ -= step_ > 0 ? 1 : 0;
}

void KitLearner::redo() {
  if (!finished()) {
    steps_[step_] = {};
  }
}

/// A note heard in several steps goes to the one that heard it most, or else to the first. But shutting the
/// hat always sends the pedal's note, and a kit with no side stick sends the snare's.
std::optional<Drum> KitLearner::drumHeardFor(int note) const {
  std::optional<Drum> best;
  int most = 0;
  for (const LearnStep& step : kLearnSteps) {
    const std::vector<int> notes = notesOf(step.drum);
    if (std::find(notes.begin(), notes.end(), note) == notes.end()) {
      continue;
    }
    const int count = tallyOf(step.drum).notes.at(note).count;
    const bool pedalAlone = step.drum == Drum::HatPedal && notes.size() == 1 && best == Drum::HatClosed &&
                            notesOf(Drum::HatClosed).size() > 1;
    const bool snareAgain = step.drum == Drum::SideStick && best == Drum::Snare;
    if ((count > most && !snareAgain) || pedalAlone) {
      best = step.drum;
      most = count;
    }
  }
  return best;
}

void KitLearner::learnPedal(KitProfile& kit) const {
  const std::map<int, int>& open = tallyOf(Drum::HatOpen).controllers;
  int widest = kLeastPedalTravel - 1;
  for (const auto& [controller, shut] : tallyOf(Drum::HatClosed).controllers) {
    const auto found = open.find(controller);
    const int travel = found == open.end() ? 0 : shut - found->second;
    // Pads may report where they were struck on other controllers, so the expected one is preferred.
    const int score = controller == start_.pedal.controller && std::abs(travel) >= kLeastPedalTravel
                          ? kMidiNoteCount
                          : std::abs(travel);
    if (score > widest) {
      widest = score;
      kit.pedal.controller = controller;
      kit.pedal.reversed = travel < 0;
      kit.pedal.closedAt = shut - static_cast<int>((1 - kClosedTravel) * travel);
    }
  }
  const std::vector<int> shutNotes = notesOf(Drum::HatClosed);
  for (const int note : notesOf(Drum::HatOpen)) {
    const Drum drum = kit.drumOf(note);
    if (std::find(shutNotes.begin(), shutNotes.end(), note) != shutNotes.end() &&
        (drum == Drum::HatOpen || drum == Drum::HatClosed)) {
      kit.pedal.notes.set(static_cast<std::size_t>(note));
    }
  }
}

KitProfile KitLearner::profile() const {
  KitProfile kit = start_;
  for (std::size_t note = 0; note < kit.drums.size(); ++note) {
    if (const std::optional<Drum> heard = drumHeardFor(static_cast<int>(note))) {
      kit.drums[note] = heard;
      kit.pedal.notes.reset(note);
    }
  }
  learnPedal(kit);
  return kit;
}

} // namespace sideman
