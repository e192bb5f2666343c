#pragma once

#include "kit/kit_learner.hpp"
#include "panel/view.hpp"
#include "session/session.hpp"

namespace sideman {

/// Guided MIDI learn: asks for each drum in turn, then saves a profile and gives it to the input that was
/// played. While it lives, the band does not hear the kit.
class LearnGuide {
public:
  LearnGuide(Panel& panel, KitProfile start);

  void hear(const MidiMessage& message, Seconds now);

  /// Returns false once it has been saved or cancelled.
  bool draw(Panel& panel, ui::Box area);

private:
  void drawSteps(const ui::Box& box) const;
  void drawQuestion(Panel& panel, ui::Box box);
  bool drawEnd(Panel& panel, ui::Box box);
  void save(Panel& panel) const;
  void moveOn();

  KitLearner learner_;
  SessionHandle diversion_;
  std::optional<int> input_; ///< The one that the last note came from.
  std::optional<Seconds> lastNote_; ///< In this step.
  std::string name_ = "My kit";
};

} // namespace sideman
