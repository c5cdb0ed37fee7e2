#include "media/input/remote_input.h"

#include <array>
#include <climits>

namespace whet {
namespace {

bool is_http(std::string_view url) { return url.starts_with("http:") || url.starts_with("https:"); }

bool rtsp_can_verify() {
  const AVInputFormat* rtsp = av_find_input_format("rtsp");
  const AVClass* options = rtsp != nullptr ? rtsp->priv_class : nullptr;
  return av_opt_find(static_cast<void*>(&options), "tls_verify", nullptr, 0, AV_OPT_SEARCH_FAKE_OBJ) != nullptr;
}

std::string tls_address_of(const std::string& rtsps) {
  constexpr int kUsualPort = 322;
  std::array<char, 1024> host{};
  int port = -1;
  av_url_split(nullptr, 0, nullptr, 0, host.data(), host.size(), &port, nullptr, 0, rtsps.c_str());
  const std::string name = host.data();
  return fmt::format("tls://{}:{}", name.find(':') != std::string::npos ? "[" + name + "]" : name,
                     port < 0 ? kUsualPort : port);
}

}  // namespace

RemoteInput::RemoteInput(const Address& address, const SourceOptions& options, ff::Watch& watch)
    : url_(address.location), watch_(watch), connector_(address, options) {
  ff::hide_in_log(secrets_of(url_));
}

// The RTSP demuxer makes its own connection, so the certificate is looked at on another one first.
int RemoteInput::check_rtsp_certificate(ff::Dictionary& options) {
  ConnectionPtr trial;
  const int status = connector_.open(tls_address_of(url_), nullptr, watch_.callback(), trial);
  if (rtsp_can_verify()) {
    options.set("tls_verify", int{connector_.verifies()});
    options.set("protocol_whitelist", kNetworkProtocols);
  }
  return status;
}

int RemoteInput::open(AVFormatContext** format, ff::Dictionary& options) {
  AVFormatContext& context = **format;
  context.opaque = this;
  context.io_open = [](AVFormatContext* owner, AVIOContext** io, const char* url, int /*flags*/,
                       AVDictionary** settings) {
    return ff::as_status([&] {
      return static_cast<RemoteInput*>(owner->opaque)
          ->open_part(*owner, io, url, settings != nullptr ? *settings : nullptr);
    });
  };
  context.io_close2 = [](AVFormatContext* owner, AVIOContext* io) {
    static_cast<RemoteInput*>(owner->opaque)->close_part(io);
    return 0;
  };
  // This list binds the connections that a demuxer makes by itself, which nothing would check.
  options.set("protocol_whitelist", connector_.insists_on_trust() ? kPlainProtocols : kNetworkProtocols);
  options.set("rtsp_flags", "prefer_tcp");
  // HLS would reach into FFmpeg's own connection to use it again.
  options.set("http_persistent", 0);
  // It would also take a playlist that has stopped growing for a finished one. The watch ends that wait.
  options.set("max_reload", INT_MAX);
  options.set("m3u8_hold_counters", INT_MAX);

  int status = url_.starts_with("rtsps:") ? check_rtsp_certificate(options) : 0;
  if (is_http(url_)) {
    main_.emplace(connector_, watch_, url_, nullptr);
    main_->observer = observer;
    status = main_->connect();
    if (status >= 0) context.pb = &main_->io();
  }
  if (status < 0) return status;
  ff::ProtocolLog log;
  status = avformat_open_input(format, url_.c_str(), nullptr, options.address());
  connector_.note_refusal(log.heard());
  return status;
}

void RemoteInput::expect_same_bytes_again() {
  if (main_) main_->expect_same_bytes_again();
}

int RemoteInput::open_plainly(AVIOContext** io, const std::string& url, const AVDictionary* settings) {
  ConnectionPtr connection;
  const int status = connector_.open(url, settings, watch_.callback(), connection);
  *io = connection.release();
  return status;
}

int RemoteInput::try_part(AVIOContext** io, const std::string& url, const AVDictionary* settings) {
  if (!is_http(url)) return open_plainly(io, url, settings);
  Download& part = parts_.emplace_back(connector_, watch_, url, settings);
  const int status = part.connect();
  if (status < 0) {
    parts_.pop_back();
    return status;
  }
  *io = &part.io();
  if (std::string cookies = ff::option_of(*io, "cookies"); !cookies.empty()) cookies_ = std::move(cookies);
  return status;
}

int RemoteInput::open_part(const AVFormatContext& format, AVIOContext** io, const std::string& url,
                           const AVDictionary* settings) {
  // FFmpeg closes a demuxer's main connection by itself. An address that has never answered is not tried again.
  if (io == &format.pb) return open_plainly(io, url, settings);
  ff::Dictionary options(settings);
  if (!cookies_.empty()) options.set("cookies", cookies_);
  // An encrypted part is read through FFmpeg's own connection.
  if (!is_http(url)) options.set("reconnect", 1);
  int status = try_part(io, url, options.get());
  for (ff::Retries retries(watch_); status < 0 && connector_.may_pass(status) && retries.wait();) {
    status = try_part(io, url, options.get());
  }
  note_part(status);
  return status;
}

void RemoteInput::note_part(int status) {
  last_part_failure_ = std::min(status, 0);
  if (status < 0) watch_.complained = has_lost_a_part_ = true;
}

void RemoteInput::close_part(AVIOContext* io) {
  const ConnectionPtr own(Download::behind(*io) == nullptr ? io : nullptr);
  if (io->error < 0 && io->error != AVERROR_EOF) note_part(io->error);
  if (!own) parts_.remove_if([ended = Download::behind(*io)](const Download& part) { return &part == ended; });
}

}  // namespace whet
