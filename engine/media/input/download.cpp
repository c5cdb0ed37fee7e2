#include "media/input/download.h"

#include <algorithm>

#include "core/text.h"

namespace whet {
namespace {

using Clock = ff::Watch::Clock;

constexpr std::size_t kBytesCompared = 64 << 10;
// Reading this much is about as quick as a new request.
constexpr std::int64_t kShortSkip = 256 << 10;

}  // namespace

Download::Download(Connector& connector, ff::Watch& watch, std::string url, const AVDictionary* settings)
    : connector_(connector), watch_(watch), url_(std::move(url)), settings_(settings) {
  start_ = position_ = static_cast<std::int64_t>(parse_number(settings_.find("offset")).value_or(0));
}

Download* Download::behind(const AVIOContext& io) {
  const bool is_ours = io.av_class != nullptr && std::string_view(io.av_class->class_name) == "Download";
  return is_ours ? static_cast<Download*>(io.opaque) : nullptr;
}

void Download::make_io() {
  static const AVClass kClass{.class_name = "Download",
                              .item_name = av_default_item_name,
                              .version = LIBAVUTIL_VERSION_INT,
                              .child_next = [](void* io, void* previous) -> void* {
                                const Download& self = *behind(*static_cast<AVIOContext*>(io));
                                return previous == nullptr ? self.connection_.get() : nullptr;
                              }};
  const auto on_read = [](void* self, std::uint8_t* bytes, int size) {
    return ff::as_status([&] { return static_cast<Download*>(self)->read({bytes, static_cast<std::size_t>(size)}); });
  };
  const auto on_seek = [](void* self, std::int64_t offset, int whence) {
    return static_cast<Download*>(self)->seek(offset, whence & ~AVSEEK_FORCE);
  };
  io_ = ff::new_io(this, +on_read, nullptr, +on_seek);
  io_->av_class = &kClass;
  io_->seekable = connection_->seekable;
}

int Download::connect() {
  const auto interrupts = [](void* opaque) {
    auto* self = static_cast<Download*>(opaque);
    return int{self->watch_.interrupts() || Clock::now() > self->stalled_at_};
  };
  received_ = takes_ranges_ ? position_ : start_;
  chunks_ = ff::Chunks::kNone;
  settings_.set("offset", received_);
  const int status = connector_.open(url_, settings_.get(), {+interrupts, this}, connection_);
  // This is FFmpeg's status when a server that promised ranges sends the whole.
  if (status == -1) takes_ranges_ = false;
  if (status < 0) return status;
  const std::int64_t size = std::max<std::int64_t>(avio_size(connection_.get()), -1);
  if (io_) return size == size_ ? 0 : AVERROR(ESTALE);
  size_ = size;
  repeats_ = size >= 0;
  takes_ranges_ = repeats_ && (connection_->seekable & AVIO_SEEKABLE_NORMAL) != 0;
  if (const std::string cookies = ff::option_of(connection_.get(), "cookies"); !cookies.empty()) {
    settings_.set("cookies", cookies);
  }
  make_io();
  return 0;
}

bool Download::agrees_with_beginning(std::span<const std::uint8_t> bytes) {
  const auto offset = static_cast<std::size_t>(received_ - start_);
  if (offset > beginning_.size()) return true;
  const std::string_view fresh(reinterpret_cast<const char*>(bytes.data()),
                               std::min(bytes.size(), kBytesCompared - offset));
  const std::string_view known = std::string_view(beginning_).substr(offset, fresh.size());
  if (!fresh.starts_with(known)) return false;
  beginning_ += fresh.substr(known.size());
  return true;
}

int Download::receive(std::span<std::uint8_t> bytes) {
  // A connection may die without a word. Half the time is left for another one.
  if (takes_ranges_ && connection_->bytes_read > 0) stalled_at_ = Clock::now() + watch_.patience / 2;
  ff::ProtocolLog log;
  const int count = avio_read_partial(connection_.get(), bytes.data(), static_cast<int>(bytes.size()));
  stalled_at_ = Clock::time_point::max();
  if (log.heard().chunks != ff::Chunks::kNone) chunks_ = log.heard().chunks;
  if (count > 0) {
    if (!agrees_with_beginning(bytes.first(count))) return AVERROR(ESTALE);
    received_ += count;
    // A live playlist is fetched over and over, even when its stream has stopped.
    if (!beginning_.starts_with("#EXTM3U")) watch_.put_off();
    return count;
  }
  // FFmpeg gives either status for a server that hangs up, whether or not it had finished.
  if (count != 0 && count != AVERROR_EOF && count != AVERROR(EIO)) return count;
  const bool is_cut_short = chunks_ == ff::Chunks::kBegun || (size_ >= 0 && count == AVERROR(EIO));
  return is_cut_short ? AVERROR(ECONNRESET) : AVERROR_EOF;
}

int Download::read_once(std::span<std::uint8_t> bytes) {
  if (position_ != received_ && size_ >= 0 && position_ >= size_) return AVERROR_EOF;
  if (position_ < received_ || (takes_ranges_ && position_ > received_ + kShortSkip)) connection_.reset();
  if (!connection_) {
    // A server that hangs up before it answers has not come to the body's end.
    if (const int status = connect(); status < 0) return status == AVERROR_EOF ? AVERROR(ECONNRESET) : status;
  }
  while (received_ < position_) {
    const int count = receive(bytes.first(std::min<std::size_t>(bytes.size(), position_ - received_)));
    if (count < 0) return count;
  }
  const int count = receive(bytes);
  if (count < 0) return count;
  if (observer) observer(position_, bytes.first(count));
  position_ += count;
  return count;
}

int Download::read(std::span<std::uint8_t> bytes) {
  if (failure_ != 0) return failure_;
  for (ff::Retries retries(watch_);;) {
    const int status = read_once(bytes);
    if (status > 0 || status == AVERROR_EOF) return status;
    connection_.reset();
    if (!repeats_ || !connector_.may_pass(status) || !retries.wait()) return failure_ = status;
  }
}

std::int64_t Download::seek(std::int64_t offset, int whence) {
  if (size_ < 0) return AVERROR(ENOSYS);
  if (whence == AVSEEK_SIZE) return size_;
  const std::int64_t origin = whence == SEEK_END ? size_ : whence == SEEK_CUR ? position_ : 0;
  if (offset < start_ - origin || offset > INT64_MAX - kShortSkip - origin) return AVERROR(EINVAL);
  return position_ = origin + offset;
}

}  // namespace whet
