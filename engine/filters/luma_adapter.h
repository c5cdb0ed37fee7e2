// Stands between a frame and consecutive luma filters, so that none of them knows of RGB, chroma or alpha.
#pragma once

#include "core/frame.h"
#include "filters/transparency.h"

namespace whet {

class LumaAdapter {
 public:
  // `filler` must outlive it.
  LumaAdapter(const Frame& frame, TransparencyFiller& filler);

  // The luma as a grey frame, with wholly transparent pixels filled in.
  Frame input() const;
  // The filters' result, with those pixels as they were.
  Plane luma_from(const Frame& filtered) const;
  // RGB gains the whole change at once, so that it is rounded and clamped once. Chroma and alpha are shared.
  Frame frame_from(const Frame& filtered) const;

 private:
  Frame frame_;
  TransparencyFiller& filler_;
  Frame grey_;
};

}  // namespace whet
