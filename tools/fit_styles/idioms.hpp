#pragma once

#include "examples.hpp"

namespace sideman::test {

/// Each style's usual figures in random combinations, and the shipped patterns. The data set has each genre
/// from only a few drummers, and a model of those alone learns the drummer as much as the genre.
std::vector<Lesson> textbookLessons();

} // namespace sideman::test
