#version 130
// An unsharp mask whose gain follows the slope, as in engine/restore/definition.cpp.
#include "include/definition.glsl"

uniform isampler2D restored;
uniform isampler2D columns;
uniform float on_slopes;
uniform float everywhere;
out ivec4 result;

void main() {
  const float kFlat = 1.5 * float(kLevel);
  const float kDetailWeight = 4.0;
  ivec2 at = ivec2(gl_FragCoord.xy);
  float own = float(word_at(restored, at));
  float detail = own - float(blurred(columns, at, ivec2(1, 0)));
  vec2 steps = vec2(word_at(restored, at + ivec2(1, 0)) - word_at(restored, at - ivec2(1, 0)),
                    word_at(restored, at + ivec2(0, 1)) - word_at(restored, at - ivec2(0, 1)));
  float slope = 0.25 * dot(steps, steps);
  float relief = slope + kDetailWeight * detail * detail;
  float gain = (on_slopes * slope + everywhere * relief) / (relief + kFlat * kFlat);
  result = ivec4(clamp(int(roundEven(own + gain * detail)), -kMidGrey, kMidGrey - 1));
}
