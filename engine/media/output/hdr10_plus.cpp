#include "media/output/hdr10_plus.h"

extern "C" {
#include <libavutil/hdr_dynamic_metadata.h>
}

#include <cmath>
#include <span>

namespace whet {
namespace {

// A fraction is coded as a count of steps.
struct Quantity {
  int bits;
  int steps;
};

constexpr Quantity kNits{27, 1};
constexpr Quantity kPeak{4, 15};
constexpr Quantity kLight{17, 100'000};
constexpr Quantity kShare{10, 1000};
constexpr Quantity kKnee{12, 4095};
constexpr Quantity kAnchor{10, 1023};
constexpr Quantity kSaturation{6, 8};

class SeiPayload {
 public:
  void put(int bits, std::uint32_t value) {
    while (bits-- > 0) {
      if (used_ % 8 == 0) bytes.push_back(0);
      bytes.back() |= ((value >> bits) & 1U) << (7 - used_++ % 8);
    }
  }
  void put(Quantity quantity, AVRational value) {
    put(quantity.bits, value.den != 0 ? std::lround(av_q2d(value) * quantity.steps) : 0);
  }
  // Whether the part that it announces follows.
  bool put_flag(std::uint8_t flag) {
    put(1, flag);
    return flag != 0;
  }
  void put_peaks(std::uint8_t present, int rows, int columns, const auto& peaks) {
    if (!put_flag(present)) return;
    put(5, rows);
    put(5, columns);
    for (int i = 0; i < rows * columns; ++i) put(kPeak, peaks[i / columns][i % columns]);
  }

  // The United States, Samsung, its first use, and application 4.
  std::vector<std::uint8_t> bytes{0xB5, 0x00, 0x3C, 0x00, 0x01, 0x04};

 private:
  int used_ = 0;
};

void put_statistics(SeiPayload& message, const AVHDRPlusColorTransformParams& scene) {
  for (const AVRational brightest : scene.maxscl) message.put(kLight, brightest);
  message.put(kLight, scene.average_maxrgb);
  message.put(4, scene.num_distribution_maxrgb_percentiles);
  for (const auto& point : std::span(scene.distribution_maxrgb, scene.num_distribution_maxrgb_percentiles)) {
    message.put(7, point.percentage);
    message.put(kLight, point.percentile);
  }
  message.put(kShare, scene.fraction_bright_pixels);
}

void put_mapping(SeiPayload& message, const AVHDRPlusColorTransformParams& scene) {
  if (message.put_flag(scene.tone_mapping_flag)) {
    message.put(kKnee, scene.knee_point_x);
    message.put(kKnee, scene.knee_point_y);
    message.put(4, scene.num_bezier_curve_anchors);
    for (const AVRational anchor : std::span(scene.bezier_curve_anchors, scene.num_bezier_curve_anchors)) {
      message.put(kAnchor, anchor);
    }
  }
  if (message.put_flag(scene.color_saturation_mapping_flag)) message.put(kSaturation, scene.color_saturation_weight);
}

}  // namespace

std::vector<std::uint8_t> hdr10_plus_message(const AVDynamicHDRPlus& metadata) {
  if (metadata.num_windows != 1) return {};
  SeiPayload message;
  message.put(8, metadata.application_version);
  message.put(2, metadata.num_windows);
  message.put(kNits, metadata.targeted_system_display_maximum_luminance);
  message.put_peaks(metadata.targeted_system_display_actual_peak_luminance_flag,
                    metadata.num_rows_targeted_system_display_actual_peak_luminance,
                    metadata.num_cols_targeted_system_display_actual_peak_luminance,
                    metadata.targeted_system_display_actual_peak_luminance);
  put_statistics(message, metadata.params[0]);
  message.put_peaks(
      metadata.mastering_display_actual_peak_luminance_flag, metadata.num_rows_mastering_display_actual_peak_luminance,
      metadata.num_cols_mastering_display_actual_peak_luminance, metadata.mastering_display_actual_peak_luminance);
  put_mapping(message, metadata.params[0]);
  return std::move(message.bytes);
}

}  // namespace whet
