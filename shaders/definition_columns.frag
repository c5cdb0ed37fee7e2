#version 130
// Down each column: the blur of the restored luma, and the darkest and brightest of the mean.
#include "include/definition.glsl"

uniform isampler2D restored;
uniform isampler2D mean;
out ivec4 result;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy) - kMargin;
  int own = word_at(restored, at);
  int blur = blur_part(own, 0);
  int low = word_at(mean, at);
  int high = low;
  for (int offset = 1; offset <= kReach; ++offset) {
    ivec2 above = at - ivec2(0, offset), below = at + ivec2(0, offset);
    blur += blur_part(word_at(restored, above) + word_at(restored, below), offset);
    low = min(low, min(word_at(mean, above), word_at(mean, below)));
    high = max(high, max(word_at(mean, above), word_at(mean, below)));
  }
  result = ivec4(blur, low, high, own);
}
