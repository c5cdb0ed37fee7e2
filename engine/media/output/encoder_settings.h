// Turns an encoder's row into what FFmpeg opens it with, and feeds any of its encoders.
#pragma once

#include <functional>

#include "media/output/encoders.h"

namespace whet {

// `first` is the first picture, in the encoder's format.
ff::Dictionary encoder_options(const EncoderSpec& spec, const EncoderUse& use, const AVFrame& first);

// Not yet open, and set for pictures of that size, form and colour.
ff::CodecPtr new_encoder(const AVCodec* codec, const AVFrame& picture);

// Sends a frame, or the end as null, and passes each packet that comes out to `deliver`. Gives FFmpeg's status.
[[nodiscard]] int encode_frame(AVCodecContext& encoder, const AVFrame* frame,
                               const std::function<void(AVPacket&)>& deliver);

}  // namespace whet
