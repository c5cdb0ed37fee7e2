#version 130
// The mean's luma plus the network's change, which is calmed where the picture is perfectly smooth.
#include "include/fixed_point.glsl"

uniform isampler2D mean;
uniform isampler2DArray change;
out ivec4 result;

void main() {
  const int kReach = 4;
  ivec2 at = ivec2(gl_FragCoord.xy);
  int own = word_at(mean, at);
  int relief = 0;
  for (int side = -kReach; side <= kReach; side += 2 * kReach) {
    relief = max(relief, abs(word_at(mean, at + ivec2(side, 0)) - own));
    relief = max(relief, abs(word_at(mean, at + ivec2(0, side)) - own));
  }
  int wish = texelFetch(change, ivec3(at >> 1, 0), 0)[2 * (at.y & 1) + (at.x & 1)];
  result = ivec4(clamp(own + shrunk(wish, 4 * max(kLevel - relief, 0)), -kMidGrey, kMidGrey - 1));
}
