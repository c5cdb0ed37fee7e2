// Between a host's pictures and Whet's frames. Nothing outside a row's own samples is read or written.
#pragma once

#include "core/error.h"
#include "core/frame_format.h"
#include "whet/whet.h"

namespace whet::library {

// The caller has broken a rule of the header.
class ArgumentError : public Error {
 public:
  using Error::Error;
};

// Both throw ArgumentError, which calls the picture `name`.
FrameFormat checked_format(const whet_picture& picture, const char* name);
void check_planes(const whet_picture& picture, const char* name);

// Sets the size, the colour and the pixels' shape.
void describe(const FrameFormat& format, whet_picture& picture);

// Both need a picture that has been checked, and pack() a frame of its size and format.
Frame unpacked(const whet_picture& picture, const FrameFormat& format);
void pack(const Frame& frame, const whet_picture& picture);

}  // namespace whet::library
