// The output's video: converted, encoded, and timed like the input.
#pragma once

#include <map>

#include "media/output/converter.h"
#include "media/output/muxer.h"
#include "media/output/picture_metadata.h"
#include "media/output/video_encoder.h"
#include "media/side_streams.h"

namespace whet {

class VideoTrack {
 public:
  // `first` will appear `delay` seconds into the output. `ambient_light` is as in TagInventory.
  VideoTrack(Muxer& muxer, const WriterOptions& options, const Frame& first, double delay,
             std::string_view ambient_light);

  // Called before each packet is written, with its time in the output, which lags the frames that go in.
  std::function<void(double)> before_packet = [](double) {};

  Codec codec() const { return codec_; }
  double crf() const { return use_.crf; }

  void write(const Frame& frame);
  // For a recording: goes on with faster settings, if there are any.
  void hurry() { wants_speed_step_ = true; }
  void finish(const std::stop_token& stop);

 private:
  const AVCodecContext& context() const { return encoder_->context(); }
  VideoEncoder open_encoder(const AVFrame& first, AVRational time_base);
  void change_to_faster_encoder(const AVFrame& next);
  void describe_stream(const AVFrame& first);
  std::int64_t evenly_timed(const Frame& frame);
  void encode(const AVFrame* picture, const std::stop_token& stop = {});

  Muxer& muxer_;
  const WriterOptions& options_;
  EncoderUse use_;
  EncoderChoice choice_;
  Codec codec_;
  Converter converter_;
  PictureMetadata metadata_;
  std::optional<VideoEncoder> encoder_;
  AVStream* stream_ = nullptr;
  std::int64_t shift_;
  std::map<std::int64_t, std::int64_t> durations_;  // by time, of the frames inside the encoder
  std::int64_t count_ = 0;
  int speed_step_ = 0;
  bool can_hurry_ = false;
  bool wants_speed_step_ = false;
  bool warned_of_timing_ = false;
};

}  // namespace whet
