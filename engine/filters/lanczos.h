// Resamples one plane with a three-lobed Lanczos kernel. Nothing else in the project names zimg.
#pragma once

#include <cstddef>
#include <memory>

#include "core/aligned.h"
#include "core/plane.h"

struct zimg_filter_graph;

namespace whet {

// The part of the input that the output covers, in the input's samples. It may pass the edges a little.
struct SourceArea {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;
};

class LanczosResampler {
 public:
  // The depths are equal. Throws Error.
  LanczosResampler(const PlaneFormat& in, const SourceArea& area, const PlaneFormat& out);

  // `out` is a fresh plane, or whole rows of one.
  void run(const Plane& in, Plane& out);

 private:
  std::unique_ptr<zimg_filter_graph, void (*)(zimg_filter_graph*)> graph_;
  AlignedVector<std::byte> scratch_;
};

}  // namespace whet
