// Brings frames into the form that a codec takes, changing as little as it can.
#pragma once

#include "core/notify.h"
#include "media/ffmpeg/frames.h"
#include "media/output/encoders.h"

extern "C" {
#include <libswscale/swscale.h>
}

namespace whet {

class Converter {
 public:
  // For frames like `first`. It warns of all that the encoder cannot keep, and throws Error for too large a picture.
  Converter(const Frame& first, const EncoderSpec& encoder, const Container& container, const Notify& warn,
            const Encoding& encoding);
  Converter(const Frame& first, Codec codec, const Container& container, const Notify& warn,
            const Encoding& encoding = {})
      : Converter(first, general_encoder(codec), container, warn, encoding) {}

  ff::FramePtr convert(Frame frame);

 private:
  void choose_colour(const Frame& first, Codec codec);
  void choose_profile(const Frame& first, bool still, const Notify& warn);
  void choose_size(const Frame& first, const EncoderSpec& encoder, bool still, const Notify& warn);
  void make_pixels_square(const Notify& warn);
  void choose_fields(const Frame& first, const EncoderSpec& encoder, bool still, const Notify& warn);
  void open_scaler(const Frame& from, const AVFrame& source);
  ff::FramePtr scaled(const AVFrame& source) const;

  AVPixelFormat format_;
  Colour colour_;
  bool keeps_profile_ = false;
  bool full_range_ = false;
  int padded_width_ = 0;
  int padded_height_ = 0;
  int margin_x_ = 0;  // of the padding, what is cut off again
  int margin_y_ = 0;
  int width_ = 0;  // of the output; it differs when a still's pixels are made square
  int height_ = 0;
  int fields_ = 1;  // 2 while the output stays interlaced
  Rational pixel_aspect_;
  ff::Handle<SwsContext, sws_freeContext> scaler_;
  Plane neutral_chroma_;
};

}  // namespace whet
