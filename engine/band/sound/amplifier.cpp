#include "band/sound/amplifier.hpp"

#include "band/sound/midi_kinds.hpp"

namespace sideman {
namespace {

/// A guitar's usual level with its fader right up. That level comes out as it went in, at any drive.
constexpr double kGuitarLevel = 0.3;
/// How hard that level pushes the valve, from clean to flat out. It bends at 1.
constexpr double kCleanPush = 0.25;
constexpr double kHardestPush = 10;
constexpr double kQuietestFader = 1e-4;

} // namespace

// A closed-back cabinet: nothing under the low string, a thump, some body, a presence peak, and a steep fall
// above 4.7 kHz.
Amplifier::Amplifier(int rate) noexcept
    : tightening_(Biquad::highPass(90, Biquad::kFlattest, rate)), cabinet_{
                                                                      Biquad::highPass(85, 1.1, rate),
                                                                      Biquad::bell(520, 0.8, 5, rate),
                                                                      Biquad::bell(2400, 1, 0.5, rate),
                                                                      Biquad::lowPass(4700, 0.54, rate),
                                                                      Biquad::lowPass(4700, 1.31, rate)} {}

void Amplifier::hear(const MidiMessage& message) noexcept {
  const int controller = message.isController() ? message.bytes[1] : -1;
  volume_ = controller == kVolumeController ? message.bytes[2] : volume_;
  expression_ = controller == kExpressionController ? message.bytes[2] : expression_;
  pan_ = controller == kPanController ? message.bytes[2] : pan_;
}

void Amplifier::addTo(StereoBlock out, StereoBlock guitar) noexcept {
  if (!drive_) {
    for (std::size_t frame = 0; frame < out.frames(); ++frame) {
      out.left[frame] += guitar.left[frame];
      out.right[frame] += guitar.right[frame];
    }
    return;
  }
  const double fader = std::pow(volume_ * expression_ / (127.0 * 127.0), 2);
  const double left = std::cos(std::numbers::pi / 2 * pan_ / 128);
  const double right = std::sin(std::numbers::pi / 2 * pan_ / 128);
  const double push = kCleanPush * std::pow(kHardestPush / kCleanPush, *drive_);
  const double before = push / (kGuitarLevel * std::max(fader, kQuietestFader) * (left + right));
  const double after = fader * kGuitarLevel * std::hypot(1, push) / push;
  for (std::size_t frame = 0; frame < out.frames(); ++frame) {
    // The mean of x / sqrt(1 + x²) between two samples, which aliases far less than its value at one.
    const double input = tightening_(before * (guitar.left[frame] + guitar.right[frame]));
    const double area = std::sqrt(1 + input * input);
    double sample = (input + lastInput_) / (area + lastArea_);
    lastInput_ = input;
    lastArea_ = area;
    for (Biquad& filter : cabinet_) {
      sample = filter(sample);
    }
    out.left[frame] += static_cast<float>(sample * after * left);
    out.right[frame] += static_cast<float>(sample * after * right);
  }
  tightening_.settle();
  std::ranges::for_each(cabinet_, &Biquad::settle);
}

} // namespace sideman
