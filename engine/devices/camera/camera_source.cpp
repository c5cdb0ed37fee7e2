#include "devices/camera/camera_source.h"

#include <algorithm>
#include <utility>

#include "core/limits.h"
#include "core/text.h"
#include "devices/camera/capture.h"
#include "devices/camera/pipewire_input.h"
#include "media/input/address.h"
#include "media/input/buffer_decoder.h"

namespace whet {
namespace {

using namespace std::chrono_literals;

// Names the first part of the request that no mode meets, and what there is instead.
[[noreturn]] void refuse(const std::string& device, const std::vector<CameraMode>& modes,
                         const CameraRequest& request) {
  const CameraRequest format_only{.pixel_format = request.pixel_format};
  const CameraRequest any_rate{request.width, request.height, 0, request.pixel_format};
  const bool has_format = choose_mode(modes, format_only).has_value();
  const bool has_size = choose_mode(modes, any_rate).has_value();
  std::vector<std::string> offered;
  for (const CameraMode& mode : modes) {
    if (has_format && !choose_mode({mode}, has_size ? any_rate : format_only)) continue;
    const std::string word = has_size     ? fmt::format("{:.4g}", mode.rate.value())
                             : has_format ? fmt::format("{}x{}", mode.width, mode.height)
                                          : mode.pixel_format;
    if (std::ranges::count(offered, word) == 0) offered.push_back(word);
  }
  const std::string asked = has_size     ? fmt::format("rate {:g} in this mode", request.rate)
                            : has_format ? fmt::format("size {}x{}", request.width, request.height)
                                         : "pixel format " + printable(request.pixel_format);
  throw UsageError(Remedy::kCameraMode, "{} has no {}; use {}", device, asked,
                   alternatives(std::vector<std::string_view>(offered.begin(), offered.end())));
}

CameraMode mode_for(const std::string& device, const CameraRequest& request) {
  const std::vector<CameraMode> modes = camera_modes_for(device, request);
  if (modes.empty()) {
    throw CameraError(CameraError::Cause::kOther,
                      device + ": it gives no pictures that Whet reads; choose another camera", Remedy::kOtherCamera);
  }
  const std::optional<CameraMode> mode = choose_mode(modes, request);
  if (!mode) refuse(device, modes, request);
  check_picture_size(device, mode->width, mode->height, false);
  return *mode;
}

std::unique_ptr<Feed> open_feed(const std::string& device, const SourceOptions& options) {
  const CameraMode mode = mode_for(device, options.camera);
  if (is_pipewire_input(device)) return open_pipewire_feed(device, mode, options);
  return std::make_unique<Capture>(device, mode);
}

class CameraSource final : public Source {
 public:
  CameraSource(const std::string& path, const SourceOptions& options)
      : options_(options),
        device_(path),
        feed_(open_feed(path, options)),
        decoder_(path, feed_->format(), options),
        info_{.name = feed_->name(), .kind = SourceKind::kCamera, .frame_rate = decoder_.frame_rate()} {}

  const SourceInfo& info() const override { return info_; }

  std::optional<Frame> read() override {
    if (std::optional<Frame> frame = std::exchange(landed_, std::nullopt)) return frame;
    const auto deadline = std::chrono::steady_clock::now() + options_.timeout;
    while (!options_.stop.stop_requested()) {
      if (std::optional<Frame> frame = decoder_.pull()) {
        frame->lost_before = std::exchange(lost_, 0);
        return frame;
      }
      take_newest_buffer();
      if (decoder_.decode_newest()) {
        count_lost_frames();
      } else if (std::chrono::steady_clock::now() > deadline) {
        throw CameraError(CameraError::Cause::kOther,
                          device_ + ": the camera sends no pictures; try another mode, or plug it in again");
      }
    }
    throw Cancelled();
  }

  void seek(double seconds, Landing /*landing*/) override {
    std::optional<Frame> frame = read();
    while (frame->seconds() < seconds - kTimeSlack) frame = read();
    landed_ = std::move(frame);
  }

 private:
  void take_newest_buffer() {
    // The bound keeps a reader that is slower than the camera from chasing it for ever.
    constexpr int kMostSkipped = 4;
    bool taken = feed_->take(50ms, decoder_);
    for (int skipped = 0; taken && skipped < kMostSkipped; ++skipped) taken = feed_->take(0ms, decoder_);
  }

  // In the driver, through damage, or by being passed over for a newer one.
  void count_lost_frames() {
    const std::int64_t before = std::exchange(last_decoded_, feed_->last_offered());
    if (before > 0) lost_ += static_cast<int>(last_decoded_ - before - 1);
  }

  SourceOptions options_;
  std::string device_;
  std::unique_ptr<Feed> feed_;
  BufferDecoder decoder_;
  SourceInfo info_;
  std::optional<Frame> landed_;
  std::int64_t last_decoded_ = 0;
  int lost_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_camera_source(const std::string& device, const SourceOptions& options) {
  try {
    return std::make_unique<CameraSource>(device, options);
  } catch (const CameraError& error) {
    if (error.cause() != CameraError::Cause::kNoBandwidth || !options.camera.pixel_format.empty()) throw;
    const std::vector<CameraMode> modes = camera_modes_for(device, options.camera);
    SourceOptions compressed = options;
    compressed.camera.pixel_format = "mjpeg";
    const std::optional<CameraMode> mode = choose_mode(modes, compressed.camera);
    if (!mode || mode == choose_mode(modes, options.camera)) throw;
    auto source = std::make_unique<CameraSource>(device, compressed);
    options.warn(device + ": its USB port has too little bandwidth for uncompressed pictures, so it sends MJPEG");
    return source;
  }
}

}  // namespace whet
