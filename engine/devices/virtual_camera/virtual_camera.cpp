#include "devices/virtual_camera/virtual_camera.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/steady_time.h"
#include "draw/yuyv_packer.h"

namespace whet {
namespace {

// Readers take pixels to be square, and meeting programs refuse a photograph's size or a time-lapse's rate.
OutletMode mode_for(const Frame& first, Rational rate) {
  constexpr double kLongestSide = 4096;
  const double width = first.width() * first.pixel_aspect.value();
  const double scale = std::min(kLongestSide / std::max<double>(width, first.height()), 1.0);
  if (rate.value() < 5 || rate.value() > 120) rate = {.numerator = 30};
  return {.width = std::max(static_cast<int>(std::lround(scale * width)) / 2 * 2, 2),
          .height = std::max(static_cast<int>(std::lround(scale * first.height())), 1),
          .rate = rate};
}

}  // namespace

VirtualCamera::VirtualCamera(std::unique_ptr<Outlet> outlet, std::function<void(const std::string&)> failed)
    : outlet_(std::move(outlet)), name_(outlet_->name()), failed_(std::move(failed)) {
  thread_ = std::jthread([this](const std::stop_token& stop) {
    try {
      run(stop);
    } catch (const std::exception& error) {
      failed_(error.what());
    }
    outlet_.reset();
  });
}

void VirtualCamera::expect_rate(Rational rate) {
  const std::scoped_lock lock(mutex_);
  rate_ = rate;
}

void VirtualCamera::write(const Frame& frame) {
  const std::scoped_lock lock(mutex_);
  newest_ = frame;
  arrived_.notify_all();
}

void VirtualCamera::finish(const SinkEnding& /*ending*/) { thread_ = {}; }

std::optional<double> VirtualCamera::delay() const {
  const double delay = delay_;
  return delay > 0 ? std::optional(delay) : std::nullopt;
}

std::optional<Frame> VirtualCamera::await_frame(const std::stop_token& stop, std::optional<double> deadline) {
  std::unique_lock lock(mutex_);
  const auto has_one = [this] { return newest_.has_value(); };
  if (deadline) {
    arrived_.wait_until(lock, stop, steady_moment(*deadline), has_one);
  } else {
    arrived_.wait(lock, stop, has_one);
  }
  return std::exchange(newest_, std::nullopt);
}

void VirtualCamera::run(const std::stop_token& stop) {
  std::optional<Frame> frame;
  while (!frame || frame->empty()) {
    frame = await_frame(stop, std::nullopt);
    if (!frame) return;
  }
  const Rational rate = [this] {
    const std::scoped_lock lock(mutex_);
    return rate_;
  }();
  const OutletMode mode = outlet_->start(mode_for(*frame, rate));
  YuyvPacker packer(mode.width, mode.height);
  const double period = 1 / mode.rate.value();
  // A frame that is only a little late is not preceded by a repeat.
  constexpr double kPatience = 1.5;
  double repeat_at = 0;
  while (frame || !stop.stop_requested()) {
    if (frame) packer.draw(*frame);
    outlet_->send(packer.bytes());
    if (frame) note_delay(*frame);
    const double now = steady_seconds();
    repeat_at = frame ? now + kPatience * period : std::max(repeat_at + period, now + period / 2);
    frame.reset();
    frame = await_frame(stop, repeat_at);
  }
}

void VirtualCamera::note_delay(const Frame& frame) {
  constexpr double kWeight = 0.1;
  const double taken = steady_seconds() - frame.captured;
  const double usual = delay_;
  delay_ = frame.captured == 0 ? 0 : usual == 0 ? taken : usual + kWeight * (taken - usual);
}

}  // namespace whet
