#version 130
// An unsharp mask's push, which eases off towards the levels nearby; those limits; and the cored sample.
#include "include/definition.glsl"

uniform isampler2D columns;
uniform float gain;
uniform float overshoot;
uniform float coring;
out ivec4 result;

void main() {
  const int kGainBits = 4;
  const int kFlat = 5 * kLevel;
  ivec2 at = ivec2(gl_FragCoord.xy);
  ivec4 centre = words_at(columns, at);
  int base = blur_part(centre.r, 0);
  int low = centre.g;
  int high = centre.b;
  for (int offset = 1; offset <= kReach; ++offset) {
    ivec4 left = words_at(columns, at - ivec2(offset, 0)), right = words_at(columns, at + ivec2(offset, 0));
    base += blur_part(left.r + right.r, offset);
    low = min(low, min(left.g, right.g));
    high = max(high, max(left.b, right.b));
  }
  int detail = shrunk(centre.a - base, int(coring * float(kLevel)));
  int leeway = times(high - low, overshoot);
  int bottom = low - leeway, top = high + leeway;
  int within = clamp(base + detail, bottom, top);
  int room = saturated(detail < 0 ? within - bottom : top - within);
  int wish = min(times(abs(detail), gain / float(1 << kGainBits)), kMidGrey >> kGainBits) << kGainBits;
  int eased = min(min(wish, room), times(wish, 0.4) + times(room, 0.4));
  int size = min(eased, max(high - low - kFlat, 0) >> 1);
  result = ivec4(detail < 0 ? -size : size, bottom, top, base + detail);
}
