#include "media/input/steady_rate.h"

#include <algorithm>
#include <cmath>

namespace whet {

// Rounding errors all lie within one tick of each other. This finds the first beat that keeps it so.
std::optional<std::int64_t> SteadyRate::fit(std::int64_t time, std::optional<std::int64_t> after) const {
  // A time may have been rounded twice. Where beats are close, allowing for that would confuse them.
  const double reach = period_ >= 2 ? 1.05 : 1 - 1e-6;
  const double elapsed = static_cast<double>(time) - static_cast<double>(*first_);
  double periods = std::floor((elapsed - lowest_ - reach) / period_) + 1;
  if (after) periods = std::max(periods, static_cast<double>(*after + 1));
  constexpr double kMostPeriods = 1e12;
  if (elapsed - periods * period_ <= highest_ - reach || std::abs(periods) > kMostPeriods) return std::nullopt;
  return static_cast<std::int64_t>(periods);
}

void SteadyRate::learn(std::int64_t time, std::int64_t periods) {
  const double error = static_cast<double>(time - *first_) - static_cast<double>(periods) * period_;
  lowest_ = std::min(lowest_, error);
  highest_ = std::max(highest_, error);
}

std::optional<SteadyRate> SteadyRate::confirmed_by(std::span<const std::int64_t> times, double period) {
  if (times.size() < 2) return std::nullopt;
  SteadyRate steady(period);
  steady.first_ = times.front();
  std::int64_t last = 0;
  std::size_t gaps = 0;
  for (const std::int64_t time : times.subspan(1)) {
    const std::optional<std::int64_t> periods = steady.fit(time, last);
    if (!periods) return std::nullopt;
    steady.learn(time, *periods);
    if (*periods > last + 1) ++gaps;
    last = *periods;
  }
  // A few frames may have been lost, but any times at all fit a rate that is high enough.
  if (10 * gaps > times.size()) return std::nullopt;
  steady.confirmed_ = true;
  return steady;
}

std::optional<std::int64_t> SteadyRate::periods_at(std::int64_t time) {
  if (refuted_) return std::nullopt;
  if (!first_) first_ = time;
  // Where beats are close, one before the first could have been rounded to its time too.
  const std::optional<std::int64_t> periods = fit(time, time == *first_ ? std::optional(-1) : std::nullopt);
  if (confirmed_) return periods;
  refuted_ = !periods;
  if (periods) learn(time, *periods);
  return periods;
}

}  // namespace whet
