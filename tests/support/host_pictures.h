// Pictures as a host of the C library holds them, laid out by plain code.
#pragma once

#include <whet/whet.h>

#include <array>
#include <cstring>
#include <vector>

#include "core/frame.h"
#include "support/damage.h"

namespace whet::test {

inline constexpr std::array kHostFormats{WHET_FORMAT_GREY, WHET_FORMAT_I420, WHET_FORMAT_I422, WHET_FORMAT_NV12,
                                         WHET_FORMAT_P010, WHET_FORMAT_YUY2, WHET_FORMAT_RGBA};

// One scene, soft, with fresh noise in each frame.
inline Frame filmed_for(whet_format format, int width, int height, int index = 0) {
  const bool yuv = format != WHET_FORMAT_GREY && format != WHET_FORMAT_RGBA;
  Frame frame{.channels = yuv                          ? Channels::kYuv
                          : format == WHET_FORMAT_GREY ? Channels::kGrey
                                                       : Channels::kRgb,
              .chroma_shift_x = yuv ? 1 : 0,
              .chroma_shift_y = yuv && format != WHET_FORMAT_I422 && format != WHET_FORMAT_YUY2 ? 1 : 0,
              .timestamp = index,
              .time_base = {1, 30}};
  const PlaneFormat whole{.width = width, .height = height, .depth = format == WHET_FORMAT_P010 ? 10 : 8};
  for (int plane = 0; plane < frame.plane_count(); ++plane) {
    const PlaneFormat own = frame.plane_format(plane, whole);
    const Picture scene = gaussian_blurred(scene_picture(own.width, own.height, plane + 1), 1);
    frame.planes.at(plane) = noisy(scene, 3, 3 * index + plane + 1).quantised(own.depth);
  }
  if (format == WHET_FORMAT_RGBA) frame.alpha = noise_plane(whole);
  return frame;
}

class HostPicture {
 public:
  // Rows are `gap` bytes apart, and nothing follows the last, so that the address sanitizer sees a read past it.
  HostPicture(whet_format format, const Frame& frame, int gap = 0)
      : format_(format), width_(frame.width()), height_(frame.height()), gap_(gap) {
    const auto& [first, second, third] = frame.planes;
    if (format == WHET_FORMAT_RGBA) {
      add({{first}, {second}, {third}, {frame.alpha}}, width_);
    } else if (format == WHET_FORMAT_YUY2) {
      add({{first, 2}, {second}, {first, 2, 1}, {third}}, second.width());
    } else if (format == WHET_FORMAT_NV12 || format == WHET_FORMAT_P010) {
      add({{first}}, width_);
      add({{second}, {third}}, second.width());
    } else {
      for (int plane = 0; plane < frame.plane_count(); ++plane)
        add({{frame.planes.at(plane)}}, frame.planes.at(plane).width());
    }
  }

  whet_picture view() {
    whet_picture picture{.format = format_, .width = width_, .height = height_};
    for (std::size_t plane = 0; plane < planes_.size(); ++plane) {
      picture.planes[plane] = planes_[plane].data();
      picture.strides[plane] = strides_[plane];
    }
    return picture;
  }

  // The planes, one after another.
  std::vector<std::uint8_t> bytes() const {
    std::vector<std::uint8_t> all;
    for (const auto& plane : planes_) all.insert(all.end(), plane.begin(), plane.end());
    return all;
  }

 private:
  struct Component {
    const Plane& plane;
    int step = 1;
    int start = 0;
  };

  void add(const std::vector<Component>& components, int groups) {
    const Plane& first = components.front().plane;
    std::vector<std::uint8_t> bytes;
    for (int y = 0; y < first.height(); ++y) {
      if (y > 0) bytes.insert(bytes.end(), gap_, 0xA5);
      for (int group = 0; group < groups; ++group) {
        for (const auto& [plane, step, start] : components) {
          const int value = plane.at(std::min(group * step + start, plane.width() - 1), y);
          if (plane.depth() > 8) bytes.push_back(static_cast<std::uint8_t>(value << 6));
          bytes.push_back(static_cast<std::uint8_t>(value >> (plane.depth() - 8)));
        }
      }
      if (y == 0) strides_.push_back(std::ssize(bytes) + gap_);
    }
    planes_.emplace_back(bytes.begin(), bytes.end());
  }

  whet_format format_;
  int width_;
  int height_;
  int gap_;
  std::vector<std::vector<std::uint8_t>> planes_;
  std::vector<std::ptrdiff_t> strides_;
};

}  // namespace whet::test
