#include "media/ffmpeg/log.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>

#include "core/text.h"
#include "media/ffmpeg/show_log.h"
#include "media/ffmpeg/watch.h"
#include "media/input/url_secrets.h"

namespace whet {
namespace {

std::atomic<bool>& log_is_shown() {
  static std::atomic<bool> shown = false;
  return shown;
}

// UDP is received on a thread of FFmpeg's own.
std::atomic<const void*>& last_overrun() {
  static std::atomic<const void*> protocol = nullptr;
  return protocol;
}

thread_local ff::ProtocolLog::Heard* listener = nullptr;

class Secrets {
 public:
  void add(const std::vector<std::string>& secrets) {
    // Blanking every "1" would garble the log. A short value still goes with the URL that it is in.
    constexpr std::size_t kShortest = 4;
    const std::scoped_lock lock(mutex_);
    for (const std::string& secret : secrets) {
      if (secret.size() >= kShortest) longest_first_.emplace(-std::ssize(secret), secret);
    }
  }

  std::string removed_from(std::string text) {
    const std::scoped_lock lock(mutex_);
    for (const auto& [order, secret] : longest_first_) {
      for (std::size_t at = 0; (at = text.find(secret, at)) != std::string::npos;) text.erase(at, secret.size());
    }
    return with_urls_made_safe(text);
  }

 private:
  std::mutex mutex_;
  std::set<std::pair<std::ptrdiff_t, std::string>> longest_first_;
};

Secrets& known_secrets() {
  static Secrets secrets;
  return secrets;
}

std::string text_of(const char* format, va_list arguments) {
  // FFmpeg's URLs have at most 4096 characters.
  std::array<char, 16'384> text{};
  va_list copy;
  va_copy(copy, arguments);
  std::vsnprintf(text.data(), text.size(), format, copy);
  va_end(copy);
  return text.data();
}

void show(void* object, int level, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  av_log_default_callback(object, level, format, arguments);
  va_end(arguments);
}

void listen(void* object, const AVClass& kind, int level, const char* format, va_list arguments) {
  const std::string_view pattern = format;
  if (pattern.starts_with("Circular buffer overrun")) last_overrun() = object;
  if (listener == nullptr) return;
  if (pattern.starts_with("Picture size %ux%u")) {
    const std::string text = text_of(format, arguments);
    const auto sides = split(split(text, ' ').at(2), 'x');
    const auto side = [&](std::size_t index) {
      return std::min<double>(parse_number(sides.at(index)).value_or(0), INT_MAX);
    };
    listener->refused_width = static_cast<int>(side(0));
    listener->refused_height = static_cast<int>(side(1));
  }
  if (pattern.starts_with("Received BYE")) listener->goodbye = true;
  if (pattern.starts_with("Chunked encoding data size")) {
    listener->chunks = text_of(format, arguments).ends_with(" 0\n") ? ff::Chunks::kEnded : ff::Chunks::kBegun;
  }
  if (level > AV_LOG_ERROR || std::string_view(kind.class_name) != "URLContext") return;
  const std::string_view protocol = kind.item_name(object);
  const std::string text = text_of(format, arguments);
  // Each TLS library has its own words, and all give the same status as for any other failure.
  if (protocol == "tls" && text.find("ertificate") != std::string::npos) listener->untrusted_certificate = true;
  if ((protocol == "tls" || protocol == "https") && text.find("not on whitelist") != std::string::npos) {
    listener->barred_tls = true;
  }
}

void hear_demuxer(AVFormatContext& demuxer, int level, const char* format, va_list arguments) {
  ff::Watch* watch = ff::Watch::behind(demuxer.interrupt_callback);
  if (watch == nullptr) return;
  const std::string_view pattern = format;
  // It also says so of what follows a GIF's end. True damage there makes a read fail.
  if (pattern.starts_with("invalid block label")) return;
  if (pattern.starts_with("Continuity check failed")) {
    // Where transport streams are joined, the count of their packets starts again.
    (text_of(format, arguments).ends_with(" got 0\n") ? watch->is_joined : watch->lost_packets) = true;
  } else if (pattern.starts_with("Packet corrupt")) {
    // A parser drops the packet's flag. A transport stream also sets it where it is joined.
    const std::string_view name = demuxer.iformat->name;
    if (name != "mpegts" && name != "hls") watch->complained = true;
  } else if (level <= AV_LOG_ERROR || pattern.starts_with("freeing incomplete packet")) {
    watch->complained = true;
  }
}

// The others are about what lies beside the picture, or about the references that a stream lacks where it was cut.
bool tells_of_a_damaged_picture(std::string_view pattern) {
  constexpr auto kHarmless =
      std::to_array<std::string_view>({"APP", "SEI", "EXIF", "ICC", "VUI", "RPU", "mmco", "eference", "co located",
                                       "illegal short term", "sps_id", "not implemented", "Ignoring", "ignoring"});
  return std::ranges::none_of(kHarmless,
                              [&](std::string_view word) { return pattern.find(word) != std::string_view::npos; });
}

void hear_decoder(const AVCodecContext& decoder, int level, const char* format) {
  if (decoder.opaque == nullptr || level > AV_LOG_ERROR || !tells_of_a_damaged_picture(format)) return;
  static_cast<ff::DecoderLog*>(decoder.opaque)->complained = true;
}

void on_log(void* object, int level, const char* format, va_list arguments) {
  const AVClass* kind = object != nullptr ? *static_cast<const AVClass**>(object) : nullptr;
  ff::as_status([&] {
    if (kind == avformat_get_class()) hear_demuxer(*static_cast<AVFormatContext*>(object), level, format, arguments);
    if (kind == avcodec_get_class()) hear_decoder(*static_cast<AVCodecContext*>(object), level, format);
    if (kind != nullptr) listen(object, *kind, level, format, arguments);
    if (log_is_shown() && level <= av_log_get_level()) {
      show(object, level, "%s", known_secrets().removed_from(text_of(format, arguments)).c_str());
    }
    return 0;
  });
}

}  // namespace

void ff::capture_log() {
  static std::once_flag once;
  std::call_once(once, av_log_set_callback, on_log);
}

void ff::hide_in_log(const std::vector<std::string>& secrets) { known_secrets().add(secrets); }

bool ff::take_overrun(AVIOContext& connection) {
  const void* protocol = av_opt_child_next(&connection, nullptr);
  return protocol != nullptr && last_overrun().compare_exchange_strong(protocol, nullptr);
}

ff::ProtocolLog::ProtocolLog() : outer_(std::exchange(listener, &heard_)) {}
ff::ProtocolLog::~ProtocolLog() { listener = outer_; }

void show_ffmpeg_log(bool shown) {
  ff::capture_log();
  log_is_shown() = shown;
  // SVT-AV1 prints for itself, and listens only to this.
  if (!shown) setenv("SVT_LOG", "0", 0);  // NOLINT(concurrency-mt-unsafe): called before any thread starts
}

}  // namespace whet
