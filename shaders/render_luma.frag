#version 130
// The luma of a restored frame.
#include "include/render.glsl"

uniform isampler2D before;
uniform isampler2D after;

void main() { gl_FragColor = changed_texel(word_at(after, place()) - word_at(before, place()), dither()); }
