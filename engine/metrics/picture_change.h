// What a chain did to a picture that no reading of one picture shows. docs/contributors/metrics.md has the method.
#pragma once

#include <vector>

#include "core/plane.h"

namespace whet {

// The defaults are those of no change, and of a picture that has nothing to judge by.
struct PictureChange {
  double texture = 1;     // the factor on faint texture, beyond that on the whole picture's contrast
  double terraces = 0;    // the share of even slopes that became a plateau beside a step, as in a painting
  double contrast = 1;    // the factor on the whole picture's
  double brightness = 0;  // the rise of the mean, in 8-bit levels

  bool operator==(const PictureChange&) const = default;
};

// Keep one between frames, and it keeps its scratch. For a region, pass a Plane::crop of each.
class ChangeMeter {
 public:
  static constexpr int kTile = 16;
  static constexpr int kReach = 4;  // beyond a tile, to the right and below

  struct Tile {
    float before = 0;  // mean levels
    float after = 0;
    float energy = 0;  // the mean square of the original's texture
    float echo = 0;    // the mean product of that texture and the result's
    float range = 0;   // of the original's levels
    int slopes = 0;
    int terraces = 0;
  };

  // The planes have one size. `noise` is that of `before`, in 8-bit levels.
  PictureChange measure(const Plane& before, const Plane& after, double noise);

 private:
  double texture_gain(double noise);

  std::vector<Tile> tiles_;
  std::vector<float> values_;
};

}  // namespace whet
