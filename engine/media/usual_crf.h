// The rate factors at which the codecs are visually lossless.
#pragma once

#include "media/output_format.h"

namespace whet {

// For a codec that has one.
constexpr int usual_crf(Codec codec) {
  if (codec == Codec::kH264) return 17;
  if (codec == Codec::kWebp) return 5;
  return codec == Codec::kHevc ? 18 : 20;
}

}  // namespace whet
