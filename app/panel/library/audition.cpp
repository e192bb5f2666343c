#include "panel/library/audition.hpp"

#include "band/repertoire.hpp"
#include "panel/library/pattern_store.hpp"
#include "session/session.hpp"

#include <utility>

namespace sideman {

Tempo Audition::tempoOf(const Pattern& pattern) {
  return pattern.usualTempo.value_or(100_bpm);
}

void Audition::start(Panel& panel, const Pattern& pattern) {
  stop(panel);
  const std::shared_ptr<const SoundFont> font = panel.live().library->repertoire.soundFont;
  if (!font) {
    throw Error("There is no SoundFont to play the drums with. Choose one on the Band tab.");
  }
  constexpr int kLeastBars = 4;
  const int rounds = (kLeastBars + pattern.bars - 1) / pattern.bars;
  tempo_ = tempoOf(pattern);
  length_ = pattern.length() * rounds;
  rendering_.start([font, hits = roundsOf(pattern, tempo_, rounds)](const Progress& progress) {
    return renderHits(*font, hits, {}, progress);
  });
}

void Audition::stop(Panel& panel) {
  rendering_.cancel();
  if (std::exchange(start_, std::nullopt)) {
    panel.session().stopPreview();
  }
}

void Audition::update(Panel& panel) {
  if (const std::optional<Audio> audio = rendering_.take()) {
    panel.session().preview(*audio);
    start_ = panel.session().now() + panel.live().devices->audio.latency;
  }
  if (start_ && tempo_.beatsIn(panel.now() - *start_) >= length_) {
    start_.reset();
  }
}

std::optional<Beats> Audition::position(Seconds now) const {
  if (!start_ || now < *start_) {
    return std::nullopt;
  }
  return tempo_.beatsIn(now - *start_);
}

} // namespace sideman
