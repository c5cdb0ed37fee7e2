// How a frame differs from the moved mean of those before it, and how much of that is only noise.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "temporal/picture.h"

namespace whet::temporal {

// Mean squares in 8-bit levels. The kinds are of luma's samples, of its cells' means, and of chroma's cells' means.
inline constexpr int kMismatchKinds = 3;
using Mismatch = std::array<float, kMismatchKinds>;

// One value a cell.
struct CellStatistics {
  void resize(const Picture& picture);

  std::array<PaddedGrid<float>, kMismatchKinds> mismatch;
  PaddedGrid<float> contrast;  // the variance of the frame's luma
};

void measure_cells(const Picture& frame, const Picture& prediction, int cell_row, bool with_contrast,
                   CellStatistics& cells);

struct BlockStatistics {
  Mismatch mismatch{};  // as if the prediction had no noise of its own
  float contrast = 0;
  int brightness = 0;  // one of NoiseProfile's shades
};

// The noise of single frames, by brightness: the mismatch of the blocks that are predicted best.
class NoiseProfile {
 public:
  static constexpr int kShades = 6;
  static int shade_of(int sample);

  // In levels. A camera is then taken to be no noisier than this.
  void limit_to(std::optional<float> deviation) { limit_ = deviation; }
  void reset() { remembered_ = newest_ = std::nullopt; }
  // Commits the last update to memory.
  void advance() { remembered_ = newest_; }
  // Reads every `spacing`th row of the blocks.
  void update(std::span<const BlockStatistics> blocks, int across, int spacing);

  // The standard deviation of luma's noise before this frame, in levels.
  float remembered_deviation() const { return remembered_ ? std::sqrt(remembered_->front()) : 0; }
  const Mismatch& overall() const { return overall_; }
  const Mismatch& power(int shade) const { return powers_.at(shade); }
  // 1 / noise, with a floor under the noise.
  const Mismatch& precision(int shade) const { return precisions_.at(shade); }

 private:
  template <typename Value>
  std::optional<float> low_quantile(std::optional<int> shade, Value value);

  std::optional<float> limit_;
  Mismatch overall_{};
  std::array<Mismatch, kShades> powers_{}, precisions_{};
  std::optional<Mismatch> remembered_, newest_;
  std::vector<BlockStatistics> telling_;
  std::vector<float> values_;
};

}  // namespace whet::temporal
