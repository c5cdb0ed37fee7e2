// Turns the survey into what the network is told about the damage at each place. Each tile forms opinions, and its
// neighbourhood's are pooled by vote, so that a caption or a blank wall does not speak for the scene.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "restore/model.h"
#include "restore/survey.h"

namespace whet::restore {

struct Damage {
  float blur = 0;   // the standard deviation of a Gaussian that softens as much, in pixels
  float noise = 0;  // with the codec's errors, in 8-bit levels
};

// What is left out is estimated.
struct AssumedDamage {
  std::optional<float> blur;
  std::optional<float> noise;
};

class Steering {
 public:
  static constexpr int kLevel = 3;  // of the network, whose cells it is given for

  void run(const SteeringModel& model, const RunningMean& frames, const Survey& survey, const AssumedDamage& assumed);

  // The median of the tiles.
  const Damage& estimate() const { return estimate_; }

  // What was assumed beyond all that the network could believe of this picture. It was not told of that.
  const Damage& excess() const { return excess_; }

  // A row of cells lies between two rows of tiles.
  struct Between {
    int upper = 0;
    int lower = 0;
    float share = 0;  // of the lower
  };
  Between tile_rows(int cell_row) const;
  // One pair of channels along a row of tiles, for each cell.
  const std::int32_t* line(int tile_row, int pair) const { return lines_.row(tile_row * kSteeringChannels / 2 + pair); }

 private:
  void pool(const Survey& survey);
  void steady(const SteeringModel* model, const RunningMean& frames, const Survey& survey);
  void spread(const LatticeAxis& across, int cells_across);

  LatticeAxis down_;
  // Each has a column for each tile.
  Grid<float> hidden_, opinions_, votes_, half_pooled_, nearness_, pooled_, damage_, steering_;
  Grid<float> steadied_, earlier_;  // the steering of the last frame, and of the one before if it counts
  bool has_earlier_ = false;
  const SteeringModel* steadied_by_ = nullptr;
  std::int64_t serial_ = 0;
  Grid<std::int32_t> lines_;
  std::vector<float> sorted_;
  std::vector<Between> columns_;
  Damage estimate_, excess_;
};

}  // namespace whet::restore
