// A HEIC's picture as the planes that it is stored in. libheif gives RGB, in which it has repeated the chroma.
#pragma once

#include "core/frame.h"
#include "media/stills/heif_items.h"
#include "media/stills/picture_move.h"

namespace whet {

// What the main picture's properties do to it: it is cropped, and then turned.
struct HeifFraming {
  Rect part;
  PictureTurn turn;
};

HeifFraming framing_of(const HeifItems& items, int width, int height);

struct HeifPlanes {
  Frame frame;  // with the colours that HEVC states
  bool is_damaged = false;
};

// That part of a main picture of that size, with its alpha. Nothing unless it is plain HEVC or a grid of such tiles,
// and decodes.
std::optional<HeifPlanes> decode_heif_planes(const HeifItems& items, int width, int height, const Rect& part);

}  // namespace whet
