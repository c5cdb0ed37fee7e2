// A mean of the frames so far that follows their motion, and forgets wherever they disagree by more than their noise.
// Each cell is a Kalman filter.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "temporal/mismatch.h"
#include "temporal/motion.h"
#include "temporal/picture.h"
#include "temporal/scene_change.h"

namespace whet::temporal {

class RunningMean {
 public:
  // The mean takes effect over this many frames, so that the picture does not visibly jump as it starts.
  void ease_over(int frames) { easing_frames_ = frames; }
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
    // The first of the past removes the most noise, so it is let in slowest.
    const float progress = static_cast<float>(frames_ - 1) / static_cast<float>(easing_frames_);
    return std::max(1 - progress * (0.6F + 0.4F * progress), 0.0F);
  }
  bool starts_shot() const { return !merged_; }
  bool light_changed() const { return merged_ && scene_.light(); }
  const Picture& frame() const { return frame_; }
  const Picture& mean() const { return merged_ ? mean_ : frame_; }
  // For each cell, the share of one frame's noise power that the mean still holds.
  const PaddedGrid<float>& variance() const { return variance_; }
  // For each block, how it last moved: a repeated one keeps its motion, as it keeps the blur of that. Zero at first.
  const PaddedGrid<BlockMatch>& matches() const { return matches_; }
  // As the changes from frame to frame show it. Zero for the first frame of a shot.
  Mismatch noise() const { return merged_ ? noise_.overall() : Mismatch(); }
  // The same, at the brightness of one block. The frame must not start a shot.
  const Mismatch& noise(int x, int y) const { return noise_.power(blocks_[y * matches_.width() + x].brightness); }

 private:
  bool continues(const Frame& frame) const;
  void merge(const Frame& frame);
  bool follow_motion();
  void predict(int block_row, bool for_noise);
  void merge_cells(int top, int bottom, PaddedGrid<float>& scratch);

  int easing_frames_ = 1;
  int frames_ = 0;
  bool merged_ = false;  // else the newest frame starts a shot
  std::int64_t serial_ = 0;
  Picture frame_, mean_, earlier_;
  PaddedGrid<float> variance_, earlier_variance_;
  PaddedGrid<BlockMatch> matches_, earlier_matches_;
  MotionSearch search_;
  SceneChange scene_;
  CellStatistics cells_;
  std::vector<BlockStatistics> blocks_;
  NoiseProfile noise_;
  std::vector<PaddedGrid<float>> scratch_;
};

}  // namespace whet::temporal
