#version 130
// The restored luma, blurred down each column.
#include "include/definition.glsl"

uniform isampler2D restored;
out ivec4 result;

void main() { result = ivec4(blurred(restored, ivec2(gl_FragCoord.xy), ivec2(0, 1))); }
