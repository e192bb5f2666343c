#include "support/styles/genres.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sideman::test {
namespace {

/// The first whose start matches counts.
constexpr std::array<std::pair<std::string_view, std::string_view>, 28> kGenreStyles{{
    {"rock/shuffle", "blues-shuffle"},
    {"rock/rockabilly", "country"},
    {"rock", "rock"},
    {"blues", "blues-shuffle"},
    {"punk", "punk"},
    {"pop", "pop"},
    {"country", "country"},
    {"funk", "funk"},
    {"soul", "soul"},
    {"hiphop", "hip-hop"},
    {"gospel", "gospel"},
    {"neworleans", "second-line"},
    {"dance/disco", "disco"},
    {"dance", "funk"},
    {"jazz/swing", "jazz-swing"},
    {"jazz/fast", "jazz-swing"},
    {"jazz/mediumfast", "jazz-swing"},
    {"jazz/", ""},
    {"jazz", "jazz-swing"},
    {"latin/brazilian-bossa", "bossa"},
    {"latin/brazilian-songo", "salsa"},
    {"latin/brazilian", "samba"},
    {"latin/samba", "samba"},
    {"latin", "salsa"},
    {"afrocuban", "salsa"},
    {"afrobeat", "afrobeat"},
    {"highlife", "afrobeat"},
    {"reggae", "reggae"},
}};

const HeardStyle* heardStyleNamed(std::string_view name) {
  const HeardStyle* style = std::ranges::find(kHeardStyles, name, &HeardStyle::name);
  return style == kHeardStyles.end() ? nullptr : style;
}

} // namespace

const HeardStyle* styleOfGenre(std::string_view genre) {
  const auto* found =
      std::ranges::find_if(kGenreStyles, [&](const auto& each) { return genre.starts_with(each.first); });
  return found == kGenreStyles.end() ? nullptr : heardStyleNamed(found->second);
}

void StyleTally::add(std::string_view genre, const std::vector<std::string>& styles) {
  constexpr int kThird = 2;
  constexpr int kFifth = 4;
  const HeardStyle* wanted = styleOfGenre(genre);
  if (wanted == nullptr || styles.size() <= kFifth) {
    return;
  }
  const auto suits = [&](const std::string& name) {
    const HeardStyle* style = heardStyleNamed(name);
    return style != nullptr && style->family == wanted->family;
  };
  Family& family = families_[static_cast<std::size_t>(wanted->family)];
  ++family.takes;
  family.suited += static_cast<double>(std::count_if(styles.begin() + kFifth, styles.end(), suits)) /
                   static_cast<double>(styles.size() - kFifth);
  family.suitedInThirdBar += suits(styles[kThird]) ? 1 : 0;
  for (std::size_t bar = kThird + 1; bar < styles.size(); ++bar, ++bars_) {
    changes_ += styles[bar] != styles[bar - 1] ? 1 : 0;
  }
}

std::string StyleTally::text() const {
  constexpr std::array<std::string_view, 4> kNames{"rock", "funk", "jazz", "Latin"};
  std::string text;
  double mean = 0;
  double early = 0;
  for (std::size_t index = 0; index < kNames.size(); ++index) {
    const Family& family = families_[index];
    text += fmt::format("{} {:.2f} ({}), ", kNames[index], family.suited / family.takes, family.takes);
    mean += family.suited / family.takes / kNames.size();
    early += 1.0 * family.suitedInThirdBar / family.takes / kNames.size();
  }
  return text + fmt::format("mean {:.3f}; in the third bar {:.2f}; {:.1f} changes in 100 bars", mean, early,
                            100.0 * changes_ / bars_);
}

} // namespace sideman::test
