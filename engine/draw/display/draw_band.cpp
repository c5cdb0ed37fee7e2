// Scaling down a column vectorises directly, but along a row it would need gathers. So a band is
// scaled vertically, turned on its side, scaled and coloured with one row in each lane, and turned back.
#include "draw/display/draw_band.h"

#include <algorithm>
#include <array>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "draw/display/draw_band.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "draw/display/map_light-inl.h"
#include "simd/rounding-inl.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whet::HWY_NAMESPACE {
namespace {

using namespace screen;

constexpr float kBackdrop = 64;  // the grey behind a transparent picture
// Lone marked samples would fade away when the picture is reduced.
constexpr float kHighlightStrength = 2;

HWY_INLINE void transpose_tile(float* tile) {
  constexpr std::size_t kSide = hn::MaxLanes(Floats());
  std::array<Vector, kSide> square;
  WHET_UNROLLED
  for (std::size_t row = 0; row < kSide; ++row) square[row] = hn::Load(Floats(), tile + row * kSide);
  transpose(Floats(), square);
  WHET_UNROLLED
  for (std::size_t row = 0; row < kSide; ++row) hn::Store(square[row], Floats(), tile + row * kSide);
}

int columns_used(const AxisTaps& across) { return across.first.back() + across.count - across.first.front(); }

// Leaves one vector for each column of the plane that is used, holding lanes() screen rows.
template <typename Sample>
void scale_vertically(const DisplayLayer& layer, int top, float* columns) {
  const Floats d;
  const int n = lanes();
  const int width = columns_used(layer.across);
  const int taps = layer.down.count;
  const std::ptrdiff_t stride = layer.plane.stride();
  for (int row = 0; row < n; ++row) {
    const auto* start = reinterpret_cast<const std::byte*>(layer.plane.row<Sample>(layer.down.first[top + row]) +
                                                           layer.across.first.front());
    const float* weights = &layer.down.weights[static_cast<std::size_t>(top + row) * taps];
    for (int x = 0; x < width; x += 2 * n) {
      Vector left = hn::Zero(d);
      Vector right = hn::Zero(d);
      for (int tap = 0; tap < taps; ++tap) {
        const std::byte* samples = start + tap * stride + x * sizeof(Sample);
        const Vector weight = hn::Set(d, weights[tap]);
        left = hn::MulAdd(load_samples<Sample>(samples), weight, left);
        right = hn::MulAdd(load_samples<Sample>(samples + n * sizeof(Sample)), weight, right);
      }
      hn::Store(left, d, columns + (x + row) * n);
      hn::Store(right, d, columns + (x + n + row) * n);
    }
  }
  for (int x = 0; x < width; x += n) transpose_tile(columns + x * n);
}

// Fills `tile` with lanes() screen columns, from `left` on.
HWY_INLINE void scale_horizontally(const AxisTaps& across, const float* columns, int left, float* tile) {
  const Floats d;
  const int n = lanes();
  const int taps = across.count;
  const int* first = across.first.data();
  const int origin = first[0];
  const float* weights = &across.weights[static_cast<std::size_t>(left) * taps];
  for (int x = 0; x < n; x += 2, weights += 2 * taps) {
    const float* even_source = columns + (first[left + x] - origin) * n;
    const float* odd_source = columns + (first[left + x + 1] - origin) * n;
    Vector even = hn::Zero(d);
    Vector odd = hn::Zero(d);
    for (int tap = 0; tap < taps; ++tap) {
      even = hn::MulAdd(hn::Load(d, even_source + tap * n), hn::Set(d, weights[tap]), even);
      odd = hn::MulAdd(hn::Load(d, odd_source + tap * n), hn::Set(d, weights[taps + tap]), odd);
    }
    hn::Store(even, d, tile + x * n);
    hn::Store(odd, d, tile + (x + 1) * n);
  }
}

HWY_INLINE void blend(const std::array<float, 3>& colour, Vector amount, Vector& red, Vector& green, Vector& blue) {
  const Floats d;
  red = hn::MulAdd(hn::Set(d, colour[0]) - red, amount, red);
  green = hn::MulAdd(hn::Set(d, colour[1]) - green, amount, green);
  blue = hn::MulAdd(hn::Set(d, colour[2]) - blue, amount, blue);
}

struct Tiles {
  HWY_ALIGN float layer[kLayerCount][kDisplayTile * kDisplayTile];
};

// Replaces the first layer's tile with packed pixels.
HWY_INLINE void colour_tile(const DisplayPlan& plan, const LightTable* codes, Tiles& tiles) {
  const Floats d;
  const auto matrix = plan.colour.matrix;
  const Plane& alpha = plan.layers[kAlphaLayer].plane;
  const bool transparent = !alpha.empty();
  const bool highlighted = !plan.layers[kHighlightLayer].plane.empty();
  const Vector opacity = hn::Set(d, 1.0F / static_cast<float>(alpha.format().max_value()));
  for (int at = 0; at < lanes() * lanes(); at += lanes()) {
    const auto layer = [&](int index) HWY_ATTR { return hn::Load(d, tiles.layer[index] + at); };
    const auto channel = [&](int index) HWY_ATTR {
      return within_unit(weigh(matrix[index].data(), layer(0), layer(1), layer(2), hn::Set(d, matrix[index][3])));
    };
    Vector red = channel(0);
    Vector green = channel(1);
    Vector blue = channel(2);
    if (codes != nullptr) {
      map_light(plan.colour, *codes, red, green, blue);
    } else {
      red *= hn::Set(d, 255);
      green *= hn::Set(d, 255);
      blue *= hn::Set(d, 255);
    }
    if (transparent) {
      const Vector clear = within_unit(hn::NegMulAdd(layer(kAlphaLayer), opacity, hn::Set(d, 1)));
      blend({kBackdrop, kBackdrop, kBackdrop}, clear, red, green, blue);
    }
    if (highlighted) {
      blend(plan.highlight_colour, within_unit(layer(kHighlightLayer) * hn::Set(d, kHighlightStrength)), red, green,
            blue);
    }
    const auto pixels = hn::Set(Integers(), ~0xffffff) | hn::ShiftLeft<16>(nearest_int(red)) |
                        hn::ShiftLeft<8>(nearest_int(green)) | nearest_int(blue);
    hn::Store(hn::BitCast(d, pixels), d, tiles.layer[0] + at);
  }
}

void draw_rows(const DisplayPlan& plan, int top, BandScratch& scratch, ScreenImage& image) {
  const int n = lanes();
  for (int index = 0; index < kLayerCount; ++index) {
    const DisplayLayer& layer = plan.layers[index];
    if (layer.plane.empty()) continue;
    const std::size_t needed = static_cast<std::size_t>(round_up(columns_used(layer.across), 2 * n)) * n;
    if (scratch[index].size() < needed) scratch[index].resize(needed);
    (layer.plane.depth() > 8 ? scale_vertically<std::uint16_t> : scale_vertically<std::uint8_t>)(layer, top,
                                                                                                 scratch[index].data());
  }

  const LightTable* codes = plan.colour.to_light != nullptr ? &screen_code_table() : nullptr;
  const int rows = std::min(n, plan.target.height - top);
  Tiles tiles{};
  for (int left = 0; left < plan.target.width; left += n) {
    for (int index = 0; index < kLayerCount; ++index) {
      const DisplayLayer& layer = plan.layers[index];
      if (!layer.plane.empty()) scale_horizontally(layer.across, scratch[index].data(), left, tiles.layer[index]);
    }
    colour_tile(plan, codes, tiles);
    transpose_tile(tiles.layer[0]);
    const int columns = plan.target.width - left;
    for (int row = 0; row < rows; ++row) {
      std::uint32_t* out = image.row(plan.target.y + top + row) + plan.target.x + left;
      const float* pixels = tiles.layer[0] + row * n;
      if (columns >= n) {
        hn::StoreU(hn::Load(Floats(), pixels), Floats(), reinterpret_cast<float*>(out));
      } else {
        std::memcpy(out, pixels, sizeof(std::uint32_t) * columns);
      }
    }
  }
}

void draw_whole_band(const DisplayPlan& plan, int top, BandScratch& scratch, ScreenImage& image) {
  const int bottom = std::min(top + kDisplayTile, plan.target.height);
  for (int row = top; row < bottom; row += lanes()) draw_rows(plan, row, scratch, image);
}

}  // namespace
}  // namespace whet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whet {

HWY_EXPORT(draw_whole_band);

void draw_band(const DisplayPlan& plan, int top, BandScratch& scratch, ScreenImage& image) {
  HWY_DYNAMIC_DISPATCH(draw_whole_band)(plan, top, scratch, image);
}

}  // namespace whet
#endif
