#version 130
// One plane of a restored RGB frame. The working picture is BT.601.
#include "include/render.glsl"

uniform isampler2D before_y;
uniform isampler2D before_u;
uniform isampler2D before_v;
uniform isampler2D after_y;
uniform isampler2D after_u;
uniform isampler2D after_v;
uniform sampler2D red;
uniform sampler2D blue;
uniform int channel;

void main() {
  const vec3 kInLuma = vec3(0.299, 0.587, 0.114);
  const float kRedFromV = 2.0 * (1.0 - kInLuma.r);
  const float kBlueFromU = 2.0 * (1.0 - kInLuma.b);
  int luma = word_at(before_y, place());
  int u = chroma_change(before_u, after_u, times(working_sample(blue) - luma, 1.0 / kBlueFromU));
  int v = chroma_change(before_v, after_v, times(working_sample(red) - luma, 1.0 / kRedFromV));
  int redder = saturated(v + times(v, kRedFromV - 1.0));
  int bluer = saturated(u + times(u, kBlueFromU - 1.0));
  int greener = -times(redder, kInLuma.r / kInLuma.g) - times(bluer, kInLuma.b / kInLuma.g);
  int change = saturated(word_at(after_y, place()) - luma + ivec3(redder, greener, bluer)[channel]);
  gl_FragColor = changed_texel(change, dither());
}
