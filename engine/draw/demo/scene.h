// The built-in scene: ten seconds of 720p, slightly soft and noisy, whose end meets its beginning.
#pragma once

#include <cstdint>
#include <vector>

#include "core/frame.h"

namespace whet {

class DemoScene {
 public:
  static constexpr int kRate = 30;
  static constexpr int kFrames = 10 * kRate;

  DemoScene();

  // `number` is below kFrames.
  Frame draw(int number) const;

 private:
  Frame wall_;
  Frame watch_;
  std::vector<std::int8_t> grain_;
};

}  // namespace whet
