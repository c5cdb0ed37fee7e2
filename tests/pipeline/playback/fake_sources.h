// Sources whose frames tell their own number, for tests of playback and of the window.
#pragma once

#include <atomic>
#include <cmath>
#include <thread>

#include "devices/camera/camera.h"
#include "pipeline/open_source.h"
#include "support/pictures.h"

namespace whet::test {

// A textured scene that moves left by a pixel a frame.
inline Frame numbered_frame(int number, int rate, int width = 96, int height = 64) {
  constexpr int kTravel = 100;
  static const Plane scene = scene_picture(320 + kTravel, 180).quantised(8);
  return {.planes = {scene.crop({number % kTravel, 0, width, height}).clone()},
          .timestamp = number,
          .duration = 1,
          .time_base = {.denominator = rate}};
}

class FakeClip : public Source {
 public:
  FakeClip(int frames, int rate, bool states_duration = true) : frames_(frames), rate_(rate) {
    info_ = {.name = "clip", .frame_rate = {.numerator = rate}, .seekable = true};
    if (states_duration) info_.duration = static_cast<double>(frames) / rate;
  }

  void make_a_stream() {
    info_.kind = SourceKind::kStream;
    info_.seekable = false;
  }

  const SourceInfo& info() const override { return info_; }
  std::optional<Frame> read() override {
    return next_ < frames_ ? std::optional(numbered_frame(next_++, rate_)) : std::nullopt;
  }
  void seek(double seconds, Landing landing) override {
    next_ = std::clamp(static_cast<int>(std::ceil((seconds - kTimeSlack) * rate_)), 0, frames_);
    if (landing == Landing::kBefore) next_ = std::max(next_ - 1, 0);
  }

 private:
  SourceInfo info_;
  int frames_;
  int rate_;
  int next_ = 0;
};

// A file that arrives like a stream, up to as many frames as have been `sent`.
class FakeStream : public Source {
 public:
  FakeStream(const std::string& path, std::shared_ptr<const std::atomic<int>> sent, std::stop_token stop)
      : file_(open_source(path)), info_(file_->info()), sent_(std::move(sent)), stop_(std::move(stop)) {
    info_.kind = SourceKind::kStream;
    info_.seekable = false;
  }

  const SourceInfo& info() const override { return info_; }
  std::optional<Frame> read() override {
    while (read_ == *sent_ && !stop_.stop_requested()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    ++read_;
    return file_->read();
  }
  void seek(double /*seconds*/, Landing /*landing*/) override {}
  std::shared_ptr<SideStreams> keep_side_streams() override { return file_->keep_side_streams(); }
  void drop_side_streams() override { file_->drop_side_streams(); }

 private:
  std::unique_ptr<Source> file_;
  SourceInfo info_;
  std::shared_ptr<const std::atomic<int>> sent_;
  std::stop_token stop_;
  int read_ = 0;
};

// Fifty frames a second for as long as `plugged` holds.
class FakeCamera : public Source {
 public:
  explicit FakeCamera(const std::atomic<bool>& plugged, int width = 96, int height = 64)
      : plugged_(plugged), width_(width), height_(height) {
    check();
  }

  // Its frames are stamped a fifth of a second apart, whatever its mode says.
  void slow_down() { stamped_rate_ = 5; }
  // It sees only this.
  void point_at(const Frame& view) { view_ = view; }

  const SourceInfo& info() const override { return info_; }
  std::optional<Frame> read() override {
    std::this_thread::sleep_for(std::chrono::milliseconds(1000 / kRate));
    check();
    Frame frame = numbered_frame(next_++, stamped_rate_, width_, height_);
    if (view_) {
      frame.channels = view_->channels;
      frame.planes = view_->planes;
    }
    return frame;
  }
  void seek(double /*seconds*/, Landing /*landing*/) override { ADD_FAILURE() << "a camera cannot seek"; }

 private:
  static constexpr int kRate = 50;

  void check() const {
    if (!plugged_) throw CameraError(CameraError::Cause::kUnplugged, "the camera was unplugged");
  }

  const std::atomic<bool>& plugged_;
  SourceInfo info_{.name = "camera", .kind = SourceKind::kCamera, .frame_rate = {.numerator = kRate}};
  int width_;
  int height_;
  int stamped_rate_ = kRate;
  std::optional<Frame> view_;
  int next_ = 0;
};

}  // namespace whet::test
