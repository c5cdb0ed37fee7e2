// Finds whether the shutter stays open long enough to smear what moves. A smear leaves a dip in a tile's cepstrum, as
// far from the origin as the smear is long.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/aligned.h"
#include "temporal/running_mean.h"

namespace whet::restore {

// In pixels a frame. A longer smear is past undoing.
inline constexpr float kFastestSmear = 12;

struct Shutter {
  float open = 0;        // the share of a frame's time
  float confidence = 0;  // from 0 to 1. It is 0 for a quick shutter, whose slight blur belongs to the look of video.
};

class ShutterEstimate {
 public:
  // The cepstrum is read at tenths of a frame's motion.
  static constexpr int kLags = 15;
  struct Evidence {
    std::array<float, kLags> cepstrum{};  // summed over the tiles
    float tiles = 0;
  };
  struct MovingTile {
    int left = 0;
    int top = 0;
    float across = 0;  // pixels a frame
    float down = 0;
  };

  // Goes by the last few frames of the shot.
  Shutter update(const temporal::RunningMean& frames);

 private:
  void choose_tiles(const PaddedGrid<temporal::BlockMatch>& matches);

  std::int64_t serial_ = 0;
  Evidence earlier_, newest_;
  std::vector<MovingTile> tiles_;
  AlignedVector<float> scratch_;
};

}  // namespace whet::restore
