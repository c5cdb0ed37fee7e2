// Plain correlation with a kernel of any number of slices.
#pragma once

#include <vector>

#include "convolve/reshuffle/plan.h"
#include "support/pictures.h"

namespace whet::test {

// `recent` runs from the newest frame back.
inline Picture correlated(const std::vector<Plane>& recent, const Kernel& kernel, const ReshuffleTerms& terms = {}) {
  const std::vector<Picture> in(recent.begin(), recent.end());
  Picture out(in[0].width(), in[0].height());
  for (int y = 0; y < out.height(); ++y) {
    for (int x = 0; x < out.width(); ++x) {
      double response = 0;
      for (int frame = 0; frame < kernel.frames; ++frame) {
        for (int row = 0; row < kernel.height; ++row) {
          for (int column = 0; column < kernel.width; ++column) {
            response += kernel.at(column, row, frame) *
                        in[frame].replicating(x + column - kernel.width / 2, y + row - kernel.height / 2);
          }
        }
      }
      out(x, y) = terms.picture * in[0](x, y) + terms.response * response;
    }
  }
  return out;
}

}  // namespace whet::test
