#pragma once

#include "music/pattern.hpp"

#include <span>
#include <string_view>

namespace sideman {

/// Letter case and the like do not count, as when a library is loaded.
bool hasPatternNamed(const PatternLibrary& library, std::string_view name);

/// The backing of the pattern in `library` that is most like `pattern`. Empty if none has one.
std::string likelyBacking(const Pattern& pattern, const PatternLibrary& library);

/// Gives each groove its likely backing, and each fill that of the first groove.
void chooseBackings(std::span<Pattern> patterns, const PatternLibrary& library);

/// Names new patterns and writes them to a library's folder: all of them, or none. Returns them as saved.
/// A lone groove is called `name`, several "name 1" and "name 2", and fills "name fill 1". The numbers skip
/// names that the folder or `reserved` has, so nothing is replaced or hidden.
std::vector<Pattern> addPatterns(std::vector<Pattern> patterns, const std::string& name,
                                 const std::filesystem::path& folder, const PatternLibrary& reserved);

} // namespace sideman
