#include "media/stills/read/float_samples.h"

#include <fmt/core.h>

#include <atomic>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/parallel.h"
#include "media/stills/read/samples.h"

namespace whet {
namespace {

constexpr int kDepth = 16;
constexpr float kWhite = (1 << kDepth) - 1;
constexpr int kSrgbTransfer = 13;
// Resampling and lossy coding overshoot a little.
constexpr float kVisibleExcess = 1.05F;

template <typename T>
T load(const std::uint8_t* bytes) {
  T value{};
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

// Put in a float's place, the bits are short of its exponent's bias by 112. Infinities come out as large numbers.
float from_half(std::uint32_t bits) {
  return std::bit_cast<float>((bits & 0x8000) << 16 | (bits & 0x7FFF) << 13) * 0x1p112F;
}

// Not-a-number becomes 0.
float clamped(float value) { return value > 0 ? std::min(value, 1.0F) : 0; }

std::uint16_t code_for(float share) { return static_cast<std::uint16_t>(std::lrint(share * kWhite)); }

// Against the square root of the light the curve is so nearly straight that a small table is exact to 16 bits.
class SrgbCurve {
 public:
  SrgbCurve() {
    for (int i = 0; i < std::ssize(table_); ++i) {
      const double light = std::pow(static_cast<double>(i) / kSteps, 2);
      table_[i] = static_cast<float>(light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055);
    }
  }

  float operator()(float light) const {
    const float place = std::sqrt(light) * kSteps;
    const int step = static_cast<int>(place);
    return table_[step] + (place - static_cast<float>(step)) * (table_[step + 1] - table_[step]);
  }

 private:
  static constexpr int kSteps = 2048;
  std::array<float, kSteps + 2> table_{};
};

}  // namespace

float read_float(const std::uint8_t* sample, int bytes) {
  constexpr double kFarPastWhite = 1e30;
  if (bytes == 2) return from_half(load<std::uint16_t>(sample));
  if (bytes == 4) return load<float>(sample);
  return static_cast<float>(std::clamp(load<double>(sample), -kFarPastWhite, kFarPastWhite));
}

Frame quantise(const FloatPicture& picture, std::string_view input, const Notify& warn) {
  static const SrgbCurve curve;
  Frame frame =
      new_image({.width = picture.width, .height = picture.height, .depth = kDepth}, picture.grey, picture.alpha);
  if (picture.linear) frame.colour.transfer = kSrgbTransfer;
  const int colours = picture.grey ? 1 : 3;
  std::atomic<bool> clipped = false;
  parallel_rows(picture.height, [&](int top, int bottom) {
    std::vector<float> alpha(picture.width, 1);
    std::vector<float> row(picture.width);
    bool too_bright = false;
    for (int y = top; y < bottom; ++y) {
      if (picture.alpha) {
        picture.read_row(colours, y, alpha);
        std::ranges::transform(alpha, alpha.begin(), clamped);
        std::ranges::transform(alpha, frame.alpha.row<std::uint16_t>(y), code_for);
      }
      for (int channel = 0; channel < colours; ++channel) {
        picture.read_row(channel, y, row);
        auto* out = frame.planes[channel].row<std::uint16_t>(y);
        for (int x = 0; x < picture.width; ++x) {
          too_bright |= row[x] > kVisibleExcess;
          const float value = clamped(picture.premultiplied && alpha[x] > 0 ? row[x] / alpha[x] : row[x]);
          out[x] = code_for(picture.linear ? curve(value) : value);
        }
      }
    }
    if (too_bright) clipped = true;
  });
  if (clipped)
    warn(
        fmt::format("{} has light that is brighter than white, which is clipped; tone-map it first to keep it", input));
  return frame;
}

}  // namespace whet
