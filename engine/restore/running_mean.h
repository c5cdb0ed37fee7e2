// A mean of the frames so far that follows their motion, and forgets wherever they disagree by more than their noise.
// Each cell is a Kalman filter.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "restore/mismatch.h"
#include "restore/motion.h"
#include "restore/picture.h"

namespace whet::restore {

class RunningMean {
 public:
  // The mean takes effect over its first `easing_frames`, so that the picture does not visibly jump as it starts.
  explicit RunningMean(int easing_frames = 1) : easing_frames_(easing_frames) {}

  // A frame of another size starts afresh.
  void add(const Frame& frame);
  // As if the newest frame had been this one.
  void replace_newest(const Frame& frame);
  void reset() { frames_ = 0; }
  // Differences beyond this much noise, in levels, count as changes in the scene.
  void limit_noise(std::optional<float> deviation) { noise_.limit_to(deviation); }

  // It rises by 1 from each frame to the next, and by more after a reset.
  std::int64_t serial() const { return serial_; }
  // The weight that a new frame has at least, while the mean takes effect.
  float least_weight() const {
    return std::max(1 - static_cast<float>(frames_ - 1) / static_cast<float>(easing_frames_), 0.0F);
  }
  const Picture& frame() const { return frame_; }
  const Picture& mean() const { return frames_ > 1 ? mean_ : frame_; }
  // For each cell, the share of one frame's noise power that the mean still holds.
  const Grid<float>& variance() const { return variance_; }
  // As the changes from frame to frame show it. Zero for a first frame.
  Mismatch noise() const { return frames_ > 1 ? noise_.overall() : Mismatch(); }

 private:
  struct Scratch {
    std::vector<Motion> motions;
    Grid<float> precision;
  };

  bool continues(const Frame& frame) const;
  void merge(const Frame& frame);
  void predict(int block_row, const Grid<Motion>& field, bool for_noise, Scratch& scratch);
  void merge_cells(int top, int bottom, Scratch& scratch);

  int easing_frames_;
  int frames_ = 0;
  std::int64_t serial_ = 0;
  Picture frame_, mean_, earlier_;
  Grid<float> variance_, earlier_variance_;
  MotionSearch search_;
  CellStatistics cells_;
  std::vector<BlockStatistics> blocks_;
  NoiseProfile noise_;
  std::vector<Scratch> scratch_;
};

}  // namespace whet::restore
