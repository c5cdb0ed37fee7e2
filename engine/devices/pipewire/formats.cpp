#include "devices/pipewire/formats.h"

#include <spa/param/video/format-utils.h>

#include <algorithm>
#include <span>

#include "core/limits.h"
#include "devices/camera/formats.h"

namespace whet::pipewire {
namespace {

struct Format {
  std::uint32_t id;
  std::string_view name;  // FFmpeg's
};

constexpr std::string_view kMjpeg = "mjpeg";
constexpr auto kRawFormats = std::to_array<Format>({{SPA_VIDEO_FORMAT_YUY2, "yuyv422"},
                                                    {SPA_VIDEO_FORMAT_UYVY, "uyvy422"},
                                                    {SPA_VIDEO_FORMAT_YVYU, "yvyu422"},
                                                    {SPA_VIDEO_FORMAT_Y42B, "yuv422p"},
                                                    {SPA_VIDEO_FORMAT_NV12, "nv12"},
                                                    {SPA_VIDEO_FORMAT_NV21, "nv21"},
                                                    {SPA_VIDEO_FORMAT_I420, "yuv420p"},
                                                    {SPA_VIDEO_FORMAT_RGB, "rgb24"},
                                                    {SPA_VIDEO_FORMAT_BGR, "bgr24"},
                                                    {SPA_VIDEO_FORMAT_RGBx, "rgb0"},
                                                    {SPA_VIDEO_FORMAT_BGRx, "bgr0"},
                                                    {SPA_VIDEO_FORMAT_RGBA, "rgba"},
                                                    {SPA_VIDEO_FORMAT_BGRA, "bgra"},
                                                    {SPA_VIDEO_FORMAT_GRAY8, "gray"}});

// The default, and then the other values, or a range's ends.
template <typename Value>
struct Choice {
  std::span<const Value> values;
  bool is_range = false;
};

template <typename Value>
Choice<Value> choice_of(const spa_pod& object, std::uint32_t key, std::uint32_t type) {
  const spa_pod_prop* property = spa_pod_find_prop(&object, nullptr, key);
  std::uint32_t count = 0, kind = 0;
  const spa_pod* values = property != nullptr ? spa_pod_get_values(&property->value, &count, &kind) : nullptr;
  if (values == nullptr || values->type != type || values->size != sizeof(Value)) return {};
  return {.values = {static_cast<const Value*>(SPA_POD_BODY_CONST(values)), count},
          .is_range = (kind == SPA_CHOICE_Range || kind == SPA_CHOICE_Step) && count >= 3};
}

std::uint32_t id_of(const spa_pod& object, std::uint32_t key) {
  const auto ids = choice_of<std::uint32_t>(object, key, SPA_TYPE_Id).values;
  return ids.empty() ? 0 : ids.front();
}

std::vector<std::string_view> names_in(const spa_pod& offer) {
  const std::uint32_t subtype = id_of(offer, SPA_FORMAT_mediaSubtype);
  if (subtype == SPA_MEDIA_SUBTYPE_mjpg) return {kMjpeg};
  std::vector<std::string_view> names;
  for (const std::uint32_t id : choice_of<std::uint32_t>(offer, SPA_FORMAT_VIDEO_format, SPA_TYPE_Id).values) {
    const auto* known = std::ranges::find(kRawFormats, id, &Format::id);
    if (subtype == SPA_MEDIA_SUBTYPE_raw && known != kRawFormats.end()) names.push_back(known->name);
  }
  return names;
}

std::vector<spa_rectangle> sizes_in(const spa_pod& offer, const CameraRequest& wanted) {
  const auto [values, is_range] = choice_of<spa_rectangle>(offer, SPA_FORMAT_VIDEO_size, SPA_TYPE_Rectangle);
  std::vector<spa_rectangle> sizes(values.begin(), values.end());
  if (is_range) {
    sizes = {values[0], {static_cast<std::uint32_t>(wanted.width), static_cast<std::uint32_t>(wanted.height)}};
    for (const auto& [width, height] : kUsualCameraSizes) sizes.push_back({width, height});
    std::erase_if(sizes, [least = values[1], most = values[2]](spa_rectangle size) {
      return size.width < least.width || size.height < least.height || size.width > most.width ||
             size.height > most.height;
    });
  }
  std::erase_if(sizes, [](spa_rectangle size) {
    return std::min(size.width, size.height) == 0 || std::max(size.width, size.height) > kMaxVideoSide;
  });
  return sizes;
}

// libcamera states none, and then takes any.
std::vector<Rational> rates_in(const spa_pod& offer) {
  const auto [values, is_range] = choice_of<spa_fraction>(offer, SPA_FORMAT_VIDEO_framerate, SPA_TYPE_Fraction);
  const auto rate_of = [](spa_fraction rate) {
    return Rational{static_cast<int>(rate.num), static_cast<int>(rate.denom)};
  };
  std::vector<Rational> rates;
  for (const spa_fraction rate : is_range ? values.first(1) : values) rates.push_back(rate_of(rate));
  for (const int rate : kUsualCameraRates) {
    if (is_range && rate >= rate_of(values[1]).value() && rate <= rate_of(values[2]).value()) rates.push_back({rate});
  }
  std::erase_if(rates, [](Rational rate) { return rate.numerator <= 0 || rate.denominator <= 0; });
  return rates.empty() ? std::vector<Rational>{{30}} : rates;
}

}  // namespace

std::vector<CameraMode> modes_in(const spa_pod& offer, const CameraRequest& wanted) {
  std::vector<CameraMode> modes;
  for (const std::string_view name : names_in(offer)) {
    for (const spa_rectangle size : sizes_in(offer, wanted)) {
      for (const Rational rate : rates_in(offer)) {
        CameraMode mode{std::string(name), static_cast<int>(size.width), static_cast<int>(size.height), rate};
        if (std::ranges::count(modes, mode) == 0) modes.push_back(std::move(mode));
      }
    }
  }
  return modes;
}

const spa_pod* format_of(const CameraMode& mode, bool states_colour, PodBuilder& builder) {
  spa_pod_builder* pod = builder.get();
  const auto add_id = [pod](std::uint32_t key, std::uint32_t id) {
    spa_pod_builder_prop(pod, key, 0);
    spa_pod_builder_id(pod, id);
  };
  spa_pod_frame frame{};
  spa_pod_builder_push_object(pod, &frame, SPA_TYPE_OBJECT_Format, SPA_PARAM_EnumFormat);
  add_id(SPA_FORMAT_mediaType, SPA_MEDIA_TYPE_video);
  const auto* raw = std::ranges::find(kRawFormats, mode.pixel_format, &Format::name);
  add_id(SPA_FORMAT_mediaSubtype, raw != kRawFormats.end() ? SPA_MEDIA_SUBTYPE_raw : SPA_MEDIA_SUBTYPE_mjpg);
  if (raw != kRawFormats.end()) add_id(SPA_FORMAT_VIDEO_format, raw->id);
  spa_pod_builder_prop(pod, SPA_FORMAT_VIDEO_size, 0);
  spa_pod_builder_rectangle(pod, mode.width, mode.height);
  spa_pod_builder_prop(pod, SPA_FORMAT_VIDEO_framerate, 0);
  spa_pod_builder_fraction(pod, mode.rate.numerator, mode.rate.denominator);
  if (states_colour) {
    add_id(SPA_FORMAT_VIDEO_colorRange, SPA_VIDEO_COLOR_RANGE_16_235);
    add_id(SPA_FORMAT_VIDEO_colorMatrix, SPA_VIDEO_COLOR_MATRIX_BT601);
    add_id(SPA_FORMAT_VIDEO_transferFunction, SPA_VIDEO_TRANSFER_BT709);
    add_id(SPA_FORMAT_VIDEO_colorPrimaries, SPA_VIDEO_COLOR_PRIMARIES_BT709);
  }
  return static_cast<const spa_pod*>(spa_pod_builder_pop(pod, &frame));
}

BufferFormat buffers_of(const CameraMode& mode, const spa_pod& agreed) {
  using enum BufferFormat::Matrix;
  constexpr int kMostLinesOfBt601 = 576;
  const auto* raw = std::ranges::find(kRawFormats, mode.pixel_format, &Format::name);
  const std::uint32_t matrix = id_of(agreed, SPA_FORMAT_VIDEO_colorMatrix);
  const bool by_size = matrix == SPA_VIDEO_COLOR_MATRIX_UNKNOWN && mode.height > kMostLinesOfBt601;
  return {.name = raw != kRawFormats.end() ? raw->name : kMjpeg,
          .rate = mode.rate,
          .width = mode.width,
          .height = mode.height,
          .matrix = matrix == SPA_VIDEO_COLOR_MATRIX_BT709 || by_size ? kBt709
                    : matrix == SPA_VIDEO_COLOR_MATRIX_BT2020         ? kBt2020
                                                                      : kBt601,
          .full_range = id_of(agreed, SPA_FORMAT_VIDEO_colorRange) == SPA_VIDEO_COLOR_RANGE_0_255};
}

}  // namespace whet::pipewire
