// Turns the survey into what the network is told about the damage at each place. Each tile is given an embedding, and
// its neighbourhood's are pooled by attention, so that a caption or a blank wall does not speak for the scene.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "network/graph.h"
#include "restore/survey.h"

namespace whet::restore {

inline constexpr int kConditioningChannels = 16;
inline constexpr int kAttentionHeads = 2;

struct ConditioningLayers {
  // Throws Error if the graph's perceptrons do not fit together.
  explicit ConditioningLayers(const network::Graph& graph);

  network::Perceptron embed;      // a tile's features to its embedding, and then each head's attention to it
  network::Perceptron condition;  // the pooled embeddings to the conditioning
  network::Perceptron estimate;   // the same to blur and noise
  network::Perceptron assume;     // stated blur and noise, and the mean's variance, to the conditioning
};

struct Damage {
  float blur = 0;   // the standard deviation of a Gaussian that softens as much, in pixels
  float noise = 0;  // with the codec's errors, in 8-bit levels
};

// What is left out is estimated.
struct AssumedDamage {
  bool operator==(const AssumedDamage&) const = default;

  std::optional<float> blur;
  std::optional<float> noise;
};

class Conditioning {
 public:
  static constexpr int kLevel = 3;  // of the network, whose cells it is given for

  void run(const ConditioningLayers& layers, const temporal::RunningMean& frames, const Survey& survey,
           const AssumedDamage& assumed);

  // The median of the tiles.
  const Damage& estimate() const { return estimate_; }
  // The blur that was assumed beyond all that the network could believe of this picture. It was not told of that.
  float excess_blur() const { return excess_blur_; }

  // How far it has moved since the frame before, as a root mean square. Settings made by hand do not count.
  float change() const;

  // A row of cells lies between two rows of tiles.
  struct Between {
    int upper = 0;
    int lower = 0;
    float share = 0;  // of the lower
  };
  Between tile_rows(int cell_row) const;
  // One pair of channels along a row of tiles, for each cell.
  const std::int32_t* line(int tile_row, int pair) const {
    return lines_.row(tile_row * kConditioningChannels / 2 + pair);
  }

 private:
  void pool(const Survey& survey);
  void smooth_over_time(const ConditioningLayers* layers, const temporal::RunningMean& frames, const Survey& survey);
  void interpolate_across(const LatticeAxis& across, int cells_across);

  LatticeAxis down_;
  // Each has a column for each tile.
  std::array<PaddedGrid<float>, 2> hidden_;
  PaddedGrid<float> embeddings_, weighted_, half_pooled_, nearness_, pooled_, damage_, values_;
  PaddedGrid<float> smoothed_, earlier_;  // the values of the last frame, and of the one before if it counts
  bool has_earlier_ = false;
  const ConditioningLayers* smoothed_by_ = nullptr;
  std::int64_t serial_ = 0;
  PaddedGrid<std::int32_t> lines_;
  std::vector<float> sorted_;
  std::vector<Between> columns_;
  Damage estimate_;
  float excess_blur_ = 0;
};

}  // namespace whet::restore
