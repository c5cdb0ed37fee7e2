#include "media/input/audio_tap.h"

namespace whet {

AudioTap::AudioTap(std::string input, const AVStream& stream, double origin)
    : input_(std::move(input)),
      stream_(stream.index),
      parameters_(ff::copy_of(*stream.codecpar)),
      time_base_(stream.time_base),
      origin_(origin) {}

void AudioTap::offer(const AVPacket& packet) {
  constexpr std::size_t kMostPackets = 500;
  if (packet.stream_index != stream_) return;
  const std::scoped_lock lock(mutex_);
  waiting_.emplace_back(ff::allocated(av_packet_clone(&packet)));
  if (waiting_.size() > kMostPackets) waiting_.pop_front();
}

ff::PacketPtr AudioTap::take() {
  const std::scoped_lock lock(mutex_);
  if (waiting_.empty()) return nullptr;
  ff::PacketPtr packet = std::move(waiting_.front());
  waiting_.pop_front();
  return packet;
}

std::optional<AudioChunk> AudioTap::read() {
  if (!decoder_) decoder_.emplace(input_, *parameters_, time_base_, origin_);
  while (true) {
    if (std::optional<AudioChunk> chunk = decoder_->receive()) return chunk;
    const ff::PacketPtr packet = take();
    if (!packet) return std::nullopt;
    if (decoder_->is_needed_from(wanted_, *packet)) decoder_->send(packet.get());
  }
}

void AudioTap::seek(double seconds) { wanted_ = seconds; }

}  // namespace whet
