// Resamples whole frames with Lanczos, alpha included, and keeps chroma where it is sited.
#pragma once

#include <string>
#include <vector>

#include "core/frame_format.h"
#include "filters/lanczos.h"

namespace whet {

class Scaler {
 public:
  // The two differ only in size, in the pixels' shape and in tags. Throws Error.
  void prepare(const FrameFormat& in, const FrameFormat& out);
  Frame run(const Frame& in);
  // From which size to which.
  std::string summary() const;

 private:
  struct Band {
    int plane = 0;
    Rect region;
    LanczosResampler resampler;
  };

  void add_bands(int plane, const PlaneFormat& from, const SourceArea& area, const PlaneFormat& to);

  FrameFormat in_;
  FrameFormat out_;
  std::vector<Band> bands_;
};

}  // namespace whet
