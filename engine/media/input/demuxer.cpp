#include "media/input/demuxer.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <fcntl.h>

#include <algorithm>
#include <thread>

#include "core/limits.h"
#include "core/memory.h"
#include "core/text.h"
#include "media/ffmpeg/colour_codes.h"
#include "media/file_reader.h"
#include "media/input/missing_parts.h"
#include "media/input/stream_facts.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

// Zero for the file's end, a stop, or a place that no file has.
int failure_to_read(const AVIOContext* io) {
  constexpr int kHighestErrorNumber = 255;
  const int number = io != nullptr ? AVUNERROR(io->error) : 0;
  return number > 0 && number <= kHighestErrorNumber && number != EINVAL && number != EAGAIN ? number : 0;
}

}  // namespace

Demuxer::Demuxer(Address address, const SourceOptions& options)
    : address_(std::move(address)), warn_(options.warn), watch_{.stop = options.stop, .patience = options.timeout} {
  ff::capture_log();
  if (address_.kind == Address::Kind::kUrl) end_.emplace(address_, info_, network_.emplace(address_, options, watch_));
  open();
  check_sizes();
  find_streams();
  check_sizes();
  choose_video();
  describe();
  find_crop();
}

// FFmpeg frees the transport, and then still asks the watch.
void Demuxer::close(AVFormatContext** format) {
  static_cast<ff::Watch*>((*format)->interrupt_callback.opaque)->transport = nullptr;
  avformat_close_input(format);
}

void Demuxer::open() {
  ff::Dictionary options;
  // A local file may name other files, but never the network.
  if (!network_) options.set("protocol_whitelist", "file,crypto");
  options.set("pattern_type", "none");
  // On a live stream, looking for further programmes would cost five seconds.
  if (address_.kind != Address::Kind::kUrl) options.set("scan_all_pmts", 1);
  std::string url = address_.kind == Address::Kind::kFile ? "file:" + address_.location : address_.location;
  if (address_.kind == Address::Kind::kPipe) {
    Descriptor pipe(url.empty() ? dup(STDIN_FILENO) : ::open(url.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (!pipe) fail_to_open(AVERROR(errno));
    pipe_.emplace(std::move(pipe), watch_.stop, header_);
    url.clear();
  }
  AVFormatContext* format = ff::allocated(avformat_alloc_context());
  format->interrupt_callback = watch_.callback();
  if (pipe_) format->pb = pipe_->io();
  start_waiting();
  if (network_) {
    network_->observer = [this](std::uint64_t offset, std::span<const std::uint8_t> bytes) {
      constexpr std::uint8_t kTransportSync = 0x47;
      header_.add(offset, bytes);
      if (!format_ && offset == 0 && bytes.front() == kTransportSync && !network_->has_stated_size()) {
        limit_the_search_for_a_picture();
      }
    };
  } else {
    // A playlist opens further files.
    format->opaque = this;
    format->io_close2 = [](AVFormatContext* owner, AVIOContext* io) {
      if (const int failure = failure_to_read(io)) static_cast<Demuxer*>(owner->opaque)->part_failure_ = failure;
      return avio_close(io);
    };
  }
  // On failure these may free the context and clear the pointer.
  const int status = network_ ? network_->open(&format, options)
                              : avformat_open_input(&format, url.c_str(), nullptr, options.address());
  header_.stop_adding();
  format_.reset(format);
  if (status < 0) fail_to_open(status);
  throw_if_unreadable();
  // Healthy files have oddities in their headers.
  if (!network_ || !network_->has_lost_a_part()) take_damage();
}

void Demuxer::find_streams() {
  std::vector<ff::Dictionary> options(format_->nb_streams);
  std::vector<AVDictionary*> entries;
  for (ff::Dictionary& one : options) {
    one.set("max_pixels", kMaxPixels);
    entries.push_back(*one.address());
  }
  // This watches some seconds of a live stream, and RTSP does not show that they are arriving.
  start_waiting(format_->pb == nullptr ? 5s : 0s);
  if (network_ && is_named(*format_, "mpegts") && !network_->has_stated_size()) limit_the_search_for_a_picture();
  ff::ProtocolLog log;
  const int status = avformat_find_stream_info(format_.get(), entries.data());
  for (std::size_t i = 0; i < options.size(); ++i) *options[i].address() = entries[i];
  watch_.picture_deadline = ff::Watch::Clock::time_point::max();
  const bool has_a_size =
      std::ranges::any_of(streams_of(*format_), [](const AVStream* stream) { return stream->codecpar->width > 0; });
  if (!has_a_size) check_size(log.heard().refused_width, log.heard().refused_height);
  if (status < 0 || watch_.stop.stop_requested() || (watch_.timed_out && !has_a_size)) fail_to_open(status);
  throw_if_unreadable();
}

// FFmpeg does not show what it has found so far, and watches a transport stream for up to seven seconds.
void Demuxer::limit_the_search_for_a_picture() {
  watch_.picture_deadline = std::min(watch_.picture_deadline, ff::Watch::Clock::now() + watch_.patience + 7s);
}

bool Demuxer::is_still() const {
  const std::string_view name = format_->iformat->name;
  return address_.kind != Address::Kind::kPipe && (name == "image2" || name.ends_with("_pipe")) &&
         av_match_ext(address_.location.c_str(), "mjpeg,mjpg") == 0;
}

void Demuxer::check_size(int width, int height) const {
  check_picture_size(address_.name, width, height, is_still());
  if (width > 0 && height > 0 && av_image_check_size(width, height, 0, nullptr) < 0) {
    throw Error("{}: {}x{} is more pixels than FFmpeg can decode; scale it down first", address_.name, width, height);
  }
}

void Demuxer::check_sizes() const {
  for (const AVStream* stream : streams_of(*format_)) {
    if (is_moving_picture(*stream)) check_size(stream->codecpar->width, stream->codecpar->height);
  }
}

void Demuxer::choose_video() {
  video_index_ = main_video_stream(*format_, address_.name).index;
  ff::forget_unknown_colour_codes(*video().codecpar);
  const AVDictionaryEntry* alpha = av_dict_get(video().metadata, "alpha_mode", nullptr, 0);
  if (alpha != nullptr && std::string_view(alpha->value) == "1") video().codecpar->format = AV_PIX_FMT_YUVA420P;
}

void Demuxer::describe() {
  info_ = {.name = address_.name,
           .frame_rate = nominal_rate(*format_, video()),
           .duration = stated_duration(*format_, video()),
           .has_sound = has_sound(*format_)};
  const bool rewinds = format_->pb != nullptr && !(network_ && is_playlist(*format_)) &&
                       (format_->pb->seekable & AVIO_SEEKABLE_NORMAL) != 0;
  // The other protocols only ever push, whatever length the sender states.
  const bool on_demand = address_.location.starts_with("http") || address_.location.starts_with("rtsp");
  if (is_still()) {
    info_.kind = SourceKind::kStill;
  } else if (address_.kind == Address::Kind::kUrl && !rewinds && !(info_.duration && on_demand)) {
    info_.kind = SourceKind::kStream;
  }
  info_.seekable = address_.kind != Address::Kind::kPipe && !info_.live();
  if (network_ && !info_.live()) network_->expect_same_bytes_again();
}

// Nothing unless it is a file, which may be on standard input.
Descriptor Demuxer::open_again() const {
  if (address_.kind == Address::Kind::kFile) return Descriptor(::open(address_.location.c_str(), O_RDONLY | O_CLOEXEC));
  return pipe_ ? pipe_->open_again() : Descriptor();
}

void Demuxer::find_crop() {
  const Descriptor file = open_again();
  const ReadAt copied = [this](std::uint64_t offset, std::size_t size) { return header_.read(offset, size); };
  crop_ = take_crop_tag(*format_, video(), file ? reader_of(file.get(), address_.name) : copied);
  header_.clear();
}

void Demuxer::start_waiting(std::chrono::seconds extra) {
  if (address_.kind != Address::Kind::kUrl) return;
  watch_.deadline = ff::Watch::Clock::now() + watch_.patience + extra;
  watch_.transport = format_ ? format_->pb : nullptr;
}

// Demuxers take a failed read for the file's end, or for damage.
void Demuxer::throw_if_unreadable() const {
  if (network_) return;
  const AVIOContext* io = pipe_ ? pipe_->io() : format_ ? format_->pb : nullptr;
  const int failure = part_failure_ != 0 ? part_failure_ : failure_to_read(io);
  if (failure != 0) throw ReadFailure(address_.name, failure);
}

void Demuxer::throw_if_interrupted() const {
  if (watch_.stop.stop_requested()) throw Cancelled();
  if (network_) network_->throw_if_refused();
  throw_if_unreadable();
  if (watch_.timed_out) {
    throw Error(Remedy::kTimeout, "{}: timed out after {:g} s without a picture; check the sender and the network",
                address_.name, std::chrono::duration<double>(watch_.patience).count());
  }
}

void Demuxer::fail_to_open(int status) const {
  throw_if_interrupted();
  throw_if_memory_is_short();
  if (address_.kind == Address::Kind::kUrl) {
    throw Error("{}: {}; check the address and the network", address_.name, ff::describe(status));
  }
  if (status != AVERROR_INVALIDDATA && status != AVERROR_EOF && status != AVERROR(EINVAL)) {
    throw Error(Remedy::kLog, "{}: cannot be read ({})", address_.name, ff::describe(status));
  }
  if (av_match_ext(address_.location.c_str(), "m3u8,m3u,sdp,mpd") != 0) {
    throw Error("{}: it lists no video on this computer, and a file never opens the network; give the URL itself",
                address_.name);
  }
  throw Error("{}: this is not a video, or it is unfinished or damaged; check that it plays elsewhere", address_.name);
}

ff::PacketPtr Demuxer::read() {
  if (peeked_.empty()) return read_next();
  ff::PacketPtr packet = std::move(peeked_.front());
  peeked_.pop_front();
  return packet;
}

Demuxer::Times Demuxer::peek_video_times(std::size_t count) {
  constexpr std::size_t kMostBytes = 32 << 20;
  Times found;
  for (std::size_t index = 0, bytes = 0; found.times.size() < count && bytes < kMostBytes; ++index) {
    if (index == peeked_.size()) peeked_.push_back(read_next());
    const AVPacket* packet = peeked_[index].get();
    found.are_all = packet == nullptr;
    if (found.are_all) break;
    bytes += packet->size + sizeof *packet;
    const std::int64_t time = packet->pts != AV_NOPTS_VALUE ? packet->pts : packet->dts;
    if (packet->stream_index == video_index_ && time != AV_NOPTS_VALUE) found.times.push_back(time);
  }
  return found;
}

void Demuxer::warn_of_overrun() {
  if (!address_.location.starts_with("udp:") || !ff::take_overrun(*format_->pb)) return;
  if (std::exchange(warned_of_overrun_, true)) return;
  warn_(fmt::format("{}: it arrives faster than it is processed, so parts of it are lost; choose quicker filters",
                    address_.name));
}

// Only the time spent waiting counts, and not what the caller takes between two reads.
int Demuxer::read_within_time(AVPacket& packet) {
  const auto began = ff::Watch::Clock::now();
  if (info_.live()) watch_.picture_deadline = began + watch_.patience - waited_for_picture_;
  const int status = av_read_frame(format_.get(), &packet);
  waited_for_picture_ += ff::Watch::Clock::now() - began;
  if (status >= 0 && packet.stream_index == video_index_) waited_for_picture_ = {};
  return status;
}

// At the end: what demuxers pass over without a word. The last read began at `position`.
bool Demuxer::lacks_a_part(std::int64_t position) const {
  const std::int64_t end = avio_tell(format_->pb);
  if (is_named(*format_, "yuv4mpegpipe")) return end > position;
  if (is_named(*format_, "mpegts")) {
    const double packet_bytes = parse_number(ff::option_of(format_->priv_data, "ts_packetsize")).value_or(0);
    return packet_bytes > 0 && end % static_cast<std::int64_t>(packet_bytes) != 0;
  }
  // Its frames are timed by counting them, so after a hole the last one comes sooner than the index says.
  if (const int entries = avformat_index_get_entries_count(&video()); is_named(*format_, "avi") && entries > 0) {
    if (last_video_time_ && *last_video_time_ < avformat_index_get_entry(&video(), entries - 1)->timestamp) return true;
  }
  const Descriptor file = open_again();
  return file && has_missing_parts(reader_of(file.get(), address_.name), length_of(file.get()));
}

bool Demuxer::take_damage() {
  // The parts of a playlist each count their packets by themselves.
  const bool lost_packets = watch_.lost_packets.exchange(false) && !is_playlist(*format_);
  return watch_.complained.exchange(false) || lost_packets;
}

void Demuxer::take_in(AVPacket& packet) {
  if (!clock_.mend(packet, *format_)) watch_.complained = true;
  // The last packet before a joint is flagged, though it is whole. A true loss still shows in the count.
  if (watch_.is_joined) packet.flags &= ~AV_PKT_FLAG_CORRUPT;
  if (packet.stream_index == video_index_) last_video_time_ = packet.dts;
  if (end_) end_->note_progress(packet, video());
}

// FFmpeg reads on after a GIF's end, and fails on whatever was appended.
bool Demuxer::has_overrun_a_gif() const {
  const Descriptor file = is_named(*format_, "gif") ? open_again() : Descriptor();
  return file && is_past_a_gif(reader_of(file.get(), address_.name), avio_tell(format_->pb));
}

ff::PacketPtr Demuxer::read_next() {
  // A demuxer may find its way again after damage, or may fail for ever.
  constexpr int kMostFailures = 256;
  ff::PacketPtr packet = ff::new_packet();
  start_waiting();
  for (int failures = 0; failures < kMostFailures;) {
    const std::int64_t position = avio_tell(format_->pb);
    ff::ProtocolLog log;
    const int status = read_within_time(*packet);
    throw_if_unreadable();
    if (status == AVERROR(ENOMEM)) throw_if_memory_is_short();
    if (network_) {
      network_->throw_if_refused();
      warn_of_overrun();
    }
    if (end_ && log.heard().goodbye) end_->note_goodbye();
    if (status >= 0 && !watch_.stop.stop_requested()) {
      take_in(*packet);
      return packet;
    }
    throw_if_interrupted();
    if (end_ && end_->is_reached(*format_, status)) return nullptr;
    if (status == AVERROR_EOF) {
      if (!std::exchange(has_seen_the_end_, true) && lacks_a_part(position)) watch_.complained = true;
      return nullptr;
    }
    if (failures == 0 && has_overrun_a_gif()) return nullptr;
    if (status == AVERROR(EAGAIN)) {
      std::this_thread::sleep_for(1ms);
    } else {
      watch_.complained = true;
      ++failures;
    }
  }
  if (info_.live()) throw Error(Remedy::kLog, "{}: what it sends can no longer be read", address_.name);
  return nullptr;
}

bool Demuxer::is_broadcast_file() const {
  return address_.kind == Address::Kind::kFile && (is_named(*format_, "mpegts") || is_named(*format_, "mpeg"));
}

bool Demuxer::seek_byte(std::int64_t byte) {
  peeked_.clear();
  clock_.forget_position();
  return av_seek_frame(format_.get(), -1, byte, AVSEEK_FLAG_BYTE) >= 0;
}

bool Demuxer::seek(std::int64_t timestamp) {
  if (const SpliceMap* splices = clock_.splices()) return seek_byte(splices->byte_before(timestamp));
  if (is_still() || (format_->iformat->flags & AVFMT_NOTIMESTAMPS) != 0 || clock_.has_shifted()) return false;
  clock_.forget_position();
  start_waiting();
  const int status = av_seek_frame(format_.get(), video_index_, timestamp, AVSEEK_FLAG_BACKWARD);
  throw_if_interrupted();
  if (status >= 0) peeked_.clear();
  last_video_time_.reset();
  return status >= 0;
}

}  // namespace whet
