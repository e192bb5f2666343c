#include "session/jam_source.hpp"

#include "band/sound/silence.hpp"

namespace sideman {
namespace {

constexpr std::size_t kSilentBlock = 256;
constexpr Seconds kSilentLead = 10_ms; ///< Time for the band's MIDI to reach its thread before it is due.
constexpr Seconds kLongestCatchUp = 0.1_s;
constexpr Seconds kDozingRest = 0.25_s; ///< The band must still take what the event loop hands it.

} // namespace

void JamSource::attach(int rate) {
  const std::scoped_lock lock{controlMutex_};
  if (rate != rate_) {
    jam_.setSampleRate(rate);
    rate_ = rate;
  }
  attached_ = true;
}

void JamSource::detach() {
  const std::scoped_lock lock{controlMutex_};
  attached_ = false;
  previews_.play(nullptr, 0_s);
}

void JamSource::render(Seconds heardAt, StereoBlock block, StereoBlock extra) noexcept {
  const Seconds length{static_cast<double>(block.frames()) / rate_};
  if (dozing_ && restLeft_ > 0_s) {
    restLeft_ -= length;
  } else {
    jam_.render(heardAt, block, extra);
    previews_.addTo(heardAt, block);
    restLeft_ = dozing_ && isSilent(block) && isSilent(extra) ? kDozingRest : 0_s;
  }
  renderedTo_ = heardAt + length;
  if (monitor_) {
    monitor_(heardAt, block);
  }
}

void JamSource::keepTime(Seconds now) {
  if (attached_) {
    return;
  }
  renderedTo_ = renderedTo_ < now - kLongestCatchUp ? now : renderedTo_;
  for (; renderedTo_ < now + kSilentLead; renderedTo_ += Seconds{static_cast<double>(kSilentBlock) / rate_}) {
    jam_.renderNotes(renderedTo_, kSilentBlock);
  }
}

void JamSource::preview(std::shared_ptr<const Audio> sound, Seconds start) {
  if (attached_) {
    previews_.play(sound && sound->rate == rate_ ? std::move(sound) : nullptr, start);
  }
}

} // namespace sideman
