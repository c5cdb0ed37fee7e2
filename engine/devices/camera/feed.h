// The pictures of a camera that is running, through V4L2 or PipeWire.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "media/input/buffer_decoder.h"

namespace whet {

class Feed {
 public:
  Feed() = default;
  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;
  virtual ~Feed() = default;

  // As people know the camera.
  virtual std::string name() const = 0;
  virtual const BufferFormat& format() const = 0;
  // Offers the next whole picture to `decoder`. False if none comes within `patience`. Throws CameraError.
  virtual bool take(std::chrono::milliseconds patience, BufferDecoder& decoder) = 0;
  // That picture's place, from 1, among all that the camera has taken.
  virtual std::int64_t last_offered() const = 0;
};

}  // namespace whet
