// Adds what restore changed in its working picture to one plane of the frame, as engine/restore/renderer.cpp does.
#include "include/fixed_point.glsl"
#include "include/picture.glsl"

uniform float share;
uniform int fine_noise;
uniform int shift_x;  // of the frame's chroma
uniform int shift_y;
uniform int gained_bits;  // that the result has beyond the frame's
uniform float result_codes;  // what its texel of 1.0 stands for

ivec2 place() { return ivec2(gl_FragCoord.xy); }

int working_sample(sampler2D plane) {
  float code = min(roundEven(texelFetch(plane, place(), 0).r * texel_codes), white);
  return int(code * float(kLevel) / level) - kMidGrey;
}

// Along one axis: the working samples that make one of the frame's, and the share of the second in quarters.
struct Taps {
  int near;
  int far;
  int quarters;
};

Taps taps_for(int at, int shift) {
  int near = (at << shift) >> 1;
  return Taps(near, shift == 0 && (at & 1) == 0 ? near - 1 : near + 1, shift == 0 ? 1 : shift == 1 ? 0 : 2);
}

int blended(int near, int far, int quarters) { return near + (((far - near) * quarters + 2 * (quarters & 1)) >> 2); }

// Working chroma, at the subsampling of the frame.
int resampled(isampler2D plane) {
  Taps x = taps_for(place().x, shift_x), y = taps_for(place().y, shift_y);
  int near = blended(word_at(plane, ivec2(x.near, y.near)), word_at(plane, ivec2(x.near, y.far)), y.quarters);
  int far = blended(word_at(plane, ivec2(x.far, y.near)), word_at(plane, ivec2(x.far, y.far)), y.quarters);
  return blended(near, far, x.quarters);
}

int chroma_change(isampler2D before, isampler2D after, int own) {
  int coarse = resampled(before);
  return resampled(after) - coarse - clamp(own - coarse, -fine_noise, fine_noise);
}

int dither() {
  vec2 tile = vec2(place() & 63);
  float even = fract(0.7548776662 * tile.x + 0.5698402910 * tile.y) - 0.5;
  return int((0.5 + 0.9 * even) * float(kLevel));
}

// `offset` is added before the fraction is dropped.
vec4 changed_texel(int change, int offset) {
  int code = (int(sample_near(0, 0)) << gained_bits) + ((times(change, share) * (int(level) << gained_bits) + offset) >> 6);
  return vec4(float(clamp(code, 0, ((int(white) + 1) << gained_bits) - 1)) / result_codes);
}
