// Which of FFmpeg's encoders serves each codec, and how it is set for a speed and a quality.
#pragma once

#include "media/ffmpeg/handles.h"
#include "media/writer.h"

namespace whet {

struct EncoderSettings {
  const AVCodec* encoder = nullptr;
  ff::Dictionary options;
};

// `first` is the first picture, in the encoder's format. Throws Error if this FFmpeg lacks the encoder.
EncoderSettings encoder_settings(Codec codec, const WriterOptions& writer, const AVFrame& first);

// Not yet open, and set for pictures of that size, form and colour.
ff::CodecPtr new_encoder(const AVCodec* codec, const AVFrame& picture);

}  // namespace whet
