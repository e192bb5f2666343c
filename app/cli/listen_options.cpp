#include "cli/listen_options.hpp"

#include "devices/platform.hpp"

#include <algorithm>

namespace sideman {
namespace {

constexpr std::array<Metre, 7> kSongMetres{{{2, 4}, {3, 4}, {4, 4}, {5, 4}, {7, 4}, {6, 8}, {12, 8}}};

/// The first value if `name` is none of `names`.
template <typename Enum>
Enum namedOrFirst(std::span<const std::string_view> names, const std::string& name) {
  return static_cast<Enum>((std::ranges::find(names, name) - names.begin()) % std::ssize(names));
}

} // namespace

void ListenArguments::declare(Arguments& arguments) {
  std::vector<std::string> metres(kSongMetres.size());
  std::ranges::transform(kSongMetres, metres.begin(), &Metre::text);
  arguments.choice("--method", method, {kTranscriberNames.begin(), kTranscriberNames.end()},
                   "How strokes are found (default: corrected). tm to ecam are Yoshii's five variants");
  arguments.choice("--separation", separation, {kSeparatorNames.begin(), kSeparatorNames.end()},
                   "How the drums are told from the band (default: network)");
  arguments.choice("--tempo", tempo, {"half", "double"}, "Count the beat at half or double the tempo found");
  arguments.choice("--metre", metre, metres, "Count the beats in bars of this metre");
  arguments.add("--downbeat", downbeat, 0, 86400, "The time, in seconds, of any beat that starts a bar");
  arguments.add("--shift", shift, -6, 6, "Start each bar this many beats later");
}

ListenOptions ListenArguments::options() const {
  return {namedOrFirst<Transcriber>(kTranscriberNames, method),
          namedOrFirst<Separator>(kSeparatorNames, separation)};
}

BeatCorrection ListenArguments::correction() const {
  BeatCorrection correction{.octave = tempo.empty()     ? 0
                                      : tempo == "half" ? -1
                                                        : 1,
                            .shift = shift.value_or(0)};
  if (const auto* named = std::ranges::find(kSongMetres, metre, &Metre::text); named != kSongMetres.end()) {
    correction.metre = *named;
  }
  if (downbeat) {
    correction.downbeat = Seconds{*downbeat};
  }
  return correction;
}

Progress interruptible(ProgressBar& bar) {
  platform::catchStopSignals();
  return [draw = bar.progress()](double share) {
    if (platform::stopRequested()) {
      throw Cancelled();
    }
    if (draw) {
      draw(share);
    }
  };
}

} // namespace sideman
