#include "filters/scaler.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "core/chroma_siting.h"
#include "core/parallel.h"
#include "filters/reshaping.h"

namespace whet {
namespace {

// Subsampled chroma is shifted, so that it lies among the new luma samples as it did among the old.
SourceArea area_of(const FrameFormat& in, const FrameFormat& out, const PlaneFormat& plane, bool chroma) {
  const auto shift = [&](double ratio, int log2, double siting) {
    const int step = chroma ? 1 << log2 : 1;
    return (ratio - 1) * (siting - 0.5) * (step - 1) / step;
  };
  const double across = static_cast<double>(in.width) / out.width;
  const double down = static_cast<double>(in.height) / out.height;
  const Siting siting = siting_of(in.colour);
  return {.left = shift(across, in.chroma_shift_x, siting.across),
          .top = shift(down, in.chroma_shift_y, siting.down),
          .width = across * plane.width,
          .height = down * plane.height};
}

}  // namespace

void Scaler::prepare(const FrameFormat& in, const FrameFormat& out) {
  in_ = in;
  out_ = out;
  bands_.clear();
  const Frame layout{
      .channels = in_.channels, .chroma_shift_x = in_.chroma_shift_x, .chroma_shift_y = in_.chroma_shift_y};
  // The last is for alpha, should the frames have it.
  for (int i = 0; i <= layout.plane_count(); ++i) {
    const int index = i % layout.plane_count();
    const PlaneFormat plane = layout.plane_format(index, out_.first_plane());
    add_bands(i, layout.plane_format(index, in_.first_plane()), area_of(in_, out_, plane, index > 0), plane);
  }
}

Frame Scaler::run(const Frame& in) {
  if (out_ == in_) return in;
  Frame out = blank_frame(in, out_);
  const int colours = in.plane_count();
  const auto wanted = [&](const Band& band) { return band.plane < colours || !in.alpha.empty(); };
  parallel_for(static_cast<int>(std::ranges::count_if(bands_, wanted)), [&](int index) {
    Band& band = bands_[index];
    const bool alpha = band.plane == colours;
    Plane rows = (alpha ? out.alpha : out.planes[band.plane]).crop(band.region);
    band.resampler.run(alpha ? in.alpha : in.planes[band.plane], rows);
  });
  return out;
}

std::string Scaler::summary() const {
  return fmt::format("{}×{} to {}×{}", in_.width, in_.height, out_.width, out_.height);
}

// They follow the size alone, so that the thread count cannot change the rounding.
void Scaler::add_bands(int plane, const PlaneFormat& from, const SourceArea& area, const PlaneFormat& to) {
  constexpr int kRows = 256;
  constexpr int kMostBands = 8;
  const int count = std::clamp(static_cast<int>(std::bit_floor<unsigned>(to.height / kRows)), 1, kMostBands);
  const double step = area.height / to.height;
  for (int band = 0; band < count; ++band) {
    const int top = to.height * band / count, rows = to.height * (band + 1) / count - top;
    const SourceArea part{.left = area.left, .top = area.top + step * top, .width = area.width, .height = step * rows};
    bands_.push_back(
        {.plane = plane,
         .region = {.y = top, .width = to.width, .height = rows},
         .resampler = {from, count == 1 ? area : part, {.width = to.width, .height = rows, .depth = to.depth}}});
  }
}

}  // namespace whet
