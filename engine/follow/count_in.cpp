#include "follow/count_in.hpp"

#include <array>

namespace sideman::follow {
namespace {

constexpr double kShortestClick = 0.12; ///< Seconds apart.
constexpr double kLongestClick = 2.6;
constexpr double kUnevenShare = 0.12; ///< An interval may differ from the mean by this share,
constexpr double kUnevenSeconds = 0.025; ///< and this much more.
constexpr double kTempoSlipIntoGroove = 0.012; ///< Drummers start a little off the tempo that they counted.
constexpr double kTogether = 0.035; ///< Seconds between the strokes of a chord.
constexpr std::size_t kMostClicks = 16;

constexpr std::array<CountReading, 14> kReadings{{
    {2, 2, 1, 5},
    {3, 3, 1, 2},
    {4, 4, 1, 0},

    {5, 5, 1, 5},
    {6, 2, 3, -22}, // A slow beat predicts less sharply, so a count of six must outweigh the four within it.
    {6, 3, 1, 16},
    {7, 7, 1, 4},
    {8, 4, 1, 1},
    {8, 4, 2, 2},
    {10, 5, 1, 5},
    {12, 4, 3, 2},
    {14, 7, 1, 4},
    {16, 4, 2, 2},
}};

bool near(double interval, double expected) {
  return std::abs(interval - expected) < kUnevenShare * expected + kUnevenSeconds;
}

} // namespace

void CountIn::expect() {
  counting_ = true;
  ledIn_ = false;
  times_.clear();
}

bool CountIn::takesBack(const Hit& hit) {
  if (!counting_ || times_.empty() || hit.drum == pad_ || hit.time.value - times_.back() > kTogether) {
    return false;
  }
  times_.pop_back();
  return true;
}

bool CountIn::hear(const Hit& hit) {
  if (counting_ && !times_.empty()) {
    const double interval = hit.time.value - times_.back();
    const double mean = times_.size() < 2
                            ? interval
                            : (times_.back() - times_.front()) / static_cast<double>(times_.size() - 1);
    const bool leadsIn = times_.size() == 3 && !ledIn_ && near(interval, mean / 2);
    if (leadsIn) {
      times_.erase(times_.begin(), times_.end() - 1);
      ledIn_ = true;
    }
    counting_ = hit.drum == pad_ && interval > kShortestClick && interval < kLongestClick &&
                (leadsIn || near(interval, mean)) && times_.size() < kMostClicks;
  }
  if (counting_) {
    pad_ = hit.drum;
    times_.push_back(hit.time.value);
  }
  return counting_;
}

std::vector<CountReading> CountIn::readings() const {
  std::vector<CountReading> found;
  std::ranges::copy_if(kReadings, std::back_inserter(found),
                       [this](const CountReading& reading) { return reading.clicks == clicks(); });
  return found;
}

Pulse CountIn::pulse(const CountReading& reading, double jitterVariance) const {
  // A least-squares line through the clicks.
  const auto count = static_cast<double>(times_.size());
  const double middle = (count - 1) / 2;
  double mean = 0;
  double slope = 0;
  for (std::size_t click = 0; click < times_.size(); ++click) {
    mean += (times_[click] - times_.front()) / count;
    slope += (static_cast<double>(click) - middle) * (times_[click] - times_.front());
  }
  const double spread = count * (count * count - 1) / 12;
  const double interval = slope / spread;
  const double intervalVariance = jitterVariance / spread;
  const double ahead = count - middle;
  const double perBeat = reading.clicksPerBeat;
  const double slip = kTempoSlipIntoGroove * interval * perBeat;
  return {.anchor = 0,
          .time = times_.front() + mean + ahead * interval,
          .period = interval * perBeat,
          .timeVariance = jitterVariance / count + ahead * ahead * intervalVariance,
          .covariance = ahead * intervalVariance * perBeat,
          .periodVariance = intervalVariance * perBeat * perBeat + slip * slip};
}

} // namespace sideman::follow
