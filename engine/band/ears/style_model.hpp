#pragma once

#include "network/matrix.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace sideman {

/// Styles that suit the same kind of drumming.
enum class StyleFamily : std::uint8_t { Rock, Funk, Jazz, Latin, Reggae };
inline constexpr std::size_t kStyleFamilyCount = 5;

struct HeardStyle {
  std::string_view name;
  StyleFamily family;
};

/// The model's outputs, in order. It has no examples of a few, which only a pattern can ask for.
inline constexpr std::array<HeardStyle, 20> kHeardStyles{{
    {"rock", StyleFamily::Rock},        {"hard-rock", StyleFamily::Rock},
    {"metal", StyleFamily::Rock},       {"punk", StyleFamily::Rock},
    {"pop", StyleFamily::Rock},         {"ballad", StyleFamily::Rock},
    {"country", StyleFamily::Rock},     {"blues-shuffle", StyleFamily::Rock},
    {"funk", StyleFamily::Funk},        {"soul", StyleFamily::Funk},
    {"hip-hop", StyleFamily::Funk},     {"disco", StyleFamily::Funk},
    {"second-line", StyleFamily::Funk}, {"gospel", StyleFamily::Funk},
    {"jazz-swing", StyleFamily::Jazz},  {"bossa", StyleFamily::Latin},
    {"samba", StyleFamily::Latin},      {"salsa", StyleFamily::Latin},
    {"afrobeat", StyleFamily::Latin},   {"reggae", StyleFamily::Reggae},
}};

/// By kHeardStyles. They are about 0 to 1, and sum to about 1.
using StyleScores = std::array<float, kHeardStyles.size()>;

/// Scores a groove by how near it is to typical grooves of real drummers: regression on Gaussian kernels.
/// tools/fit_styles makes it.
struct StyleModel {
  Matrix scales; ///< One column: a factor for each feature.
  Matrix centres; ///< A column for each typical groove: its features, scaled.
  Matrix weights; ///< A column for each too: what it adds to each score.

  /// How near the features of a GrooveMemory are to each centre, from 0 to 1.
  std::vector<float> nearness(std::span<const float> features) const;
  StyleScores scores(std::span<const float> features) const;
};

} // namespace sideman
