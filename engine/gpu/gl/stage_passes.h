// The passes of each filter that has shaders. A stage reads a picture texture, and rounds into another of its shape.
#pragma once

#include "convolve/band/band.h"
#include "convolve/spatial/sharpener.h"
#include "core/plane.h"
#include "gpu/gl/pass_graph.h"

namespace whet::gpu {

// Samples are stored as they are, in the low bits of a normalised texel.
TextureShape picture_shape(const PlaneFormat& format);
// For a pass that includes picture.glsl.
void describe_samples(PassGraph& graph, int pass, const PlaneFormat& format);

// The passes whose uniforms follow a stage's settings.
struct StagePasses {
  int first = 0;
  int last = 0;
};

// Each replaces `picture` with the stage's result.
StagePasses add_stage(PassGraph& graph, const PlaneFormat& format, const SpatialSettings& settings, Texture& picture);
StagePasses add_stage(PassGraph& graph, const PlaneFormat& format, const Band& band, Texture& picture);

void set_stage(PassGraph& graph, StagePasses passes, const SpatialSettings& settings);
void set_stage(PassGraph& graph, StagePasses passes, const Band& band);

}  // namespace whet::gpu
