#pragma once

#include "jam/offline_jam.hpp"

#include <string>

namespace sideman {

/// A tab-separated table with a header: time, beat, bpm, pattern.
std::string beatTable(std::span<const BeatMark> beats, const PatternLibrary& library);

/// What was tracked, for people: a line for each stretch of bars with one pattern.
std::string summaryOf(const JamRecord& record, const PatternLibrary& library);

} // namespace sideman
