#pragma once

#include "band/ears/style_model.hpp"

#include <string>
#include <vector>

namespace sideman::test {

/// The band's style for a genre of the Groove MIDI Dataset, or null if none is clearly right. The genres are
/// the drummers' own, and this table is model-labelled.
const HeardStyle* styleOfGenre(std::string_view genre);

/// Sums up how well the styles chosen for takes suit their genres' families.
class StyleTally {
public:
  /// `styles` has one for each bar. A genre with no style is passed over.
  void add(std::string_view genre, const std::vector<std::string>& styles);
  std::string text() const;

private:
  struct Family {
    int takes = 0;
    double suited = 0; ///< Each take's share of bars, from its fifth.
    int suitedInThirdBar = 0;
  };
  std::array<Family, kStyleFamilyCount> families_{};
  int bars_ = 0;
  int changes_ = 0; ///< After the third bar.
};

} // namespace sideman::test
