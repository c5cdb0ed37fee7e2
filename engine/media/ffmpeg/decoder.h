// One stream's decoder. Damage is noted and skipped, never thrown. A want of memory is thrown.
#pragma once

#include <string_view>

#include "media/ffmpeg/log.h"

namespace whet::ff {

enum class Latency : std::uint8_t { kAny, kLow };

class Decoder {
 public:
  // Throws an Error that names `input` if FFmpeg cannot decode this stream.
  Decoder(std::string_view input, const AVCodecParameters& stream, AVRational time_base, Latency latency);

  // Only once receive() has returned nothing. A null packet ends the stream.
  void send(const AVPacket* packet);
  // Null when it needs another packet, or has finished.
  FramePtr receive();
  bool finished() const { return finished_; }
  // Starts afresh, after a seek.
  void restart();

  // Whether anything failed to decode since the last call.
  bool take_damage() { return std::exchange(damaged_, false); }
  // Likewise, whether it has told of damage in a picture that it gave all the same.
  bool take_complaint() { return log_->complained.exchange(false); }
  AVCodecContext& context() { return *codec_; }

 private:
  void note_failure(int status);
  void blame_memory_if_short() const;

  std::shared_ptr<DecoderLog> log_ = std::make_shared<DecoderLog>();
  std::shared_ptr<AVCodecContext> codec_;  // it keeps the log for as long as its threads run
  FramePtr next_ = new_frame();
  bool delivered_ = false;
  bool draining_ = false;
  bool finished_ = false;
  bool damaged_ = false;
};

// Opens a decoder's or an encoder's threads in keeping with thread_count().
void set_threads(AVCodecContext& codec, Latency latency);

}  // namespace whet::ff
