#include "media/ffmpeg/log.h"

#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>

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

void on_log(void* object, int level, const char* format, va_list arguments) {
  const AVClass* kind = object != nullptr ? *static_cast<const AVClass**>(object) : nullptr;
  if (level <= AV_LOG_ERROR && kind == avformat_get_class()) {
    if (auto* watch = ff::Watch::behind(static_cast<AVFormatContext*>(object)->interrupt_callback))
      watch->complained = true;
  }
  ff::as_status([&] {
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
