// One open encoder of pictures, in software or on a device.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "media/output/encoders.h"

namespace whet {

struct EncoderChoice {
  const EncoderSpec* spec = nullptr;
  std::string device;  // its node, for one that pictures are uploaded to
};

class VideoEncoder {
 public:
  // For pictures like `first`. These throw Error.
  VideoEncoder(const EncoderChoice& choice, const EncoderUse& use, const AVFrame& first, AVRational time_base,
               ff::Dictionary options);

  // Null is the end.
  void encode(const AVFrame* picture, const std::function<void(AVPacket&)>& deliver);

  const AVCodecContext& context() const { return *codec_; }
  std::span<const std::uint8_t> headers() const {
    return {codec_->extradata, static_cast<std::size_t>(codec_->extradata_size)};
  }

 private:
  void use_device(const std::string& node);
  ff::FramePtr uploaded(const AVFrame& picture) const;
  void check(int status) const;

  const EncoderSpec* spec_;
  ff::CodecPtr codec_;
};

}  // namespace whet
