// Recovers the exact times of steady video from a clock that is too coarse for them, such as Matroska's milliseconds.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace whet {

// Evenly spaced times, of which a container holds only the rounded values. All are in the container's ticks.
class SteadyRate {
 public:
  // Takes the period on trust, and gives it up for good at the first time that contradicts it.
  explicit SteadyRate(double period) : period_(period) {}
  // From the first times of a clip, in rising order. None if they are not steady at that period. Its answers then
  // depend on nothing else, so they are the same after a seek.
  static std::optional<SteadyRate> confirmed_by(std::span<const std::int64_t> times, double period);

  std::int64_t first_time() const { return *first_; }
  // The number of periods since the first time, or none for a time that is off the beat.
  std::optional<std::int64_t> periods_at(std::int64_t time);

 private:
  std::optional<std::int64_t> fit(std::int64_t time, std::optional<std::int64_t> after) const;
  void learn(std::int64_t time, std::int64_t periods);

  double period_;
  std::optional<std::int64_t> first_;
  // How far times have been rounded down and up, against the first.
  double lowest_ = 0;
  double highest_ = 0;
  bool confirmed_ = false;
  bool refuted_ = false;
};

}  // namespace whet
