// Judges the light of one frame, with no memory of others.
#pragma once

#include "core/frame.h"
#include "light/correction.h"
#include "light/metering_network.h"
#include "light/thumbnail.h"

namespace whet::light {

struct Metering {
  Correction needed;
  Grid<Rgb> colours{};  // of the picture, continued over its borders
};

class Meter {
 public:
  Meter();

  Metering measure(const Frame& frame);

 private:
  Thumbnail thumbnail_;
  MeteringNetwork network_;
};

}  // namespace whet::light
