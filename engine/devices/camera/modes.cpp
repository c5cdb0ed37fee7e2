#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/limits.h"
#include "devices/camera/device.h"
#include "devices/camera/formats.h"
#include "devices/camera/pipewire_input.h"
#include "media/input/address.h"

namespace whet {
namespace {

using Size = std::array<std::uint32_t, 2>;

std::vector<Size> sizes_of(const Device& device, std::uint32_t fourcc, const Size& wanted) {
  std::vector<Size> sizes;
  for (v4l2_frmsizeenum size{.pixel_format = fourcc}; device.ask(VIDIOC_ENUM_FRAMESIZES, &size) == 0; ++size.index) {
    if (size.type == V4L2_FRMSIZE_TYPE_DISCRETE) {
      sizes.push_back({size.discrete.width, size.discrete.height});
      continue;
    }
    const v4l2_frmsize_stepwise& range = size.stepwise;
    const auto offer = [&](const Size& one) {
      const auto [width, height] = one;
      if (width >= std::max(range.min_width, 1U) && width <= range.max_width && height >= range.min_height &&
          height <= range.max_height && std::max(width, height) <= kMaxVideoSide &&
          std::ranges::count(sizes, one) == 0) {
        sizes.push_back(one);
      }
    };
    std::ranges::for_each(kUsualCameraSizes, offer);
    // An analogue grabber's is its television standard's.
    offer({range.max_width, range.max_height});
    offer(wanted);
    break;
  }
  v4l2_format current{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
  if (sizes.empty() && device.ask(VIDIOC_G_FMT, &current) == 0)
    sizes.push_back({current.fmt.pix.width, current.fmt.pix.height});
  return sizes;
}

Rational rate_of(const v4l2_fract& interval) {
  return {static_cast<int>(interval.denominator), static_cast<int>(std::max(interval.numerator, 1U))};
}

std::vector<Rational> rates_of(const Device& device, std::uint32_t fourcc, const Size& size) {
  std::vector<Rational> rates;
  for (v4l2_frmivalenum interval{.pixel_format = fourcc, .width = size[0], .height = size[1]};
       device.ask(VIDIOC_ENUM_FRAMEINTERVALS, &interval) == 0; ++interval.index) {
    if (interval.type == V4L2_FRMIVAL_TYPE_DISCRETE) {
      rates.push_back(rate_of(interval.discrete));
      continue;
    }
    for (const int rate : kUsualCameraRates) {
      if (rate >= rate_of(interval.stepwise.max).value() && rate <= rate_of(interval.stepwise.min).value())
        rates.push_back({rate});
    }
    break;
  }
  if (!rates.empty()) return rates;
  const v4l2_std_id standard = device.television_standard();
  return {standard == 0 ? Rational{30} : (standard & V4L2_STD_525_60) != 0 ? Rational{30'000, 1001} : Rational{25}};
}

bool meets(const CameraMode& mode, const CameraRequest& request) {
  // 30 also means 29.97.
  constexpr double kRateSlack = 0.01;
  return (request.width == 0 || (mode.width == request.width && mode.height == request.height)) &&
         (request.rate == 0 || std::abs(mode.rate.value() / request.rate - 1) < kRateSlack) &&
         (request.pixel_format.empty() || mode.pixel_format == request.pixel_format);
}

// Smooth motion first; then the most pixels up to 1080p; then the best format; then the rate nearest 30.
auto merit(const CameraMode& mode) {
  constexpr double kSmooth = 24;
  constexpr std::int64_t kEnoughPixels = 1920 * 1080;
  const std::int64_t pixels = std::int64_t{mode.width} * mode.height;
  const auto format =
      std::ranges::find(kCameraFormats, mode.pixel_format, &CameraFormat::name) - kCameraFormats.begin();
  return std::tuple(std::min(mode.rate.value(), kSmooth), pixels <= kEnoughPixels ? pixels : -pixels, -format,
                    -std::abs(mode.rate.value() - 30));
}

}  // namespace

std::vector<CameraMode> camera_modes(const std::string& device) { return camera_modes_for(device, {}); }

std::vector<CameraMode> camera_modes_for(const std::string& device, const CameraRequest& wanted) {
  if (is_pipewire_input(device)) return pipewire_modes(device, wanted);
  const Size wanted_size{static_cast<std::uint32_t>(wanted.width), static_cast<std::uint32_t>(wanted.height)};
  const Device camera(device);
  if (camera.needs_libcamera()) throw libcamera_error(camera);
  std::vector<CameraMode> modes;
  if (!camera.is_camera()) return modes;
  for (v4l2_fmtdesc offered{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE}; camera.ask(VIDIOC_ENUM_FMT, &offered) == 0;
       ++offered.index) {
    const auto* format = std::ranges::find(kCameraFormats, offered.pixelformat, &CameraFormat::fourcc);
    if (format == kCameraFormats.end()) continue;
    for (const Size& size : sizes_of(camera, format->fourcc, wanted_size)) {
      for (const Rational rate : rates_of(camera, format->fourcc, size)) {
        modes.push_back({std::string(format->name), static_cast<int>(size[0]), static_cast<int>(size[1]), rate});
      }
    }
  }
  return modes;
}

std::optional<CameraMode> choose_mode(const std::vector<CameraMode>& modes, const CameraRequest& request) {
  std::optional<CameraMode> best;
  for (const CameraMode& mode : modes) {
    if (meets(mode, request) && (!best || merit(mode) > merit(*best))) best = mode;
  }
  return best;
}

}  // namespace whet
