#include "session/preview_player.hpp"

#include <algorithm>
#include <cmath>

namespace sideman {

void PreviewPlayer::play(std::shared_ptr<const Audio> sound, Seconds start) {
  requests_.write({++requested_, sound.get(), start});
  lent_.emplace_back(requested_, std::move(sound));
}

bool PreviewPlayer::playing() {
  while (!lent_.empty() && lent_.front().first <= finished_) {
    lent_.pop_front();
  }
  return !lent_.empty() && lent_.back().second != nullptr;
}

void PreviewPlayer::addTo(Seconds heardAt, StereoBlock block) noexcept {
  if (const Request& request = requests_.read(); request.number != current_.number) {
    if (position_ > 0) {
      mix(block, true);
    }
    current_ = request;
    position_ = 0;
  }
  if (current_.sound != nullptr) {
    const double wait =
        position_ == 0 ? std::round((current_.start - heardAt).value * current_.sound->rate) : 0;
    const auto first = static_cast<std::size_t>(std::clamp(wait, 0.0, static_cast<double>(block.frames())));
    mix(block.part(first, block.frames() - first), false);
  }
  finished_ = current_.sound == nullptr ? current_.number : current_.number - 1;
}

void PreviewPlayer::mix(StereoBlock block, bool fadeOut) noexcept {
  if (current_.sound == nullptr) {
    return;
  }
  const Audio& sound = *current_.sound;
  const std::size_t count = std::min(block.frames(), sound.frames() - position_);
  for (std::size_t frame = 0; frame < count; ++frame, ++position_) {
    const float gain = fadeOut ? 1 - static_cast<float>(frame + 1) / static_cast<float>(count) : 1;
    block.left[frame] = std::clamp(block.left[frame] + gain * sound.channels[0][position_], -1.0F, 1.0F);
    block.right[frame] = std::clamp(block.right[frame] + gain * sound.channels[1][position_], -1.0F, 1.0F);
  }
  if (position_ == sound.frames()) {
    current_.sound = nullptr;
  }
}

} // namespace sideman
