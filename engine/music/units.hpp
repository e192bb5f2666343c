#pragma once

#include <compare>

namespace sideman {

/// A number with a unit. Different units do not mix, and a bare number never converts.
template <typename Unit>
struct Quantity {
  double value = 0;

  constexpr Quantity() = default;
  constexpr explicit Quantity(double amount) : value(amount) {}

  constexpr auto operator<=>(const Quantity&) const = default;
  constexpr Quantity operator-() const { return Quantity{-value}; }
  constexpr Quantity operator+(Quantity other) const { return Quantity{value + other.value}; }
  constexpr Quantity operator-(Quantity other) const { return Quantity{value - other.value}; }
  constexpr Quantity operator*(double factor) const { return Quantity{value * factor}; }
  constexpr Quantity operator/(double divisor) const { return Quantity{value / divisor}; }
  constexpr double operator/(Quantity other) const { return value / other.value; }
  constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
  constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }
  friend constexpr Quantity abs(Quantity amount) { return amount.value < 0 ? -amount : amount; }
};

/// A moment or a duration. Moments count from the start of the input.
using Seconds = Quantity<struct SecondsUnit>;

/// A musical position or length, in the beats that a drummer counts: see Metre.
using Beats = Quantity<struct BeatsUnit>;

struct Tempo {
  double bpm = 120;

  constexpr Tempo() = default;
  constexpr explicit Tempo(double beatsPerMinute) : bpm(beatsPerMinute) {}
  static constexpr Tempo withPeriod(Seconds beat) { return Tempo{60 / beat.value}; }

  constexpr auto operator<=>(const Tempo&) const = default;
  constexpr Seconds period() const { return Seconds{60 / bpm}; }
  constexpr Seconds duration(Beats length) const { return period() * length.value; }
  constexpr Beats beatsIn(Seconds span) const { return Beats{span / period()}; }
};

inline namespace literals {
// clang-format off
constexpr Seconds operator""_s(long double n) { return Seconds{static_cast<double>(n)}; }
constexpr Seconds operator""_s(unsigned long long n) { return Seconds{static_cast<double>(n)}; }
constexpr Seconds operator""_ms(long double n) { return Seconds{static_cast<double>(n) / 1000}; }
constexpr Seconds operator""_ms(unsigned long long n) { return Seconds{static_cast<double>(n) / 1000}; }
constexpr Beats operator""_beats(long double n) { return Beats{static_cast<double>(n)}; }
constexpr Beats operator""_beats(unsigned long long n) { return Beats{static_cast<double>(n)}; }
constexpr Tempo operator""_bpm(long double n) { return Tempo{static_cast<double>(n)}; }
constexpr Tempo operator""_bpm(unsigned long long n) { return Tempo{static_cast<double>(n)}; }
// clang-format on
} // namespace literals

} // namespace sideman
