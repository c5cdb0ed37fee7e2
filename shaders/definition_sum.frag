#version 130
// Adds the smoothed pushes, and takes back a share of the overshoot.
#include "include/definition.glsl"

uniform isampler2D pushes;
uniform float restraint;
out ivec4 result;

int smoothed(int before, int centre, int after) { return times(centre, 0.5) + times(before, 0.25) + times(after, 0.25); }

int column(ivec2 at) {
  return smoothed(word_at(pushes, at - ivec2(0, 1)), word_at(pushes, at), word_at(pushes, at + ivec2(0, 1)));
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy) + kMargin;
  ivec4 own = words_at(pushes, at);
  int push = smoothed(column(at - ivec2(1, 0)), column(at), column(at + ivec2(1, 0)));
  int pushed = clamp(own.a + push, -kMidGrey, kMidGrey);
  result = ivec4(pushed - times(pushed - clamp(pushed, own.g, own.b), restraint));
}
