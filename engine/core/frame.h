// One upright, progressive picture with its time. Copies are cheap and share their planes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>

#include "core/plane.h"

namespace whet {

struct Rational {
  int numerator = 1;
  int denominator = 1;

  double value() const { return static_cast<double>(numerator) / denominator; }
  bool operator==(const Rational&) const = default;
};

enum class Channels : std::uint8_t { kGrey, kYuv, kRgb };
enum class Range : std::uint8_t { kUnspecified, kLimited, kFull };

// The numbers are the code points of ITU-T H.273, where 2 is "unspecified".
struct Colour {
  Range range = Range::kUnspecified;
  int matrix = 2;
  int transfer = 2;
  int primaries = 2;
  int chroma_location = 0;  // H.273's sample location type plus one; 0 is unspecified

  bool is_hdr() const { return transfer == 16 || transfer == 18; }
  bool operator==(const Colour&) const = default;
};

struct Frame {
  Channels channels = Channels::kGrey;
  std::array<Plane, 3> planes;  // Y; or Y, U, V; or R, G, B
  Plane alpha;                  // empty when opaque
  int chroma_shift_x = 0;       // log2 of the subsampling
  int chroma_shift_y = 0;
  Colour colour;
  Rational pixel_aspect;

  std::int64_t timestamp = 0;  // in time_base units, from the input's first frame
  std::int64_t duration = 0;   // likewise; 0 when unknown
  Rational time_base;
  double captured = 0;  // from a live input: when it was taken or arrived, in seconds on the steady clock
  int lost_before = 0;  // frames of a live input that were lost just before this one

  // What travels with the picture to the encoder, such as HDR metadata. Only media/ looks inside.
  std::shared_ptr<const void> side_data;

  bool empty() const { return planes[0].empty(); }
  int width() const { return planes[0].width(); }
  int height() const { return planes[0].height(); }
  int depth() const { return planes[0].depth(); }
  int plane_count() const { return channels == Channels::kGrey ? 1 : 3; }
  // The size of one of its planes, were the first `whole`.
  PlaneFormat plane_format(int index, PlaneFormat whole) const;
  // Untagged YUV is limited by convention, and untagged grey and RGB are full.
  bool full_range() const {
    return colour.range == Range::kUnspecified ? channels != Channels::kYuv : colour.range == Range::kFull;
  }
  // Untagged video is BT.709 from HD up, and BT.601 below.
  int yuv_matrix() const {
    if (colour.matrix != 2) return colour.matrix;
    return std::max(width(), height()) >= 1280 || std::min(width(), height()) > 576 ? 1 : 6;
  }
  double seconds() const { return static_cast<double>(timestamp) * time_base.numerator / time_base.denominator; }
};

// A fresh copy of at least the same size, with the last column and row repeated into the margin.
Frame padded(const Frame& frame, int width, int height);

}  // namespace whet
