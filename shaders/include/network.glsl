// What the generated passes of restore's network share. A tensor's channels go in groups of four, and nodeN() reads
// one group of node N. The first five nodes are the inputs of engine/restore/network_inputs.h.
#include "include/fixed_point.glsl"

uniform isampler2D mean_y;
uniform isampler2D mean_u;
uniform isampler2D mean_v;
uniform isampler2D frame_y;
uniform isampler2D frame_u;
uniform isampler2D frame_v;
uniform isampler2D variance;
uniform isampler2D motion;
uniform isampler2D conditioning;  // eight rows for each row of cells, each with a pair of channels

vec4 phases(isampler2D luma, ivec2 at) {
  return vec4(word_at(luma, 2 * at), word_at(luma, 2 * at + ivec2(1, 0)), word_at(luma, 2 * at + ivec2(0, 1)),
              word_at(luma, 2 * at + 1));
}
vec4 chroma(isampler2D u, isampler2D v, ivec2 at) { return vec4(word_at(u, at), word_at(v, at), 0.0, 0.0); }

vec4 node0(ivec2 at, int group) { return group == 0 ? phases(mean_y, at) : chroma(mean_u, mean_v, at); }
vec4 node1(ivec2 at, int group) {
  return (group == 0 ? phases(frame_y, at) : chroma(frame_u, frame_v, at)) - node0(at, group);
}
vec4 node2(ivec2 at, int group) { return vec4(word_at(variance, at), 0.0, 0.0, 0.0); }
vec4 node3(ivec2 at, int group) { return vec4(words_at(motion, at).rg, 0.0, 0.0); }
vec4 node4(ivec2 at, int group) {
  ivec2 first = ivec2(at.x, 8 * at.y + 2 * group);
  return vec4(words_at(conditioning, first).rg, words_at(conditioning, first + ivec2(0, 1)).rg);
}

// Beyond its edges, a tensor is one or the other.
vec4 zero_padded(isampler2DArray tensor, ivec2 at, int group) {
  ivec2 inside = clamp(at, ivec2(0), textureSize(tensor, 0).xy - 1);
  return vec4(texelFetch(tensor, ivec3(inside, group), 0)) * float(inside == at);
}
vec4 mirrored(isampler2DArray tensor, ivec2 at, int group) {
  ivec2 last = textureSize(tensor, 0).xy - 1;
  return vec4(texelFetch(tensor, ivec3(last - abs(last - abs(at)), group), 0));
}

// Every value is rounded to 16 bits where the CPU rounds it.
vec4 narrowed(vec4 value, float least) { return clamp(floor(value), least, 32767.0); }
vec4 gated(vec4 value, vec4 factor) { return floor(value * factor / 32768.0 + 0.5); }
