#include "kit/kit_profile.hpp"

#include <algorithm>

namespace sideman {
namespace {

bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

/// A name's letters in lower case and its digits, and where each of its words starts among them.
struct Spelling {
  std::string letters;
  std::vector<std::size_t> wordStarts;

  explicit Spelling(std::string_view name) {
    bool inWord = false;
    for (const char c : name) {
      const bool capital = c >= 'A' && c <= 'Z';
      const bool letter = capital || (c >= 'a' && c <= 'z') || isDigit(c) || (c & 0x80) != 0;
      if (letter && !inWord) {
        wordStarts.push_back(letters.size());
      }
      if (letter) {
        letters += capital ? static_cast<char>(c - 'A' + 'a') : c;
      }
      inWord = letter;
    }
  }

  bool hasWordStarting(const std::string& start) const {
    return std::any_of(wordStarts.begin(), wordStarts.end(),
                       [&](std::size_t at) { return letters.compare(at, start.size(), start) == 0; });
  }
};

} // namespace

std::vector<int> KitProfile::notesOf(Drum drum) const {
  std::vector<int> notes;
  for (int note = 0; note < kMidiNoteCount; ++note) {
    if (drums[static_cast<std::size_t>(note)] == drum) {
      notes.push_back(note);
    }
  }
  return notes;
}

KitProfile generalMidiKit() {
  KitProfile kit{"gm"};
  const auto assign = [&](Drum drum, std::initializer_list<std::size_t> notes) {
    for (const std::size_t note : notes) {
      kit.drums[note] = drum;
    }
  };
  assign(Drum::Kick, {35, 36});
  assign(Drum::Snare, {38, 40});
  assign(Drum::SideStick, {37});
  assign(Drum::TomHigh, {48, 50});
  assign(Drum::TomMid, {45, 47});
  assign(Drum::TomLow, {41, 43, 58});
  assign(Drum::HatClosed, {22, 42});
  assign(Drum::HatOpen, {26, 46});
  assign(Drum::HatPedal, {44});
  assign(Drum::Ride, {51, 53, 59});
  assign(Drum::Crash, {49, 52, 55, 57});
  kit.pedal.notes.set(26).set(46);
  return kit;
}

const KitProfile* kitForPort(std::span<const KitProfile> kits, std::string_view portName) {
  const Spelling port{portName};
  const KitProfile* best = nullptr;
  std::size_t longest = 1;
  for (const KitProfile& kit : kits) {
    for (const std::string& words : kit.ports) {
      const std::string letters = Spelling{words}.letters;
      if (letters.size() >= longest && port.hasWordStarting(letters)) {
        longest = letters.size();
        best = &kit;
      }
    }
  }
  return best;
}

} // namespace sideman
