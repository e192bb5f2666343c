#include "mixture.hpp"

#include "follow/pulse.hpp"

#include <Eigen/Core>

#include <random>

namespace sideman::fit {
namespace {

constexpr int kRounds = 24;
constexpr double kHitJitter = 0.016; ///< Seconds.
constexpr float kPriorBars = 3; ///< Each pattern is drawn toward the average by this many bars of it.
constexpr float kSoftness = 0.5F; ///< The power on a bar's likelihood: its hits are not independent.
constexpr double kPriorTempoSpread = 0.25;
constexpr double kPriorTempoBars = 30;
constexpr int kPlacesPerHit = 3;

/// A hit's nearest places, as columns of the rates, with the density of its timing error at each.
struct Reading {
  std::array<int, kPlacesPerHit> column{};
  std::array<float, kPlacesPerHit> density{};
};

class Mixture {
public:
  Mixture(std::vector<const PlayedBar*> bars, int count, const DrummerModel& timing)
      : bars_(std::move(bars)), places_(bars_.front()->beats * kPlacesPerBeat),
        counts_(count, places_ * follow::kVoiceCount), weights_(count), logTempos_(count, 2) {
    for (const PlayedBar* bar : bars_) {
      std::vector<Reading>& readings = readings_.emplace_back();
      for (const PlayedHit& hit : bar->hits) {
        readings.push_back(read(hit, kHitJitter * timing.jitter[hit.voice] / bar->secondsPerPlace()));
      }
    }
  }

  std::vector<BarRates> fit() {
    seed();
    for (int round = 0; round < kRounds; ++round) {
      const Eigen::ArrayXf logPriors = (weights_ + 1).log() / kSoftness - rates_.rowwise().sum();
      clear();
      for (std::size_t bar = 0; bar < bars_.size(); ++bar) {
        Eigen::ArrayXf scores = logPriors;
        for (const Reading& reading : readings_[bar]) {
          scores += likelihood(reading).log();
        }
        const Eigen::ArrayXf shares = (kSoftness * (scores - scores.maxCoeff())).max(-30).exp();
        credit(bar, shares / shares.sum());
      }
      maximise();
    }
    return patterns();
  }

private:
  Reading read(const PlayedHit& hit, double deviation) const {
    Reading reading;
    for (int index = 0; index < kPlacesPerHit; ++index) {
      const int place = static_cast<int>(std::lround(hit.place)) + index - kPlacesPerHit / 2;
      const double away = (hit.place - place) / deviation;
      reading.column[index] = follow::wrapped(place, places_) * follow::kVoiceCount + hit.voice;
      reading.density[index] = static_cast<float>(std::pow(1 + away * away / 5, -3));
    }
    return reading;
  }

  Eigen::ArrayXf likelihood(const Reading& reading) const {
    return reading.density[0] * rates_.col(reading.column[0]) +
           reading.density[1] * rates_.col(reading.column[1]) +
           reading.density[2] * rates_.col(reading.column[2]);
  }

  /// Each pattern starts as the bars of a few takes.
  void seed() {
    rates_.setOnes(counts_.rows(), counts_.cols());
    clear();
    std::mt19937 random{1};
    Eigen::ArrayXf shares;
    int seen = 0;
    for (std::size_t bar = 0; bar < bars_.size(); ++bar) {
      if (bar == 0 || bars_[bar]->take != bars_[bar - 1]->take) {
        shares = Eigen::ArrayXf::NullaryExpr(
            weights_.size(), [&] { return 1e-3F * std::uniform_real_distribution<float>{}(random); });
        shares[seen++ % shares.size()] = 1;
      }
      credit(bar, shares);
    }
    maximise();
  }

  void clear() {
    counts_.setZero();
    weights_.setZero();
    logTempos_.setZero();
  }

  void credit(std::size_t bar, const Eigen::ArrayXf& shares) {
    const Eigen::ArrayXf weighted = shares * static_cast<float>(bars_[bar]->weight);
    const auto logTempo = static_cast<float>(std::log(bars_[bar]->tempo.bpm / Tempo{}.bpm));
    weights_ += weighted;
    logTempos_.col(0) += weighted * logTempo;
    logTempos_.col(1) += weighted * logTempo * logTempo;
    for (const Reading& reading : readings_[bar]) {
      const Eigen::ArrayXf scale = weighted / likelihood(reading);
      for (int index = 0; index < kPlacesPerHit; ++index) {
        counts_.col(reading.column[index]) +=
            scale * reading.density[index] * rates_.col(reading.column[index]);
      }
    }
  }

  void maximise() {
    const Eigen::Array<float, 1, Eigen::Dynamic> average = counts_.colwise().sum() / weights_.sum() + 1e-4F;
    rates_ = (counts_.rowwise() + kPriorBars * average).colwise() / (weights_ + kPriorBars);
  }

  std::vector<BarRates> patterns() const {
    std::vector<BarRates> fitted;
    for (Eigen::Index row = 0; row < rates_.rows(); ++row) {
      const double weight = weights_[row];
      if (weight < kPriorBars) {
        continue;
      }
      const double mean = logTempos_(row, 0) / weight;
      const double squares =
          logTempos_(row, 1) - weight * mean * mean + kPriorTempoBars * kPriorTempoSpread * kPriorTempoSpread;
      fitted.push_back({places_ / kPlacesPerBeat,
                        weight / weights_.sum(),
                        Tempo{Tempo{}.bpm * std::exp(mean)},
                        std::sqrt(squares / (weight + kPriorTempoBars)),
                        {rates_.row(row).begin(), rates_.row(row).end()}});
    }
    std::ranges::sort(fitted, std::greater{}, &BarRates::prior);
    return fitted;
  }

  std::vector<const PlayedBar*> bars_;
  int places_;
  std::vector<std::vector<Reading>> readings_; ///< By bar, then hit.
  Eigen::ArrayXXf rates_; ///< A row for each pattern, like the rest.
  Eigen::ArrayXXf counts_;
  Eigen::ArrayXf weights_;
  Eigen::ArrayXXf logTempos_; ///< Weighted sums of them, and of their squares.
};

} // namespace

std::vector<BarRates> fitPatterns(const std::vector<PlayedBar>& bars, int beats, int count,
                                  const DrummerModel& timing) {
  std::vector<const PlayedBar*> chosen;
  for (const PlayedBar& bar : bars) {
    if (bar.beats == beats) {
      chosen.push_back(&bar);
    }
  }
  return chosen.empty() ? std::vector<BarRates>{} : Mixture{chosen, count, timing}.fit();
}

} // namespace sideman::fit
