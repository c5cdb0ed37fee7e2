// The audio of a pipe or a stream, for playing. Those can be read only once, so whoever reads the pictures offers it
// the packets that go by.
#pragma once

#include <deque>
#include <mutex>

#include "media/input/audio_decoder.h"

namespace whet {

class AudioTap final : public AudioSource {
 public:
  // `origin` is the first picture's time on the input's clock.
  AudioTap(std::string input, const AVStream& stream, double origin);

  int stream() const { return stream_; }
  // From any thread. Only the newest are kept, so nobody need listen.
  void offer(const AVPacket& packet);

  std::optional<AudioChunk> read() override;
  void seek(double seconds) override;

 private:
  ff::PacketPtr take();

  std::string input_;
  int stream_;
  ff::ParametersPtr parameters_;
  AVRational time_base_;
  double origin_;
  std::optional<AudioDecoder> decoder_;  // made by the listener, so that its failure does not end the pictures
  double wanted_ = 0;

  std::mutex mutex_;
  std::deque<ff::PacketPtr> waiting_;
};

}  // namespace whet
