// What happens to the whole picture between two frames: the light changes, or there is a cut.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "temporal/motion.h"
#include "temporal/picture.h"

namespace whet::temporal {

// What to add to an earlier picture to give it the present light, as in a fade or while a camera adjusts itself.
struct LightChange {
  float gain = 0;                   // times each sample, in every plane
  std::array<float, 3> offsets{};   // in a Picture's steps
  std::array<float, 3> per_luma{};  // times the luma, for chroma
};

class SceneChange {
 public:
  void reset() { remembered_error_ = newest_error_ = std::nullopt; }
  // Commits the last measurement to memory.
  void advance() { remembered_error_ = newest_error_; }
  // Compares a lattice of blocks with where they came from.
  void measure(const Picture& frame, const Picture& earlier, const PaddedGrid<BlockMatch>& matches);

  bool cut() const { return cut_; }
  const std::optional<LightChange>& light() const { return light_; }

 private:
  struct Block {
    int left = 0;
    int top = 0;
    Motion motion;
    std::array<float, 3> now{}, before{};  // each plane's mean
  };
  struct Point {
    float x = 0;
    float y = 0;
  };
  struct Line {
    float slope = 0;
    float offset = 0;
    float error = 0;  // a typical point's distance from it
  };

  bool gather(const Picture& frame, const Picture& earlier, const PaddedGrid<BlockMatch>& matches);
  bool is_another_scene(const Picture& earlier);
  Line fit_plane(int plane, float gain);
  float typical_error(const Line& line);
  float median_of_values();

  std::optional<float> remembered_error_, newest_error_;
  bool cut_ = false;
  std::optional<LightChange> light_;
  std::vector<Block> blocks_;
  std::vector<Point> points_;
  std::vector<float> values_;
};

}  // namespace whet::temporal
