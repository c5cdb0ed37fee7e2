#include "media/ffmpeg/watch.h"

#include <algorithm>
#include <thread>

namespace whet::ff {
namespace {

using namespace std::chrono_literals;

int should_interrupt(void* watch) { return int{static_cast<Watch*>(watch)->interrupts()}; }

}  // namespace

bool Watch::interrupts() {
  if (transport != nullptr && transport->bytes_read != bytes_seen) {
    bytes_seen = transport->bytes_read;
    put_off();
  }
  if (Clock::now() > std::min(deadline, picture_deadline)) timed_out = true;
  return stop.stop_requested() || timed_out;
}

AVIOInterruptCB Watch::callback() { return {should_interrupt, this}; }

Watch* Watch::behind(const AVIOInterruptCB& callback) {
  return callback.callback == should_interrupt ? static_cast<Watch*>(callback.opaque) : nullptr;
}

bool Retries::wait() {
  const auto now = Watch::Clock::now();
  if (pause_ == 0ms) end_ = now + watch_.patience;
  const auto next_try = now + pause_;
  pause_ = std::clamp(2 * pause_, 100ms, 1000ms);
  if (next_try > end_) return false;
  while (!watch_.interrupts()) {
    if (Watch::Clock::now() >= next_try) return true;
    std::this_thread::sleep_for(20ms);
  }
  return false;
}

}  // namespace whet::ff
