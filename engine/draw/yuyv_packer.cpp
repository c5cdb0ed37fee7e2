#include "draw/yuyv_packer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "draw/yuyv_packer.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

// Rows for Y, U and V: the weight of each of a pixel's three values, then an offset.
using Weights = decltype(ColourTransform::matrix);
using Whole = Vector<std::int32_t>;
using Pixel = std::array<Vector<float>, 3>;
constexpr int kPairs = kLanes<std::int32_t>;

template <int shift>
HWY_INLINE Vector<float> byte_at(Whole lanes) {
  return hn::ConvertTo(Tag<float>(), hn::And(hn::ShiftRight<shift>(lanes), splat(0xff)));
}

HWY_INLINE Whole weighed(const Pixel& pixel, const std::array<float, 4>& row) {
  auto sum = splat(row[3]);
  for (int i = 0; i < 3; ++i) sum = hn::MulAdd(pixel[i], splat(row[i]), sum);
  return hn::Clamp(hn::NearestInt(sum), splat(0), splat(0xff));
}

// `load` gives the left and right pixels of the pairs from an index on.
template <typename Load>
HWY_INLINE void pack_row(int count, const Weights weights, std::uint32_t* out, const Load& load) {
  for (int at = 0; at < count; at += kPairs) {
    const auto [left, right] = load(at);
    Pixel mean;
    for (int i = 0; i < 3; ++i) mean[i] = (left[i] + right[i]) * splat(0.5F);
    const Whole packed = weighed(left, weights[0]) | hn::ShiftLeft<8>(weighed(mean, weights[1])) |
                         hn::ShiftLeft<16>(weighed(right, weights[0])) | hn::ShiftLeft<24>(weighed(mean, weights[2]));
    if (at + kPairs <= count) {
      store(hn::BitCast(Tag<std::uint32_t>(), packed), out + at);
    } else {
      std::array<std::uint32_t, kPairs> last{};
      store(hn::BitCast(Tag<std::uint32_t>(), packed), last.data());
      std::copy_n(last.begin(), count - at, out + at);
    }
  }
}

// A reader that wants 4:2:0 takes the mean of two rows, so repeating a row of chroma gives it back exactly.
void pack_yuv(const Frame& frame, int pairs, const Weights& weights, std::uint32_t* out) {
  for (int y = 0; y < frame.height(); ++y, out += pairs) {
    const auto* luma = frame.planes[0].row<std::uint8_t>(y);
    const auto* blue = frame.planes[1].row<std::uint8_t>(y >> frame.chroma_shift_y);
    const auto* red = frame.planes[2].row<std::uint8_t>(y >> frame.chroma_shift_y);
    pack_row(pairs, weights, out, [&](int at) WHET_INLINE_LAMBDA {
      const hn::Rebind<std::uint16_t, Tag<std::int32_t>> doubled;
      const hn::Repartition<std::uint8_t, decltype(doubled)> bytes;
      const Whole both = hn::PromoteTo(Tag<std::int32_t>(), hn::BitCast(doubled, hn::LoadU(bytes, luma + 2 * at)));
      const auto u = load_as<float>(blue + at);
      const auto v = load_as<float>(red + at);
      return std::pair(Pixel{byte_at<0>(both), u, v}, Pixel{byte_at<8>(both), u, v});
    });
  }
}

// The image's rows are padded to a whole number of vectors of pairs.
void pack_rgb(const ScreenImage& image, int pairs, const Weights& weights, std::uint32_t* out, int stride) {
  const auto colours = [](Whole pixels) WHET_INLINE_LAMBDA {
    return Pixel{byte_at<16>(pixels), byte_at<8>(pixels), byte_at<0>(pixels)};
  };
  for (int y = 0; y < image.height(); ++y, out += stride) {
    pack_row(pairs, weights, out, [&, row = image.row(y)](int at) WHET_INLINE_LAMBDA {
      const Whole first = load_as<std::int32_t>(row + 2 * at);
      const Whole second = load_as<std::int32_t>(row + 2 * at + kPairs);
      const Tag<std::int32_t> d;
      return std::pair(colours(hn::ConcatEven(d, second, first)), colours(hn::ConcatOdd(d, second, first)));
    });
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(pack_yuv);
HWY_EXPORT(pack_rgb);

namespace {

using Weights = decltype(ColourTransform::matrix);

constexpr std::uint32_t kBlack = 0x80108010;

// `to_rgb` gives red, green and blue from 0 to 1.
Weights to_bt601(const Weights& to_rgb) {
  constexpr Weights kFromRgb{
      {{65.481F, 128.553F, 24.966F, 16}, {-37.797F, -74.203F, 112, 128}, {112, -93.786F, -18.214F, 128}}};
  Weights both{};
  for (int row = 0; row < 3; ++row) {
    both[row][3] = kFromRgb[row][3];
    for (int column = 0; column < 4; ++column) {
      for (int colour = 0; colour < 3; ++colour) both[row][column] += kFromRgb[row][colour] * to_rgb[colour][column];
    }
  }
  return both;
}

}  // namespace

YuyvPacker::YuyvPacker(int width, int height) : width_(width), height_(height), pairs_(width / 2 * height) { clear(); }

void YuyvPacker::clear() { std::ranges::fill(pairs_, kBlack); }

std::span<const std::uint8_t> YuyvPacker::bytes() const {
  return {reinterpret_cast<const std::uint8_t*>(pairs_.data()), pairs_.size() * sizeof(std::uint32_t)};
}

bool YuyvPacker::can_pack_directly(const Frame& frame) const {
  return frame.width() / 2 == width_ / 2 && frame.height() == height_ && frame.pixel_aspect.value() == 1 &&
         frame.channels == Channels::kYuv && frame.depth() == 8 && frame.chroma_shift_x == 1 && frame.alpha.empty() &&
         colour_transform_for(frame).to_light == nullptr;
}

void YuyvPacker::draw(const Frame& frame) {
  if (frame.empty()) {
    clear();
  } else if (can_pack_directly(frame)) {
    drawn_ = {.width = width_, .height = height_};
    HWY_DYNAMIC_DISPATCH(pack_yuv)(frame, width_ / 2, to_bt601(colour_transform_for(frame).matrix), pairs_.data());
  } else {
    draw_through_rgb(frame);
  }
}

// As the window shows it: scaled, tone-mapped, and in the screen's primaries.
void YuyvPacker::draw_through_rgb(const Frame& frame) {
  // An odd last column is left out, since scaling by so little would soften the whole picture.
  const int columns = std::max(frame.width() / 2 * 2, 1);
  const double shown_width = columns * frame.pixel_aspect.value();
  const double scale = std::min(width_ / shown_width, static_cast<double>(height_) / frame.height());
  const int width = std::clamp(2 * static_cast<int>(std::lround(scale * shown_width / 2)), 2, width_);
  const int height = std::clamp(static_cast<int>(std::lround(scale * frame.height())), 1, height_);
  const Rect area{.x = (width_ - width) / 4 * 2, .y = (height_ - height) / 2, .width = width, .height = height};
  if (std::exchange(drawn_, area) != area) clear();

  ScreenImage image(round_up<int>(width, 2 * kVectorBytes / 4), height);
  converter_.draw(frame,
                  {.target = {.width = width, .height = height},
                   .across = {.step = static_cast<double>(columns) / width, .smooth = true},
                   .down = {.step = static_cast<double>(frame.height()) / height, .smooth = true}},
                  image);
  constexpr float kUnit = 1.0F / 255;
  const Weights weights = to_bt601({{{kUnit, 0, 0, 0}, {0, kUnit, 0, 0}, {0, 0, kUnit, 0}}});
  HWY_DYNAMIC_DISPATCH(pack_rgb)(image, width / 2, weights, &pairs_[(area.y * width_ + area.x) / 2], width_ / 2);
}

}  // namespace whet
#endif
