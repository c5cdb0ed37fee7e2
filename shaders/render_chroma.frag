#version 130
// One plane of a restored frame's chroma.
#include "include/render.glsl"

uniform isampler2D before;
uniform isampler2D after;

void main() { gl_FragColor = changed_texel(chroma_change(before, after, working_sample(picture)), kLevel / 2); }
