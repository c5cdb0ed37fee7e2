#include "media/ffmpeg/log.h"

#include <cstdlib>
#include <mutex>

#include "media/ffmpeg/show_log.h"

namespace whet {
namespace {

std::atomic<bool>& log_is_shown() {
  static std::atomic<bool> shown = false;
  return shown;
}

int should_interrupt(void* opaque) {
  auto* watch = static_cast<ff::Watch*>(opaque);
  const auto now = ff::Watch::Clock::now();
  if (watch->transport != nullptr && watch->transport->bytes_read != watch->bytes_seen) {
    watch->bytes_seen = watch->transport->bytes_read;
    watch->deadline = now + watch->patience;
  }
  if (now > watch->deadline) watch->timed_out = true;
  return static_cast<int>(watch->stop.stop_requested() || watch->timed_out);
}

void on_log(void* object, int level, const char* format, va_list arguments) {
  if (level <= AV_LOG_ERROR && object != nullptr && *static_cast<const AVClass**>(object) == avformat_get_class()) {
    const AVIOInterruptCB& watcher = static_cast<AVFormatContext*>(object)->interrupt_callback;
    if (watcher.callback == should_interrupt) static_cast<ff::Watch*>(watcher.opaque)->complained = true;
  }
  if (log_is_shown()) av_log_default_callback(object, level, format, arguments);
}

}  // namespace

void ff::capture_log() {
  static std::once_flag once;
  std::call_once(once, av_log_set_callback, on_log);
}

AVIOInterruptCB ff::Watch::callback() { return {should_interrupt, this}; }

void show_ffmpeg_log(bool shown) {
  ff::capture_log();
  log_is_shown() = shown;
  // SVT-AV1 prints for itself, and listens only to this.
  if (!shown) setenv("SVT_LOG", "0", 0);  // NOLINT(concurrency-mt-unsafe): called before any thread starts
}

}  // namespace whet
