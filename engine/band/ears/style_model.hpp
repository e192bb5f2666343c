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

/// The model's outputs, in order.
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

/// By kHeardStyles. They sum to 1.
using StyleScores = std::array<float, kHeardStyles.size()>;

/// Gives the chance of each style for one bar of drumming: a network with one hidden layer of rectifiers.
/// tools/fit_styles makes it.
struct StyleModel {
  static constexpr int kHiddenUnits = 160;

  /// Each has a row for each of its outputs, and a column for each input and then one for the bias.
  Matrix entry;
  Matrix exit;

  /// Weights of the right sizes.
  static StyleModel zeros();

  /// The features are a GrooveMemory's.
  StyleScores scores(std::span<const float> features) const;
};

} // namespace sideman
