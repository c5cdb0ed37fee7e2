#include "pipeline/batch/output_size.h"

#include <utility>

#include "filters/registry.h"

namespace whet {

Chain at_size(Chain chain, OutputSize size, const FrameFormat& input) {
  if (size == OutputSize::kSame) return chain;
  const FrameFormat result = format_after(chain, input);
  Stage scale(find_filter("scale"));
  if (size == OutputSize::kTwice) {
    scale.settings.set("factor", 2.0);
  } else {
    double height = size == OutputSize::k720p ? 720 : size == OutputSize::k1080p ? 1080 : 2160;
    double width = height * 16 / 9;
    const double shape = result.width * result.pixel_aspect.value() / result.height;
    if (shape < 1) std::swap(width, height);
    const bool wider = shape > width / height;
    scale.settings.set(wider ? "width" : "height", wider ? width : height);
  }
  if (format_after({scale}, result) != result) chain.push_back(std::move(scale));
  return chain;
}

}  // namespace whet
