#version 130
// One plane of a relit frame. engine/light/relighting.h says what each number is.
#include "include/picture.glsl"

uniform sampler2D second;
uniform sampler2D third;
uniform sampler2D numbers;  // three rows to RGB, three rows to code values, then the balance and the gain
uniform sampler2D shade;
uniform int plane;
uniform int shift_x;
uniform int shift_y;
uniform float knee;
uniform float toe;
uniform float highlight;
uniform float dither;
uniform float input_codes;  // as texel_codes, which is the result's

vec4 number(int index) { return texelFetch(numbers, ivec2(index, 0), 0); }

float code_at(sampler2D image, ivec2 at) { return roundEven(texelFetch(image, at, 0).r * input_codes); }

// By hand, since a GPU's own interpolation has only eight bits of weight.
vec2 shade_at(ivec2 at) {
  vec2 cells = vec2(textureSize(shade, 0));
  vec2 place = clamp((vec2(at) + 0.5) / vec2(textureSize(picture, 0)) * cells - 0.5, vec2(0.0), cells - 1.0);
  ivec2 first = ivec2(place);
  ivec2 last = min(first + 1, ivec2(cells) - 1);
  vec2 share = place - vec2(first);
  vec2 above = mix(texelFetch(shade, first, 0).rg, texelFetch(shade, ivec2(last.x, first.y), 0).rg, share.x);
  vec2 below = mix(texelFetch(shade, ivec2(first.x, last.y), 0).rg, texelFetch(shade, last, 0).rg, share.x);
  return mix(above, below, share.y);
}

float rolled_off(float value, float gain) {
  float raised = value * gain;
  if (gain <= 1.0 || raised <= knee) return raised;
  float excess = raised - knee;
  float room = (1.0 - knee) * (gain - knee);
  return knee + excess * room / (excess * (gain - 1.0) + room);
}

float relit(ivec2 at) {
  ivec2 chroma_at = at >> ivec2(shift_x, shift_y);
  vec4 codes = vec4(code_at(picture, at), code_at(second, chroma_at), code_at(third, chroma_at), 1.0);
  vec3 rgb = vec3(dot(number(0), codes), dot(number(1), codes), dot(number(2), codes));
  vec2 depth_and_slope = shade_at(at);
  float luma = max(dot(vec3(0.299, 0.587, 0.114), rgb), 0.0);
  vec4 gains = number(6);
  float illumination = 1.0 - max(min(depth_and_slope.x - depth_and_slope.y * luma, highlight - gains.a * luma), 0.0);

  rgb = vec3(rolled_off(rgb.r, gains.r), rolled_off(rgb.g, gains.g), rolled_off(rgb.b, gains.b));
  float peak = max(max(rgb.r, rgb.g), max(rgb.b, 1e-3));
  float gain = 1.0 + (gains.a / illumination - 1.0) * min(luma / toe, 1.0);
  return dot(number(3 + plane), vec4(rgb * (rolled_off(peak, gain) / peak), 1.0));
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  ivec2 block = plane == 0 ? ivec2(1) : ivec2(1) << ivec2(shift_x, shift_y);
  float sum = 0.0;
  for (int y = 0; y < block.y; ++y) {
    for (int x = 0; x < block.x; ++x) sum += relit(min(at * block + ivec2(x, y), textureSize(picture, 0) - 1));
  }
  float pattern = (float((7 * at.x + 5 * at.y) % 16) + 0.5) / 16.0 - 0.5;
  gl_FragColor = rounded_texel(sum / float(block.x * block.y) + dither * pattern);
}
