#include "library/context.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/limits.h"
#include "core/thread_limit.h"
#include "filters/format_after.h"
#include "filters/preset_library.h"
#include "library/host_picture.h"

namespace whet::library {

Context::Context(int threads, unsigned flags)
    : threads_(threads == 0 ? std::numeric_limits<int>::max() : threads),
      uses_earlier_frames_((flags & WHET_NO_EARLIER_FRAMES) == 0),
      chain_(builtin_presets().front().chain) {
  if (threads < 0 || flags > WHET_NO_EARLIER_FRAMES) throw ArgumentError("the threads or the flags are out of range");
}

void Context::set_chain(Chain chain) {
  chain_ = std::move(chain);
  runner_is_current_ = false;
}

void Context::set_strength(double strength) {
  const double most = strength_parameter().maximum;
  if (std::isnan(strength) || strength < 0 || strength > most) {
    throw ArgumentError("the strength is {}; use 0 to {}", strength, most);
  }
  if (std::exchange(strength_, strength) != strength) runner_is_current_ = false;
}

void Context::set_time_limit(double seconds) {
  if (!std::isfinite(seconds) || seconds < 0)
    throw ArgumentError("the time limit is {}; use 0 or more seconds", seconds);
  time_limit_ = seconds > 0 ? std::optional(seconds) : std::nullopt;
}

FrameFormat Context::result_of(const FrameFormat& input) const {
  const FrameFormat result = format_after(chain_, input);
  check_picture_size("the chain's result", result.width, result.height, false);
  return result;
}

void Context::describe_result(const whet_picture& in, whet_picture& out) const {
  describe(result_of(checked_format(in, "the input")), out);
  out.format = in.format;
  out.nanoseconds = in.nanoseconds;
}

void Context::process(const whet_picture& in, const whet_picture& out) {
  const FrameFormat format = checked_format(in, "the input"), result = result_of(format);
  check_planes(in, "the input");
  if (out.format != in.format) {
    throw ArgumentError("the output has the format {}, and must have the input's, {}", out.format, in.format);
  }
  if (out.width != result.width || out.height != result.height) {
    throw ArgumentError("the chain turns {}x{} into {}x{}, and the output is {}x{}", in.width, in.height, result.width,
                        result.height, out.width, out.height);
  }
  check_planes(out, "the output");

  const ThreadLimit limit(threads_);
  const BufferPool::Use use(&pool_);
  if (!runner_is_current_) runner_.set_chain(with_strength(chain_, strength_));
  runner_is_current_ = true;
  Frame frame = unpacked(in, format);
  keep_time(in.nanoseconds, frame);
  // A frame that fails may have gone only part of the way, so the next one starts afresh.
  if (!std::exchange(continues_, false)) runner_.restart();
  pack(runner_.run(frame, {.seconds_available = time_limit_}), out);
  continues_ = uses_earlier_frames_;
}

// Filters get a clock that only advances, whatever the host's does.
void Context::keep_time(std::int64_t nanoseconds, Frame& frame) {
  constexpr int kSecond = 1'000'000'000;
  constexpr std::uint64_t kLongestStep = std::uint64_t{60} * kSecond;
  const std::int64_t before = std::exchange(last_given_, nanoseconds);
  const std::uint64_t step = nanoseconds > before ? static_cast<std::uint64_t>(nanoseconds) - before : kSecond / 30;
  clock_ = continues_ ? clock_ + static_cast<std::int64_t>(std::min(step, kLongestStep)) : 0;
  frame.timestamp = clock_;
  frame.time_base = {1, kSecond};
}

}  // namespace whet::library
