// Turns the buffers that a device fills, raw or compressed, into frames like any Source's.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "core/frame.h"
#include "media/source_options.h"

namespace whet {

struct BufferFormat {
  enum class Matrix : std::uint8_t { kBt601, kBt709, kBt2020 };
  enum class Fields : std::uint8_t { kProgressive, kTopFirst, kBottomFirst };

  std::string_view name;  // "mjpeg", "jpeg", "h264", or a pixel format as FFmpeg names it
  Rational rate;
  Fields fields = Fields::kProgressive;
  // A compressed picture states the rest for itself.
  int width = 0;
  int height = 0;
  std::uint32_t stride = 0;  // of the first plane; the others are padded in proportion
  Matrix matrix = Matrix::kBt601;
  bool full_range = false;
  Rational pixel_aspect;
};

class BufferDecoder {
 public:
  // Throws an Error that names `device` if FFmpeg cannot decode the format.
  BufferDecoder(std::string_view device, const BufferFormat& format, const SourceOptions& options);
  BufferDecoder(const BufferDecoder&) = delete;
  BufferDecoder& operator=(const BufferDecoder&) = delete;
  ~BufferDecoder();

  // Of the frames that it gives, which deinterlacing may change.
  Rational frame_rate() const;

  // Copies a buffer, which takes the place of one that is still waiting. Its time is on the steady clock.
  void offer(std::span<const std::uint8_t> buffer, std::int64_t microseconds);
  // False if no buffer is waiting, or it holds no whole picture.
  bool decode_newest();
  // Times count from the first frame's.
  std::optional<Frame> pull();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace whet
