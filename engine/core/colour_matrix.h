// How a frame's code values and R', G' and B' follow from each other.
#pragma once

#include <array>

#include "core/frame.h"

namespace whet {

// The code value of black or of no colour, and the code values in a signal of 1.
struct CodeRange {
  float zero = 0;
  float span = 1;
};

CodeRange code_range_of(const Frame& frame, int plane, int depth);

// A row for each result: the weight of each of three values, then an offset.
using ColourMatrix = std::array<std::array<float, 4>, 3>;

// From the planes' code values at that depth to R', G' and B', from 0 to 1. Grey's other planes weigh nothing.
ColourMatrix codes_to_rgb(const Frame& frame, int depth);
// Its inverse. Grey takes the green.
ColourMatrix rgb_to_codes(const Frame& frame, int depth);

}  // namespace whet
