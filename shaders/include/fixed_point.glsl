// The samples and the arithmetic of restore, as in engine/temporal/picture.h and simd/fixed_point-inl.h.

const int kLevel = 64;
const int kMidGrey = 128 * kLevel;

// Edges are replicated.
ivec4 words_at(isampler2D plane, ivec2 at) {
  return texelFetch(plane, clamp(at, ivec2(0), textureSize(plane, 0) - 1), 0);
}
int word_at(isampler2D plane, ivec2 at) { return words_at(plane, at).r; }

int saturated(int value) { return clamp(value, -32768, 32767); }

// The factor is between -1 and 1, and counts with 15 bits.
int times(int value, float factor) { return (value * min(int(factor * 32768.0 + 0.5), 32767) + 16384) >> 15; }
