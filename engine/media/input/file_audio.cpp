#include "media/input/file_audio.h"

#include <algorithm>
#include <span>

#include "media/input/audio_decoder.h"
#include "media/input/demuxer.h"

namespace whet {
namespace {

class FileAudio final : public AudioSource {
 public:
  FileAudio(Address address, SourceOptions options, double origin)
      : address_(std::move(address)), options_(std::move(options)), origin_(origin) {
    // Whoever reads the pictures has said it all.
    options_.warn = [](const Message&) {};
  }

  std::optional<AudioChunk> read() override {
    if (!demuxer_) seek(0);
    while (!decoder_->finished()) {
      if (std::optional<AudioChunk> chunk = decoder_->receive()) {
        reached_ = chunk->end();
        return chunk;
      }
      const ff::PacketPtr packet = landed_on_ ? std::move(landed_on_) : demuxer_->read();
      if (!packet || (packet->stream_index == stream_ && decoder_->is_needed_from(wanted_, *packet))) {
        decoder_->send(packet.get());
      }
    }
    AudioChunk silence{.seconds = std::max(reached_, wanted_), .samples = std::vector<AudioSample>(kAudioRate / 10)};
    reached_ = silence.end();
    return silence;
  }

  void seek(double seconds) override {
    constexpr double kLongestLead = 1e6;
    wanted_ = reached_ = seconds;
    const bool is_fresh = !demuxer_;
    if (is_fresh) open();
    decoder_->restart();
    // Audio may lie earlier in the file than its picture, and a container without an index lands anywhere near.
    for (int lead = 1; lead < std::min(seconds, kLongestLead); lead *= 3) {
      follow_splices();
      const AVRational base = demuxer_->video().time_base;
      if (!demuxer_->seek(ff::to_ticks(origin_ + seconds - lead, base))) break;
      landed_on_ = demuxer_->read();
      if (!landed_on_ || landed_on_->pts == AV_NOPTS_VALUE) continue;
      const AVRational its_base = demuxer_->format().streams[landed_on_->stream_index]->time_base;
      if (ff::to_seconds(landed_on_->pts, its_base) <= origin_ + seconds) return;
    }
    if (!is_fresh || seconds > 1) open();
  }

 private:
  void open() {
    auto demuxer = std::make_unique<Demuxer>(address_, options_);
    const AVStream* audio = main_audio_stream(demuxer->format());
    if (audio == nullptr) throw Error("{}: its audio cannot be decoded", address_.name);
    decoder_.emplace(address_.name, *audio->codecpar, audio->time_base, origin_);
    stream_ = audio->index;
    // A broadcast's clock is mended from all its streams, and others find their way by the key frames.
    for (AVStream* stream : std::span(demuxer->format().streams, demuxer->format().nb_streams)) {
      if (stream == audio || demuxer->is_broadcast_file()) continue;
      stream->discard = stream == &demuxer->video() ? AVDISCARD_NONKEY : AVDISCARD_ALL;
    }
    landed_on_.reset();
    demuxer_ = std::move(demuxer);
  }

  void follow_splices() {
    if (!demuxer_->is_broadcast_file()) return;
    if (!clock_restarts_) clock_restarts_ = clock_seems_to_restart(address_, options_);
    if (!splices_ && (*clock_restarts_ || demuxer_->clock().has_shifted())) {
      splices_ = std::make_shared<SpliceMap>(address_, options_);
    }
    demuxer_->clock().follow(splices_);
  }

  Address address_;
  SourceOptions options_;
  double origin_;
  std::unique_ptr<Demuxer> demuxer_;
  std::optional<AudioDecoder> decoder_;
  std::optional<bool> clock_restarts_;
  std::shared_ptr<const SpliceMap> splices_;
  ff::PacketPtr landed_on_;
  int stream_ = 0;
  double wanted_ = 0;
  double reached_ = 0;
};

}  // namespace

std::shared_ptr<AudioSource> open_file_audio(const Address& address, const SourceOptions& options, double origin) {
  return std::make_shared<FileAudio>(address, options, origin);
}

}  // namespace whet
