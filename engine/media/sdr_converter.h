// Turns HDR and wide-gamut frames into BT.709, as the window shows them, and drops the metadata that told of them.
#pragma once

#include "core/frame.h"
#include "draw/display/tone_mapper.h"

namespace whet {

class SdrConverter {
 public:
  // A frame that it converts gets 8 bits, unless it is to keep its own. Any other stays as it is.
  explicit SdrConverter(bool keeps_depth) : keeps_depth_(keeps_depth) {}

  Frame convert(const Frame& frame);

 private:
  bool keeps_depth_;
  ToneMapper mapper_;
};

}  // namespace whet
