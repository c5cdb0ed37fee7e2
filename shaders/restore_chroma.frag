#version 130
// One plane of the mean's chroma plus the network's change.
#include "include/fixed_point.glsl"

uniform isampler2D mean;
uniform isampler2DArray change;
uniform int channel;  // 0 for U, 1 for V
out ivec4 result;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  result = ivec4(clamp(word_at(mean, at) + texelFetch(change, ivec3(at, 1), 0)[channel], -kMidGrey, kMidGrey - 1));
}
