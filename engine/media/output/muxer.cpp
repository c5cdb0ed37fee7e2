#include "media/output/muxer.h"

#include <unistd.h>

#include <algorithm>
#include <climits>

#include "core/standard_output.h"
#include "media/ffmpeg/log.h"
#include "media/output/languages.h"

namespace whet {
namespace {

constexpr int kFragmentMilliseconds = 500;
constexpr std::size_t kMostBytesHeld = 2 << 20;

// Phones name their tags like "com.apple.quicktime.make", which MP4's usual list has no place for.
bool has_namespaced_tags(const AVDictionary* tags) {
  const AVDictionaryEntry* entry = nullptr;
  while ((entry = av_dict_get(tags, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    if (std::string_view(entry->key).find('.') != std::string_view::npos) return true;
  }
  return false;
}

// Of the packet's length, its wait to be shown, and its distance from the one before.
std::int64_t longest_step(const AVPacket& packet, std::int64_t last_dts) {
  if (packet.dts == AV_NOPTS_VALUE) return packet.duration;
  return std::max({packet.duration, std::max(packet.pts, packet.dts) - packet.dts,
                   last_dts != AV_NOPTS_VALUE ? packet.dts - last_dts : 0});
}

}  // namespace

Muxer::Muxer(const WriterOptions& options, const Container& container)
    : container_(container), name_(options.output), recording_(options.recording) {
  ff::capture_log();
  if (name_ == "-") {
    name_ = "standard output";
    if (isatty(STDOUT_FILENO) != 0) throw UsageError("'-' would print video on this terminal; pipe it, or name a file");
  } else {
    file_ = std::make_unique<PendingFile>(name_, options.existing);
  }
  const auto write = [](void* opaque, ff::WrittenBytes bytes, int size) {
    auto* self = static_cast<Muxer*>(opaque);
    const std::string_view part(reinterpret_cast<const char*>(bytes), size);
    const int failure = self->file_ ? write_fully(self->descriptor(), part) : write_standard_output(part);
    if (failure != 0) self->write_failure_ = failure;
    return failure != 0 ? AVERROR(failure) : size;
  };
  const auto seek = [](void* self, std::int64_t offset, int whence) {
    return ff::seek_descriptor(static_cast<Muxer*>(self)->descriptor(), offset, whence);
  };
  io_ = ff::new_io(this, nullptr, +write, file_ ? +seek : nullptr);
  // MP4 reads the file back by this name, to move its index to the front.
  const std::string url = file_ ? "file:" + file_->working_path().string() : "pipe:";
  AVFormatContext* format = nullptr;
  check(avformat_alloc_output_context2(&format, nullptr, container.muxer, url.c_str()));
  format_.reset(format);
  format->pb = io_.get();
  format->flags |= AVFMT_FLAG_CUSTOM_IO;
  format->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;  // Y4M above 8 bits
  if (recording_ || !file_) format->flush_packets = 1;
  // The streams arrive in step, so a longer wait would only hold video back for a sparse one.
  format->max_interleave_delta = std::int64_t{recording_ ? 1 : 4} * kFragmentMilliseconds * 1000;
}

int Muxer::descriptor() const { return file_ ? file_->descriptor() : STDOUT_FILENO; }

void Muxer::check(int status) const {
  if (write_failure_ == EPIPE) throw ClosedPipe();
  if (write_failure_ != 0) throw_write_error(name_, write_failure_);
  if (status < 0) ff::check(status, "write " + name_);
}

AVStream& Muxer::add_stream(AVRational time_base) {
  AVStream& stream = *ff::allocated(avformat_new_stream(format_.get(), nullptr));
  stream.time_base = time_base;
  last_dts_.push_back(AV_NOPTS_VALUE);
  return stream;
}

bool Muxer::wants_global_header() const { return (format_->oformat->flags & AVFMT_GLOBALHEADER) != 0; }

// Each muxer takes the options that it knows.
ff::Dictionary Muxer::muxer_options() const {
  ff::Dictionary options;
  std::string flags = "+faststart";
  if (recording_) {
    flags = "+frag_keyframe+empty_moov+default_base_moof";
    // A stream's sound may show its configuration only in its first packet.
    if (format_->nb_streams > 1) flags += "+delay_moov";
    options.set("frag_duration", kFragmentMilliseconds * 1000);
    options.set("cluster_time_limit", kFragmentMilliseconds);
    // A finished file gets those from ClipTags.
    if (has_namespaced_tags(format_->metadata)) flags += "+use_metadata_tags";
  }
  options.set("movflags", flags);
  return options;
}

void Muxer::start(std::size_t room) {
  const std::vector<std::uint8_t> nothing(room);
  avio_write(io_.get(), nothing.data(), static_cast<int>(room));
  const std::span streams(format_->streams, format_->nb_streams);
  for (AVStream* stream : streams) respell_language(stream->metadata, container_.extension);
  tally_.audio_tracks = static_cast<int>(std::ranges::count(
      streams, AVMEDIA_TYPE_AUDIO, [](const AVStream* stream) { return stream->codecpar->codec_type; }));
  ff::Dictionary options = muxer_options();
  check(avformat_write_header(format_.get(), options.address()));
  if (recording_ && file_) file_->commit();
}

void Muxer::write(AVStream& stream, AVPacket& packet, AVRational time_base) {
  if (!ff::kMatroskaAddsOpusDelay && container_.is_matroska() && stream.codecpar->codec_id == AV_CODEC_ID_OPUS) {
    packet.dts = packet.pts += av_rescale_q(stream.codecpar->initial_padding, {1, 48'000}, time_base);
  }
  av_packet_rescale_ts(&packet, time_base, stream.time_base);
  packet.stream_index = stream.index;
  packet.pos = -1;
  // A coarser clock, or a damaged input, can bring two packets to the same time.
  std::int64_t& last = last_dts_[stream.index];
  // These store each step in 31 bits. Past that FFmpeg fails obscurely, or gives the packet another time.
  if (container_.is_quicktime() && longest_step(packet, last) >= INT_MAX) {
    throw Error("{}: the input has a frame or a pause of {:.0f} s, too long for .{}; .mkv can hold it", name_,
                ff::to_seconds(longest_step(packet, last), stream.time_base), container_.extension);
  }
  const bool may_repeat = (format_->oformat->flags & AVFMT_TS_NONSTRICT) != 0;
  if (packet.dts != AV_NOPTS_VALUE) {
    if (last != AV_NOPTS_VALUE) packet.dts = std::max(packet.dts, last + (may_repeat ? 0 : 1));
    packet.pts = std::max(packet.pts, packet.dts);
    last = packet.dts;
  }
  const bool is_video = stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO;
  if (is_video) {
    tally_.video_bytes += packet.size;
    tally_.seconds = std::max(
        tally_.seconds, ff::to_seconds(std::max<std::int64_t>(packet.pts, 0) + packet.duration, stream.time_base));
  } else if (stream.codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
    tally_.audio_bytes += packet.size;
  }
  bytes_since_video_ = is_video ? 0 : bytes_since_video_ + packet.size + sizeof packet;
  check(av_interleaved_write_frame(format_.get(), &packet));
  // FFmpeg would hold any amount of sound while it waits for VP9, whatever max_interleave_delta says.
  if (bytes_since_video_ > kMostBytesHeld) {
    check(av_interleaved_write_frame(format_.get(), nullptr));
    bytes_since_video_ = 0;
  }
}

FinishedFile Muxer::finish() {
  check(av_write_trailer(format_.get()));
  if (!recording_) {
    tally_.file = std::move(file_);
  } else if (file_ && fsync(descriptor()) != 0) {
    throw_write_error(name_, errno);
  }
  return std::move(tally_);
}

}  // namespace whet
