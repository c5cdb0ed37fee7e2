// What the passes of `definition` share. They follow engine/restore/definition.cpp, and work a pixel beyond the picture.
#include "include/fixed_point.glsl"

const int kReach = 3;
const int kMargin = 1;

// Seven of them make a blur with the weights 1, 2, 3, 4, 3, 2, 1.
int blur_part(int pair_sum, int offset) { return times(pair_sum, float(kReach + 1 - offset) / 16.0); }
