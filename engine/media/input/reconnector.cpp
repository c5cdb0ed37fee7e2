#include "media/input/reconnector.h"

#include <algorithm>
#include <tuple>

#include "core/sleep.h"
#include "media/side_streams.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

// For a sender that has had its time already.
constexpr std::chrono::milliseconds kShortWait = 3s;
constexpr std::chrono::milliseconds kPauseBetweenTries = 250ms;
constexpr std::size_t kPacketsRemembered = 4096;

std::size_t fingerprint_of(const AVPacket& packet) {
  const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  return std::hash<std::string_view>()(bytes) ^ std::hash<std::int64_t>()(packet.pts);
}

}  // namespace

Reconnector::Reconnector(Address address, SourceOptions options, AVRational video_base)
    : address_(std::move(address)), options_(std::move(options)), video_base_(video_base) {}

ff::PacketPtr Reconnector::read_or_end(Demuxer& demuxer) {
  try {
    return demuxer.read();
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    if (error.remedy() == Remedy::kVerifyTls) throw;
    failure_ = std::current_exception();
    has_timed_out_ = error.remedy() == Remedy::kTimeout;
    return nullptr;
  }
}

ff::PacketPtr Reconnector::read(Demuxer& demuxer) {
  while (ff::PacketPtr packet = read_or_end(demuxer)) {
    const bool is_video = packet->stream_index == demuxer.video().index;
    if ((awaits_video_ || next_time_) && !is_video) continue;
    const AVStream& stream = *demuxer.format().streams[packet->stream_index];
    const AVRational base = stream.time_base;
    const std::size_t fingerprint = is_video ? fingerprint_of(*packet) : 0;
    if (std::exchange(awaits_video_, false)) join(fingerprint);
    if (next_time_) find_offset(*packet, base);
    for (std::int64_t* time : {&packet->pts, &packet->dts}) {
      if (*time != AV_NOPTS_VALUE) *time += ff::to_ticks(offset_, base);
    }
    // Without times, nothing tells where a repeat ends.
    if (overlaps_ && !latest_time_) {
      if (starts_over_) return nullptr;
      overlaps_ = false;
    }
    if (is_video) {
      av_packet_rescale_ts(packet.get(), base, video_base_);
      note_video(demuxer, *packet, fingerprint);
    }
    if (is_video || carries_on(stream, *packet)) return packet;
  }
  return nullptr;
}

// A recording's tracks are fixed at its start, and their times only rise.
bool Reconnector::carries_on(const AVStream& stream, const AVPacket& packet) {
  Track& track = tracks_[stream.index];
  if (!track.parameters) track = {ff::copy_of(*stream.codecpar), stream.time_base};
  if (has_reconnected_) {
    const auto form = [](const AVCodecParameters& codec, AVRational base) {
      return std::tuple(codec.codec_id, codec.sample_rate, codec.ch_layout.nb_channels, base.num, base.den);
    };
    if (form(*stream.codecpar, stream.time_base) != form(*track.parameters, track.time_base)) {
      if (!std::exchange(track.is_given_up, true)) {
        options_.warn(fmt::format("left out from here on, since {} came back with other tracks: {}", address_.name,
                                  StreamDescription(stream).name()));
      }
      return false;
    }
    if (packet.pts <= track.latest_time && (packet.pts != AV_NOPTS_VALUE || !has_news_)) return false;
  }
  track.latest_time = std::max(track.latest_time, packet.pts);
  return true;
}

// A server may begin with what it has sent before: its last seconds, or all of a file.
void Reconnector::join(std::size_t first_fingerprint) {
  const auto known = std::ranges::find(seen_, first_fingerprint, &Seen::fingerprint);
  overlaps_ = known != seen_.end();
  starts_over_ = overlaps_ && known == seen_.begin();
  repeats_until_ = latest_time_;
  if (overlaps_) {
    offset_ = known->offset;
  } else if (latest_time_) {
    next_time_ = *latest_time_ + latest_duration_;
  }
}

// RTSP's first picture usually has no time.
void Reconnector::find_offset(AVPacket& video, AVRational base) {
  if (video.pts == AV_NOPTS_VALUE) {
    video.dts = AV_NOPTS_VALUE;
    *next_time_ += latest_duration_;
    return;
  }
  offset_ = ff::to_seconds(*next_time_, video_base_) - ff::to_seconds(video.pts, base);
  next_time_.reset();
}

void Reconnector::note_video(Demuxer& demuxer, const AVPacket& packet, std::size_t fingerprint) {
  const bool is_latest = packet.pts != AV_NOPTS_VALUE && (!latest_time_ || packet.pts > *latest_time_);
  if (!has_news_ && overlaps_ && !is_latest) return;
  if (!std::exchange(has_news_, true) && !seen_.empty()) {
    demuxer.set_patience(options_.timeout);
    if (!overlaps_) {
      options_.warn(fmt::format("{}: the connection was lost and made again; about {:.1f} s of the stream are missing",
                                address_.name, std::chrono::duration<double>(Clock::now() - latest_arrival_).count()));
    }
  }
  latest_arrival_ = Clock::now();
  if (seen_.size() == kPacketsRemembered) seen_.erase(seen_.begin() + 1);
  seen_.push_back({fingerprint, offset_});
  if (!is_latest) return;
  latest_time_ = packet.pts;
  const std::int64_t usual = ff::to_ticks(1 / demuxer.info().frame_rate.value(), video_base_);
  latest_duration_ = std::max<std::int64_t>(packet.duration > 0 ? packet.duration : usual, 1);
}

bool Reconnector::is_repeat(std::int64_t time) {
  if (!repeats_until_) return false;
  if (time == AV_NOPTS_VALUE) return overlaps_;
  if (time <= *repeats_until_) return true;
  repeats_until_.reset();
  return false;
}

std::unique_ptr<Demuxer> Reconnector::connect() const {
  SourceOptions options = options_;
  const auto left = std::chrono::duration_cast<std::chrono::milliseconds>(deadline_ - Clock::now());
  options.timeout = std::max(left, std::min(options_.timeout, kShortWait));
  try {
    return std::make_unique<Demuxer>(address_, options);
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    if (error.remedy() == Remedy::kVerifyTls) throw;
    return nullptr;
  }
}

// Over TCP and SRT, hanging up is how a sender finishes.
bool Reconnector::give_up() {
  if (!cause_is_hang_up_ || seen_.empty()) std::rethrow_exception(cause_);
  if (!std::exchange(has_given_up_, true)) {
    options_.warn(fmt::format("{}: the sender hung up and did not come back, so the stream ends here", address_.name));
  }
  return false;
}

bool Reconnector::reconnect(std::unique_ptr<Demuxer>& demuxer) {
  if (!demuxer) return give_up();
  const bool was_in_vain = !has_news_ && !seen_.empty();
  if (!was_in_vain) {
    if (!failure_) return false;
    cause_ = failure_;
    cause_is_hang_up_ = demuxer->has_hung_up();
    deadline_ = Clock::now() + (has_timed_out_ ? std::min(options_.timeout, kShortWait) : options_.timeout);
  } else if (!failure_ || (starts_over_ && cause_is_hang_up_ && demuxer->has_hung_up())) {
    // It has said that it is over, or has twice sent the same from start to end, as a file of unstated length does.
    return false;
  }
  demuxer.reset();
  const bool has_connection = !address_.location.starts_with("udp:") && !address_.location.starts_with("rtp:");
  if (!has_connection || seen_.empty()) return give_up();
  for (bool is_first = !was_in_vain; !demuxer; is_first = false) {
    if (Clock::now() >= deadline_) return give_up();
    if (!is_first && !sleep_for(kPauseBetweenTries, options_.stop)) throw Cancelled();
    demuxer = connect();
  }
  has_reconnected_ = awaits_video_ = true;
  overlaps_ = starts_over_ = has_news_ = false;
  next_time_.reset();
  failure_ = nullptr;
  return true;
}

}  // namespace whet
