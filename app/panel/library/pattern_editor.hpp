#pragma once

#include "music/pattern.hpp"

#include <cstdint>
#include <deque>
#include <functional>

namespace sideman {

/// The kinds of note that drum tab can spell.
enum class Brush : std::uint8_t { Plain, Accent, Ghost, Optional };

/// Edits a pattern on its grid of steps. Each call that changes something can be undone as one step.
class PatternEditor {
public:
  static constexpr std::size_t kMostUndoSteps = 500;

  explicit PatternEditor(Pattern pattern = {});

  const Pattern& pattern() const { return pattern_; }

  /// The pattern as it was opened or last saved.
  const Pattern& saved() const { return saved_; }
  bool modified() const { return pattern_ != saved_; }

  /// Call it with the pattern as its file now has it. The history is kept.
  void markSaved(const Pattern& asSaved);

  int steps() const;
  Beats positionOf(int step) const;

  /// The note nearest to a step, even if swing has moved it, or null.
  const Stroke* strokeAt(Drum drum, int step) const;

  /// Puts a note of this kind on a step, or clears the step if it has just such a note.
  void toggle(Drum drum, int step, Brush brush);
  void erase(Drum drum, int step);

  /// New bars repeat the old ones. Bars that go take their notes with them.
  void setBars(int bars);

  /// Each bar keeps the notes that still fit in it.
  void setMetre(Metre metre);

  /// Notes move to the nearest step of the new grid. Where two meet, the louder stays.
  void setStepsPerBeat(int stepsPerBeat);

  /// Typing a name is one step to undo, however many calls it takes.
  void rename(const std::string& name);
  void setBacking(const std::string& style);
  void setLoop(const std::optional<LoopFile>& loop);
  void setFill(bool fill);

  /// Successive calls are one step to undo.
  void setUsualTempo(std::optional<Tempo> tempo);

  bool canUndo() const { return !past_.empty(); }
  bool canRedo() const { return !future_.empty(); }
  void undo();
  void redo();

private:
  enum class Run : std::uint8_t { None, Name, Tempo };

  static void regrid(Pattern& pattern, int stepsPerBeat);
  void change(const std::function<void(Pattern&)>& edit, Run run = Run::None);
  void travel(std::deque<Pattern>& from, std::deque<Pattern>& to);

  Pattern pattern_;
  Pattern saved_;
  std::deque<Pattern> past_;
  std::deque<Pattern> future_;
  Run run_ = Run::None; ///< The kind of the last edit, if more of its kind join it.
};

} // namespace sideman
