#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <iterator>

namespace sideman::fit {

/// Seeded chance that is the same with every standard library (SplitMix64).
class Dice {
public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}

  float between(double low, double high) {
    state_ += 0x9E3779B97F4A7C15U;
    std::uint64_t bits = (state_ ^ (state_ >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return static_cast<float>(low +
                              (high - low) * static_cast<double>(static_cast<int>(bits >> 41U)) * 0x1p-23);
  }
  float spread(double reach) { return between(-reach, reach); }
  float bell(double deviation) { return spread(deviation) + spread(deviation) + spread(deviation); }
  float scaleBetween(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }
  float gainBetween(double lowDb, double highDb) { return std::pow(10.0F, between(lowDb, highDb) / 20); }
  bool chance(double share) { return between(0, 1) < share; }
  int below(std::ptrdiff_t count) { return static_cast<int>(between(0, 1) * static_cast<double>(count)); }

  template <typename Range>
  const auto& pick(const Range& choices) {
    return choices[below(std::ssize(choices))];
  }
  template <typename T>
  T oneOf(std::initializer_list<T> choices) {
    return choices.begin()[below(std::ssize(choices))];
  }

private:
  std::uint64_t state_;
};

} // namespace sideman::fit
