#pragma once

#include "kit/kit_profile.hpp"
#include "music/midi_message.hpp"

#include <map>

namespace sideman {

/// Guided MIDI learn. It asks for one drum after another, and listens to the raw messages. The drummer plays
/// every zone of the pad a few times, then the caller calls next(). A drum that is not played is skipped.
class KitLearner {
public:
  static constexpr std::size_t kStepCount = 11;

  /// Notes that are not heard keep the meaning that they have in `start`.
  explicit KitLearner(KitProfile start);

  bool finished() const { return step_ == kStepCount; }
  std::size_t step() const { return step_; } ///< From 0.
  Drum drum() const; ///< The one asked for, or Other once finished.
  std::string_view prompt() const; ///< Such as "Hit the snare: head and rim".

  void receive(const MidiMessage& message);

  /// The notes heard for a drum so far, without the faint ones that other pads set off.
  std::vector<int> notesOf(Drum drum) const;

  void next();
  void back();
  void redo(); ///< Forgets what was heard in this step.

  /// What has been learned so far. Set its name and ports before saving it.
  KitProfile profile() const;

private:
  struct NoteTally {
    int loudest = 0;
    int count = 0;
  };

  struct StepTally {
    std::map<int, NoteTally> notes;
    std::map<int, int> controllers; ///< The value of each at the last firm stroke.
  };

  const StepTally& tallyOf(Drum drum) const;
  std::optional<Drum> drumHeardFor(int note) const;
  void learnPedal(KitProfile& kit) const;

  KitProfile start_;
  std::size_t step_ = 0;
  std::array<StepTally, kStepCount> steps_;
  std::map<int, int> controllers_;
};

} // namespace sideman
