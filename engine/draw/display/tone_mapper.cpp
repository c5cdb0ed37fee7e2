// Luma is mapped where it lies, with chroma interpolated as the window does it. Subsampled chroma is mapped where that
// lies, with the luma around it, so that it is never resampled and stays as sharp as it was.
#include "draw/display/tone_mapper.h"

#include <algorithm>
#include <cmath>

#include "core/chroma_siting.h"
#include "core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "draw/display/tone_mapper.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "draw/display/map_light-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using namespace screen;

// Bayer's thresholds, in sixteenths. Rounding alone would break a smooth sky into bands at 8 bits.
constexpr std::array<std::array<int, 4>, 4> kDitherOrder{
    {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};

// The plane's row at `y`, which may lie between two; and with `across`, at other places along it.
void fetch_row(const Plane& plane, double y, const LinearTaps* across, float* spare, float* row) {
  const Floats d;
  y = std::clamp<double>(y, 0, plane.height() - 1);
  const int upper = static_cast<int>(y);
  const Vector share = hn::Set(d, static_cast<float>(y - upper));
  const auto* above = plane.row<std::byte>(upper);
  const auto* below = plane.row<std::byte>(std::min(upper + 1, plane.height() - 1));
  float* whole = across != nullptr ? spare : row;
  const bool deep = plane.depth() > 8;
  for (int x = 0; x < plane.width(); x += lanes()) {
    const Vector a = deep ? load_samples<std::uint16_t>(above + 2 * x) : load_samples<std::uint8_t>(above + x);
    const Vector b = deep ? load_samples<std::uint16_t>(below + 2 * x) : load_samples<std::uint8_t>(below + x);
    hn::Store(hn::MulAdd(b - a, share, a), d, whole + x);
  }
  if (across == nullptr) return;
  for (std::size_t x = 0; x < across->first.size(); x += lanes()) {
    const auto first = hn::Load(Integers(), across->first.data() + x);
    const Vector left = hn::GatherIndex(d, whole, first);
    const Vector right = hn::GatherIndex(d, whole + 1, first);
    hn::Store(hn::MulAdd(right - left, hn::Load(d, across->share.data() + x), left), d, row + x);
  }
}

// Writes row `y` of the planes from `first` up to `last`. `coding` makes their code values of the screen's.
void map_row(const ColourTransform& colour, const ColourTransform& coding, const ToneRows& rows, int y, int first,
             int last, Frame& result) {
  const Floats d;
  const LightTable& codes = screen_code_table();
  HWY_ALIGN std::array<float, 2 * kDisplayTile> dither{};
  for (std::size_t x = 0; x < dither.size(); ++x) dither[x] = (kDitherOrder[y % 4][x % 4] - 7.5F) / 16;
  const Vector highest = hn::Set(d, static_cast<float>(result.planes[0].format().max_value()));
  const bool deep = result.depth() > 8;
  const int width = result.planes[first].width();
  for (int x = 0; x < width; x += lanes()) {
    const auto given = [&](int plane) HWY_ATTR { return hn::Load(d, rows.planes[plane].data() + x); };
    const auto signal = [&](const std::array<float, 4>& weights) HWY_ATTR {
      return within_unit(weigh(weights.data(), given(0), given(1), given(2), hn::Set(d, weights[3])));
    };
    Vector red = signal(colour.matrix[0]);
    Vector green = signal(colour.matrix[1]);
    Vector blue = signal(colour.matrix[2]);
    map_light(colour, codes, red, green, blue);
    for (int plane = first; plane < last; ++plane) {
      const std::array<float, 4>& weights = coding.matrix[plane];
      const Vector offset = hn::Set(d, weights[3]) + hn::LoadU(d, dither.data() + x % kDisplayTile);
      const auto code = nearest_int(hn::Clamp(weigh(weights.data(), red, green, blue, offset), hn::Zero(d), highest));
      if (deep) {
        const hn::Rebind<std::uint16_t, Floats> narrow;
        hn::StoreU(hn::DemoteTo(narrow, code), narrow, result.planes[plane].row<std::uint16_t>(y) + x);
      } else {
        const hn::Rebind<std::uint8_t, Floats> narrow;
        hn::StoreU(hn::DemoteTo(narrow, code), narrow, result.planes[plane].row<std::uint8_t>(y) + x);
      }
    }
  }
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(fetch_row);
HWY_EXPORT(map_row);

namespace {

// Sample i of `count` lies at origin + i * step, in a row of `length`.
void plan_taps(LinearTaps& taps, int count, int length, double origin, double step) {
  taps.first.resize(round_up(count, kDisplayTile));
  taps.share.resize(taps.first.size());
  for (std::size_t i = 0; i < taps.first.size(); ++i) {
    const double place = std::clamp<double>(origin + static_cast<double>(i) * step, 0, length - 1);
    taps.first[i] = static_cast<std::int32_t>(place);
    taps.share[i] = static_cast<float>(place - taps.first[i]);
  }
}

// From the screen's red, green and blue, each up to 255, to the frame's code values.
ColourTransform coding_for(const Frame& frame) {
  constexpr float kRed = 0.2126F;
  constexpr float kBlue = 0.0722F;
  constexpr float kGreen = 1 - kRed - kBlue;
  using Matrix = std::array<std::array<float, 3>, 3>;
  constexpr Matrix kToYuv{{{kRed, kGreen, kBlue},
                           {-kRed / (2 - 2 * kBlue), -kGreen / (2 - 2 * kBlue), 0.5F},
                           {0.5F, -kGreen / (2 - 2 * kRed), -kBlue / (2 - 2 * kRed)}}};
  constexpr Matrix kSame{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  ColourTransform coding;
  for (int plane = 0; plane < 3; ++plane) {
    const CodeRange range = code_range_of(frame, plane, frame.depth());
    const auto& weights = (frame.channels == Channels::kRgb ? kSame : kToYuv)[plane];
    for (int channel = 0; channel < 3; ++channel) coding.matrix[plane][channel] = weights[channel] * range.span / 255;
    coding.matrix[plane][3] = range.zero;
  }
  return coding;
}

Plane at_depth(const Plane& alpha, int depth) {
  if (alpha.empty() || alpha.depth() == depth) return alpha;
  Plane result({.width = alpha.width(), .height = alpha.height(), .depth = depth});
  const int from = alpha.format().max_value();
  const std::int64_t to = result.format().max_value();
  for (int y = 0; y < alpha.height(); ++y) {
    for (int x = 0; x < alpha.width(); ++x) {
      result.set(x, y, static_cast<int>((std::min(alpha.at(x, y), from) * to + from / 2) / from));
    }
  }
  return result;
}

Frame blank_in_bt709(const Frame& frame, int depth) {
  constexpr int kBt709 = 1;
  Frame result = frame;
  result.colour.transfer = result.colour.primaries = kBt709;
  if (frame.channels == Channels::kYuv) {
    result.colour.matrix = kBt709;
    result.colour.range = Range::kLimited;
  }
  for (int index = 0; index < frame.plane_count(); ++index) {
    result.planes[index] = Plane(frame.plane_format(index, {frame.width(), frame.height(), depth}));
  }
  result.alpha = at_depth(frame.alpha, depth);
  return result;
}

}  // namespace

bool ToneMapper::changes(const Frame& frame) { return colour_transform_for(frame).to_light != nullptr; }

Frame ToneMapper::map(const Frame& frame, int depth) {
  Frame result = blank_in_bt709(frame, depth);
  const ColourTransform colour = colour_transform_for(frame);
  const ColourTransform coding = coding_for(result);
  const int planes = frame.plane_count();
  const int across = 1 << frame.chroma_shift_x;
  const int down = 1 << frame.chroma_shift_y;
  const bool subsampled = across * down > 1;
  const Siting siting = siting_of(frame.colour);
  if (subsampled) {
    const int chroma_width = frame.planes[1].width();
    plan_taps(chroma_at_luma_, frame.width(), chroma_width, -siting.across * (across - 1) / across, 1.0 / across);
    plan_taps(luma_at_chroma_, chroma_width, frame.width(), (across - 1) / 2.0, across);
  }
  const auto fetch = HWY_DYNAMIC_DISPATCH(fetch_row);
  const auto write = HWY_DYNAMIC_DISPATCH(map_row);
  parallel_rows(RowBands(frame.height()), scratch_, [&](int top, int bottom, ToneRows& rows) {
    // The last sample's neighbour is read too, and has no share.
    const std::size_t length = round_up(frame.width() + 1, kDisplayTile);
    rows.source.resize(length);
    for (AlignedVector<float>& row : rows.planes) row.resize(length);
    const auto fetch_plane = [&](int index, double y, const LinearTaps* taps) {
      fetch(frame.planes[index], y, taps, rows.source.data(), rows.planes[index].data());
    };
    for (int y = top; y < bottom; ++y) {
      fetch_plane(0, y, nullptr);
      for (int index = 1; index < planes; ++index) {
        fetch_plane(index, (y - siting.down * (down - 1)) / down, subsampled ? &chroma_at_luma_ : nullptr);
      }
      write(colour, coding, rows, y, 0, subsampled ? 1 : planes, result);
      if (!subsampled || y % down != 0) continue;
      const int chroma_row = y / down;
      fetch_plane(0, y + (down - 1) / 2.0, &luma_at_chroma_);
      for (int index = 1; index < planes; ++index) fetch_plane(index, chroma_row, nullptr);
      write(colour, coding, rows, chroma_row, 1, planes, result);
    }
  });
  return result;
}

}  // namespace whet
#endif
