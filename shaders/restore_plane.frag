#version 130
// One plane of the mean, plus the blend of the network's changes that engine/restore/network_outputs.h describes.
#include "include/fixed_point.glsl"

uniform isampler2D mean;
uniform isampler2D frame;
uniform isampler2DArray restored;
uniform isampler2DArray denoised;
uniform float restored_weight;
uniform float denoised_weight;
uniform float frame_weight;
uniform int plane;
out ivec4 result;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  ivec3 cell = plane == 0 ? ivec3(at >> 1, 0) : ivec3(at, 1);
  int channel = plane == 0 ? 2 * (at.y & 1) + (at.x & 1) : plane - 1;
  int own = word_at(mean, at);
  vec3 changes = vec3(texelFetch(restored, cell, 0)[channel], texelFetch(denoised, cell, 0)[channel],
                      word_at(frame, at) - own);
  float change = dot(changes, vec3(restored_weight, denoised_weight, frame_weight));
  result = ivec4(clamp(own + int(roundEven(change)), -kMidGrey, kMidGrey - 1));
}
