#include "core/colour_matrix.h"

namespace whet {
namespace {

using Weights = std::array<std::array<float, 3>, 3>;

// Code points of ITU-T H.273.
constexpr int kUnspecified = 2;
constexpr int kFcc = 4;
constexpr int kBt470 = 5;
constexpr int kBt601 = 6;
constexpr int kSmpte240 = 7;
constexpr int kYCgCo = 8;
constexpr int kBt2020 = 9;
constexpr int kBt2020Constant = 10;

Weights from_luma_weights(float red, float blue) {
  const float green = 1 - red - blue;
  return {{{1, 0, 2 * (1 - red)},
           {1, -2 * blue * (1 - blue) / green, -2 * red * (1 - red) / green},
           {1, 2 * (1 - blue), 0}}};
}

Weights to_rgb(const Frame& frame) {
  if (frame.channels == Channels::kRgb) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (frame.channels == Channels::kGrey) return {{{1, 0, 0}, {1, 0, 0}, {1, 0, 0}}};
  switch (frame.colour.matrix == kUnspecified && frame.colour.is_hdr() ? kBt2020 : frame.yuv_matrix()) {
    case kFcc:
      return from_luma_weights(0.30F, 0.11F);
    case kBt470:
    case kBt601:
      return from_luma_weights(0.299F, 0.114F);
    case kSmpte240:
      return from_luma_weights(0.212F, 0.087F);
    case kYCgCo:
      return {{{1, -1, 1}, {1, 1, 0}, {1, -1, -1}}};
    case kBt2020:
    case kBt2020Constant:
      return from_luma_weights(0.2627F, 0.0593F);
    default:
      return from_luma_weights(0.2126F, 0.0722F);
  }
}

Weights inverse(const Weights& matrix) {
  const auto cofactor = [&](int row, int column) {
    const auto at = [&](int down, int across) { return double{matrix[(row + down) % 3][(column + across) % 3]}; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  };
  double determinant = 0;
  for (int column = 0; column < 3; ++column) determinant += matrix[0][column] * cofactor(0, column);
  Weights result{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      result[row][column] = static_cast<float>(cofactor(column, row) / determinant);
    }
  }
  return result;
}

}  // namespace

CodeRange code_range_of(const Frame& frame, int plane, int depth) {
  const PlaneFormat format{.depth = depth};
  const bool chroma = plane > 0 && frame.channels == Channels::kYuv;
  const int black = frame.full_range() ? 0 : 16;
  const int limited_span = (chroma ? 224 : 219) * format.scale();
  return {.zero = static_cast<float>((chroma ? 128 : black) * format.scale()),
          .span = static_cast<float>(frame.full_range() ? format.max_value() : limited_span)};
}

ColourMatrix codes_to_rgb(const Frame& frame, int depth) {
  const Weights weights = to_rgb(frame);
  ColourMatrix matrix{};
  for (int plane = 0; plane < 3; ++plane) {
    const auto [zero, span] = code_range_of(frame, plane, depth);
    for (int channel = 0; channel < 3; ++channel) {
      matrix[channel][plane] = weights[channel][plane] / span;
      matrix[channel][3] -= weights[channel][plane] * zero / span;
    }
  }
  return matrix;
}

ColourMatrix rgb_to_codes(const Frame& frame, int depth) {
  const Weights weights = frame.channels == Channels::kGrey ? Weights{{{0, 1, 0}}} : inverse(to_rgb(frame));
  ColourMatrix matrix{};
  for (int plane = 0; plane < 3; ++plane) {
    const auto [zero, span] = code_range_of(frame, plane, depth);
    matrix[plane] = {weights[plane][0] * span, weights[plane][1] * span, weights[plane][2] * span, zero};
  }
  return matrix;
}

}  // namespace whet
