// The blur of engine/restore/definition.cpp, along one axis.
#include "include/fixed_point.glsl"

int blurred(isampler2D plane, ivec2 at, ivec2 axis) {
  const vec4 kWeights = vec4(20.0, 15.0, 6.0, 1.0) / 64.0;
  int sum = times(word_at(plane, at), kWeights[0]);
  for (int offset = 1; offset < 4; ++offset) {
    sum += times(word_at(plane, at - offset * axis) + word_at(plane, at + offset * axis), kWeights[offset]);
  }
  return sum;
}
