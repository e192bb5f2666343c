#pragma once

#include "band/arranging/figure.hpp"
#include "band/band_settings.hpp"
#include "music/metre.hpp"

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace sideman {

inline constexpr std::array<std::string_view, 2> kStyleSectionNames{"verse", "chorus"};
inline constexpr std::array<std::string_view, 3> kIntensityNames{"soft", "medium", "loud"};

enum class Voicing : std::uint8_t {
  Close, ///< The chord as written, packed tightly.
  Open, ///< The same with its second voice from the top dropped an octave.
  Rootless, ///< Third and seventh with a ninth and a fifth. The root is left to the bass.
  Power, ///< Root, fifth and octave.
};
inline constexpr std::array<std::string_view, 4> kVoicingNames{"close", "open", "rootless", "power"};

/// General MIDI programs, from 0.
inline constexpr int kJazzGuitar = 26;
inline constexpr int kMutedGuitar = 28;
inline constexpr int kDistortionGuitar = 30;
inline constexpr int kAltoSax = 65;

/// What one player does in a style.
struct StylePart {
  static constexpr int kMostVoices = 5;
  static constexpr int kLeastRange = 14; ///< Semitones.

  Part part = Part::Bass;
  int program = 0; ///< General MIDI, from 0.
  int lowest = 28; ///< MIDI pitches.
  int highest = 55;
  Voicing voicing = Voicing::Close;
  int voices = 3;
  Seconds strum; ///< Between the notes of a chord.
  double level = 0; ///< Decibels.
  double pan = 0;
  bool leansOnKick = false;
  bool rings = false; ///< Notes ring on until a rest or a new chord, as with a pedal or open strings.

  bool syncopates = false; ///< The lead plays beats two and four a sixteenth early.

  /// By section and intensity: the figures to choose from. With none, the player sits out.
  std::array<std::array<std::vector<Figure>, kIntensityNames.size()>, kStyleSectionNames.size()> figures;
  Figure ending;

  std::vector<FigureBar> fills; ///< Each takes the place of the last beats of a phrase.
  Seconds lag; ///< How far behind the beat the player sits.
  std::optional<double> drive; ///< Into an amplifier and cabinet, from 0 (clean) to 1. Keys and guitar only.

  /// An electric guitar has a second sound, for palm-muted and dead notes.
  bool palmMutes() const {
    return (part == Part::Keys || part == Part::Guitar) && program > kJazzGuitar &&
           program <= kDistortionGuitar;
  }
  /// General MIDI's first three families are keyboards and mallets, which cannot. The harmonica among them
  /// can.
  bool bends() const { return program >= 24 || program == 22; }
  /// The pianos.
  bool pedals() const { return rings && program < 6; }
};

/// An arrangement that can play any chart in any key and metre.
struct Style {
  std::string name;
  std::string description;
  Metre metre; ///< The one that its figures are written in.
  std::string chart; ///< What it plays unless the drummer chooses a chart.
  double swing = 0.5; ///< Its eighths, when the band does not follow the drummer's.
  double level = 0; ///< Decibels, to match the other styles.
  std::vector<StylePart> parts; ///< Each Part at most once.
  std::filesystem::path source;
  StylePart lead{
      .part = Part::Lead, .program = kAltoSax, .lowest = 55, .highest = 81, .level = -3, .lag = 8_ms};
};

/// Every General MIDI program that the style can sound. One may be there twice.
inline std::vector<int> programsOf(const Style& style) {
  std::vector<int> programs{style.lead.program};
  for (const StylePart& part : style.parts) {
    programs.push_back(part.program);
    if (part.palmMutes()) {
      programs.push_back(kMutedGuitar);
    }
  }
  return programs;
}

} // namespace sideman
