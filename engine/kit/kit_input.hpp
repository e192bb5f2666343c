#pragma once

#include "kit/kit_profile.hpp"
#include "music/hit.hpp"
#include "music/midi_message.hpp"

#include <cstdint>

namespace sideman {

/// Why a note did not become a hit.
enum class DropReason : std::uint8_t { Duplicate, Echo, Retrigger, Crosstalk, Choke, PedalNoise };
inline constexpr std::size_t kDropReasonCount = 6;

std::string_view nameOf(DropReason reason); ///< Such as "crosstalk".
std::string_view explanationOf(DropReason reason); ///< A few words for the drummer.

struct Drop {
  Hit hit;
  int note = 0;
  DropReason reason = DropReason::Duplicate;
};

/// What has been kept and dropped so far. A plain value that can cross threads.
struct KitActivity {
  static constexpr std::size_t kRecent = 8;

  std::size_t kept = 0;
  std::size_t dropped = 0;
  std::array<std::size_t, kDropReasonCount> droppedFor{}; ///< By DropReason.
  std::array<Drop, kRecent> recent{}; ///< The newest first. min(dropped, kRecent) of them are filled.
  int lastUnknownNote = -1; ///< The last note that its profile did not know.
};

/// Turns the messages of one or more kits into clean hits. Each note is judged at once, from what came before
/// it, so nothing is delayed. One thread uses it, and only setting a profile allocates.
class KitInput {
public:
  explicit KitInput(KitProfile profile = generalMidiKit());

  void setProfile(KitProfile profile); ///< For every input.
  void setProfile(std::uint8_t input, KitProfile profile); ///< For one: see MidiMessage::input.
  const KitProfile& profile(std::uint8_t input = 0) const;

  /// Takes any bytes and times. The hits' times are finite and never decrease.
  std::optional<Hit> receive(const MidiMessage& message) noexcept;

  /// Tells of a message that the program sent, so that it is not taken for a stroke if it comes back.
  void sent(const MidiMessage& message) noexcept;

  /// Set if the last message received was a note, and it was dropped.
  std::optional<DropReason> lastDrop() const { return lastDrop_; }
  const KitActivity& activity() const { return activity_; }

  /// Forgets what was played, as when the clock starts again. The profiles stay.
  void reset() noexcept;

private:
  static constexpr Seconds kNever{-1e18};

  struct HeardNote {
    Seconds time = kNever;
    int velocity = 0;
    std::uint8_t input = 0;
    Drum drum = Drum::Other;
  };

  struct Memory {
    Seconds latest = kNever;
    std::array<HeardNote, kMidiNoteCount> kept{}; ///< By note.
    std::array<Seconds, kDrumCount> grabbed{};
    std::array<std::optional<std::uint8_t>, 256> pedal{}; ///< By input.
    std::array<MidiMessage, 256> sent{};
    std::size_t sentCount = 0;

    Memory() noexcept { grabbed.fill(kNever); }
  };

  Drum drumOf(const MidiMessage& note) const;
  bool takeEcho(const MidiMessage& note);
  std::optional<DropReason> faultOf(const HeardNote& heard, std::size_t note) const;
  void record(const Drop& drop);

  KitProfile usual_;
  std::vector<std::optional<KitProfile>> byInput_;
  Memory memory_;
  KitActivity activity_;
  std::optional<DropReason> lastDrop_;
};

/// The hits that a KitInput finds in `messages`.
std::vector<Hit> cleanHits(std::span<const MidiMessage> messages, const KitProfile& profile);

} // namespace sideman
