// Gathers evidence of blur and noise from a lattice of tiles.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "restore/tile_tables.h"
#include "temporal/running_mean.h"

namespace whet::restore {

// These follow the features of the mean's luma.
enum Feature : std::uint8_t {
  // Logarithms.
  kChromaDetail = kLumaFeatures,
  kCoarseChromaDetail,
  kMeanVariance,
  kLumaDeparture,  // of the frame from the mean
  kChromaDeparture,
  kNoise,
  kMotionDeblur = kNoise + temporal::kMismatchKinds,  // how much that changed
  // As they are.
  kMotionAxis,
  kSpeed = kMotionAxis + 2,
  kOffCentre,
  kEnlargement,
  kTileFeatures = kEnlargement + 2,
};

// By how much a picture was enlarged before it came here.
struct Enlargement {
  bool enlarges() const { return across > 1 || down > 1; }

  float across = 1;
  float down = 1;
};

inline constexpr float kFeatureFloor = 0.05F;  // added before the logarithm

// Tiles spread evenly along one side. They start on multiples of 8, as a codec's blocks do.
struct LatticeAxis {
  int start(int tile) const {
    const int centred = static_cast<int>((2LL * tile + 1) * length / (2LL * count)) - kTile / 2;
    return std::max(centred, 0) / 8 * 8;
  }

  int length = 0;
  int count = 0;
};

class Survey {
 public:
  // `mean` is as MotionDeblur left it. `alpha` is empty if all is opaque.
  void run(const temporal::RunningMean& frames, const temporal::Picture& mean, int most_tiles,
           Enlargement enlargement = {}, const Plane& alpha = {});

  const LatticeAxis& across() const { return across_; }
  const LatticeAxis& down() const { return down_; }
  // A row for each feature, and a column for each tile in reading order.
  const PaddedGrid<float>& features() const { return features_; }
  // Whether a corner of the tile is transparent, and so holds filling and not the scene.
  bool hidden(int tile) const { return hidden_[tile]; }
  // The standard deviation of the frame's working chroma in its calmer tiles, in levels.
  float chroma_noise();

 private:
  void add_context(const temporal::RunningMean& frames, Enlargement enlargement, int tile);

  LatticeAxis across_, down_;
  PaddedGrid<float> features_;
  std::vector<bool> hidden_;
  std::vector<float> sorted_;
  std::vector<AlignedVector<float>> scratch_;
};

}  // namespace whet::restore
