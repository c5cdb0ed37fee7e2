// Turns one audio stream's packets into chunks for playing, whatever its rate and channels.
#pragma once

extern "C" {
#include <libswresample/swresample.h>
}

#include "media/audio_source.h"
#include "media/ffmpeg/decoder.h"

namespace whet {

// The default audio stream, or else the first that can be decoded. Null if there is none.
AVStream* main_audio_stream(const AVFormatContext& format);

class AudioDecoder {
 public:
  // `origin` is the first picture's time on the input's clock. Throws an Error that names `input`.
  AudioDecoder(std::string_view input, const AVCodecParameters& stream, AVRational time_base, double origin);

  // Whether a decoder that is to play from `seconds` needs this packet.
  bool is_needed_from(double seconds, const AVPacket& packet) const;
  // Only once receive() has given nothing. A null packet ends the stream.
  void send(const AVPacket* packet) { decoder_.send(packet); }
  std::optional<AudioChunk> receive();
  bool finished() const { return decoder_.finished(); }
  void restart();

 private:
  ff::Decoder decoder_;
  AVRational time_base_;
  double origin_;
  ff::Handle<SwrContext, swr_free> resampler_;
  double next_time_ = 0;
};

}  // namespace whet
