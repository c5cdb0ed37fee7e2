// Makes BT.709 frames of those that the window must tone-map or bring into its gamut, by the window's own curves.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/aligned.h"
#include "core/frame.h"

namespace whet {

// For each sample of a row, the one before its place in a row of another length, and the share of the one after.
struct LinearTaps {
  AlignedVector<std::int32_t> first;
  AlignedVector<float> share;
};

struct ToneRows {
  AlignedVector<float> source;
  std::array<AlignedVector<float>, 3> planes;
};

// It keeps its buffers between frames. One thread at a time uses it.
class ToneMapper {
 public:
  static bool changes(const Frame& frame);

  // With the frame's channels and subsampling, and dithered to `depth`.
  Frame map(const Frame& frame, int depth);

 private:
  LinearTaps chroma_at_luma_;
  LinearTaps luma_at_chroma_;
  std::vector<ToneRows> scratch_;
};

}  // namespace whet
