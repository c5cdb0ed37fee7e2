#include "library/host_picture.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <span>

#include "core/limits.h"
#include "core/parallel.h"
#include "library/interleaving.h"

namespace whet::library {
namespace {

constexpr int kUnspecified = 2;  // in H.273
constexpr int kAlpha = 3;

struct HostPlane {
  int first = 0;  // of the frame's planes that it holds
  int count = 0;  // 0 if there is no such plane
};

struct Layout {
  const char* name = "";
  FrameFormat format;
  std::array<HostPlane, 3> planes;
};

constexpr FrameFormat yuv(int chroma_shift_y, int depth = 8) {
  return {.depth = depth, .channels = Channels::kYuv, .chroma_shift_x = 1, .chroma_shift_y = chroma_shift_y};
}

// In the order of whet_format.
constexpr std::array<Layout, 7> kLayouts{{{"grey", {}, {{{0, 1}}}},
                                          {"I420", yuv(1), {{{0, 1}, {1, 1}, {2, 1}}}},
                                          {"I422", yuv(0), {{{0, 1}, {1, 1}, {2, 1}}}},
                                          {"NV12", yuv(1), {{{0, 1}, {1, 2}}}},
                                          {"P010", yuv(1, 10), {{{0, 1}, {1, 2}}}},
                                          {"YUY2", yuv(0), {{{0, 3}}}},
                                          {"RGBA", {.channels = Channels::kRgb}, {{{0, 4}}}}}};

const Layout& layout_of(const whet_picture& picture) { return kLayouts.at(picture.format - WHET_FORMAT_GREY); }

std::ptrdiff_t row_bytes(const whet_picture& picture, HostPlane plane) {
  const int halved = (picture.width + 1) / 2;
  if (picture.format == WHET_FORMAT_YUY2) return 4 * halved;
  return (plane.first == 0 ? picture.width : halved) * plane.count *
         layout_of(picture).format.first_plane().sample_bytes();
}

template <typename Sample>
Sample* host_row(const whet_picture& picture, int plane, int y) {
  return reinterpret_cast<Sample*>(static_cast<std::byte*>(picture.planes[plane]) + y * picture.strides[plane]);
}

// Calls visit(host's row, the frame's rows that it holds, their width) for every row of every plane.
template <typename Sample, typename AnyFrame, typename Visit>
void for_each_row(const whet_picture& picture, AnyFrame& frame, const Visit& visit) {
  const Layout& layout = layout_of(picture);
  parallel_rows(frame.height(), [&](int top, int bottom) {
    for (int index = 0; index < std::ssize(layout.planes) && layout.planes[index].count > 0; ++index) {
      const auto [first, count] = layout.planes[index];
      const int shift = first == 0 ? 0 : frame.chroma_shift_y;
      for (int y = (top + shift) >> shift; y < (bottom + shift) >> shift; ++y) {
        std::array<decltype(frame.alpha.template row<Sample>(0)), 4> rows{};
        for (int at = first; at < first + count; ++at) {
          rows[at - first] = (at == kAlpha ? frame.alpha : frame.planes[at]).template row<Sample>(y);
        }
        visit(host_row<Sample>(picture, index, y), std::span(rows.data(), count), frame.planes[first].width());
      }
    }
  });
}

}  // namespace

FrameFormat checked_format(const whet_picture& picture, const char* name) {
  if (picture.format < WHET_FORMAT_GREY || picture.format > WHET_FORMAT_RGBA) {
    throw ArgumentError("{} has the format {}, which is not a whet_format", name, picture.format);
  }
  if (std::min(picture.width, picture.height) < 1 || std::max(picture.width, picture.height) > kMaxVideoSide) {
    throw ArgumentError("{} is {}x{}, and each side must be from 1 to {}", name, picture.width, picture.height,
                        kMaxVideoSide);
  }
  const auto within = [&](const char* field, int value, int most) {
    if (value < 0 || value > most) throw ArgumentError("{} has the {} {}; use 0 to {}", name, field, value, most);
    return value;
  };
  const auto code_point = [&](const char* field, int value) {
    return within(field, value, 255) == 0 ? kUnspecified : value;
  };
  constexpr std::array kRanges{Range::kUnspecified, Range::kLimited, Range::kFull};
  FrameFormat format = layout_of(picture).format;
  format.width = picture.width;
  format.height = picture.height;
  format.colour = {.range = kRanges.at(within("range", picture.range, WHET_RANGE_FULL)),
                   .matrix = code_point("matrix", picture.matrix),
                   .transfer = code_point("transfer", picture.transfer),
                   .primaries = code_point("primaries", picture.primaries),
                   .chroma_location = within("chroma_location", picture.chroma_location, 6)};
  const auto [across, down] = picture.pixel_aspect;
  if (across < 0 || down < 0)
    throw ArgumentError("{} has the pixel_aspect {}:{}, which is negative", name, across, down);
  if (across > 0 && down > 0) format.pixel_aspect = {across, down};
  return format;
}

void check_planes(const whet_picture& picture, const char* name) {
  const Layout& layout = layout_of(picture);
  for (int index = 0; index < std::ssize(layout.planes) && layout.planes[index].count > 0; ++index) {
    if (picture.planes[index] == nullptr) throw ArgumentError("{} is {}, and lacks plane {}", name, layout.name, index);
    const std::ptrdiff_t stride = picture.strides[index], needed = row_bytes(picture, layout.planes[index]);
    if (stride < needed && stride > -needed) {
      throw ArgumentError("plane {} of {} has a stride of {}, and its rows have {} bytes", index, name, stride, needed);
    }
    if (layout.format.depth > 8 &&
        (reinterpret_cast<std::uintptr_t>(picture.planes[index]) % 2 != 0 || stride % 2 != 0)) {
      throw ArgumentError("plane {} of {} has an odd address or stride, and {} needs even ones", index, name,
                          layout.name);
    }
  }
}

void describe(const FrameFormat& format, whet_picture& picture) {
  picture.width = format.width;
  picture.height = format.height;
  picture.range = format.colour.range == Range::kUnspecified ? WHET_RANGE_USUAL
                  : format.colour.range == Range::kFull      ? WHET_RANGE_FULL
                                                             : WHET_RANGE_LIMITED;
  picture.matrix = format.colour.matrix;
  picture.transfer = format.colour.transfer;
  picture.primaries = format.colour.primaries;
  picture.chroma_location = format.colour.chroma_location;
  picture.pixel_aspect[0] = format.pixel_aspect.numerator;
  picture.pixel_aspect[1] = format.pixel_aspect.denominator;
}

Frame unpacked(const whet_picture& picture, const FrameFormat& format) {
  Frame frame{.channels = format.channels,
              .chroma_shift_x = format.chroma_shift_x,
              .chroma_shift_y = format.chroma_shift_y,
              .colour = format.colour,
              .pixel_aspect = format.pixel_aspect};
  for (int index = 0; index < frame.plane_count(); ++index) {
    frame.planes.at(index) = Plane(frame.plane_format(index, format.first_plane()));
  }
  if (picture.format == WHET_FORMAT_RGBA) frame.alpha = Plane(format.first_plane());
  with_sample_type(format.depth, [&](auto sample) {
    for_each_row<decltype(sample)>(picture, frame,
                                   [](auto* host, auto rows, int width) { split_row(host, rows, width); });
  });
  return frame;
}

void pack(const Frame& frame, const whet_picture& picture) {
  with_sample_type(frame.depth(), [&](auto sample) {
    for_each_row<decltype(sample)>(picture, frame,
                                   [](auto* host, auto rows, int width) { join_row(rows, width, host); });
  });
}

}  // namespace whet::library
