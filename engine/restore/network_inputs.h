// The tensors that a network may start from, a row at a time.
#pragma once

#include <array>
#include <cstdint>

#include "network/area.h"
#include "network/tensor.h"
#include "restore/conditioning.h"
#include "temporal/running_mean.h"

namespace whet::restore {

enum class Input : std::uint8_t { kMean, kFrameLessMean, kVariance, kMotion, kConditioning };

struct InputShape {
  const char* name = "";  // in a network's file, and in its shaders
  int level = 0;
  int channels = 0;
};

// In the order of the enumeration. A picture's six channels are luma's four phases, U and V.
inline constexpr std::array<InputShape, 5> kInputShapes{
    {{"mean", 1, 6},
     {"frame_less_mean", 1, 6},
     {"variance", 2, 2},
     {"motion", 3, 2},
     {"conditioning", Conditioning::kLevel, kConditioningChannels}}};

// `mean` is as MotionDeblur left it. Those at the first level reach one row and column beyond the picture.
void read_input(Input input, const temporal::RunningMean& frames, const temporal::Picture& mean,
                const Conditioning& conditioning, int y, network::Span columns, network::TensorRow out);

}  // namespace whet::restore
