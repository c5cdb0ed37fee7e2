#include "media/stills/read/tiff_samples.h"

#include <bit>
#include <cstring>

#include "media/stills/colour_profiles.h"
#include "media/stills/read/float_samples.h"
#include "media/stills/read/samples.h"

namespace whet {
namespace {

using Meaning = TiffLayout::Meaning;
using Number = TiffLayout::Number;

// Samples that are not whole bytes are packed from each byte's highest bit down.
unsigned packed_sample(const std::uint8_t* row, std::size_t index, int bits) {
  const std::size_t begin = index * bits;
  const std::size_t end = begin + bits;
  const unsigned window = big_endian({row + begin / 8, row + (end + 7) / 8});
  return window >> (8 - end % 8) % 8 & ((1U << bits) - 1);
}

// libtiff has put wider ones in the machine's byte order.
unsigned highest_16_bits(const std::uint8_t* sample, int bytes) {
  std::uint16_t value = 0;
  std::memcpy(&value, std::endian::native == std::endian::little ? sample + bytes - 2 : sample, sizeof value);
  return value;
}

void look_up(const Plane& indices, const TiffPalette& palette, Frame& frame) {
  // Early writers filled the 16-bit entries with 8-bit values.
  const bool narrow = std::ranges::all_of(palette, [](auto entries) { return std::ranges::max(entries) < 256; });
  const int shift = narrow ? 0 : 16 - frame.depth();
  const int gain = narrow && frame.depth() > 8 ? 257 : 1;
  with_sample_type(frame.depth(), [&]<typename Sample>(Sample) {
    for (int i = 0; i < 3; ++i) {
      for (int y = 0; y < frame.height(); ++y) {
        std::ranges::transform(std::span(indices.row<Sample>(y), frame.width()), frame.planes[i].row<Sample>(y),
                               [&](Sample index) { return (palette[i][index] >> shift) * gain; });
      }
    }
  });
}

}  // namespace

bool TiffLayout::is_readable() const {
  if (samples < colours()) return false;
  if (number == Number::kFloat) {
    return (bits == 16 || bits == 32 || bits == 64) && (meaning == Meaning::kGrey || meaning == Meaning::kRgb);
  }
  if (meaning == Meaning::kPalette) return bits >= 1 && bits <= 16 && number == Number::kUnsigned;
  return (bits >= 1 && bits <= 16) || bits == 24 || bits == 32 || bits == 64;
}

std::size_t TiffLayout::block_row_bytes() const {
  return (static_cast<std::size_t>(block_width) * (separate ? 1 : samples) * bits + 7) / 8;
}

TiffSamples::TiffSamples(const TiffLayout& layout) : layout_(layout) {
  for (int channel = 0; channel < layout.channels(); ++channel) {
    if (layout.number == Number::kFloat) {
      floats_.emplace_back(static_cast<std::size_t>(layout.width) * layout.height);
    } else {
      integers_.emplace_back(
          PlaneFormat{.width = layout.width, .height = layout.height, .depth = layout.bits > 8 ? 16 : 8});
    }
  }
}

template <typename Sample>
void TiffSamples::put_integers(const std::uint8_t* row, std::size_t first, int step, std::span<Sample> out) const {
  const int bits = layout_.bits;
  if (bits == 8) {
    for (std::size_t x = 0; x < out.size(); ++x) out[x] = row[first + x * step];
  } else if (bits % 8 == 0) {
    for (std::size_t x = 0; x < out.size(); ++x)
      out[x] = highest_16_bits(row + (first + x * step) * (bits / 8), bits / 8);
  } else {
    for (std::size_t x = 0; x < out.size(); ++x) out[x] = packed_sample(row, first + x * step, bits);
  }
}

void TiffSamples::put(const TiffBlock& block, ByteSpan bytes) {
  const std::size_t width = std::min(layout_.block_width, layout_.width - block.x);
  const int bottom = block.y + std::min(layout_.block_height, layout_.height - block.y);
  const int step = layout_.separate ? 1 : layout_.samples;
  const int bits = std::min(layout_.bits, 16);
  const unsigned white = (1U << bits) - 1;
  for (int y = block.y; y < bottom; ++y) {
    const std::uint8_t* row = &bytes[(y - block.y) * layout_.block_row_bytes()];
    for (int first = 0; first < (layout_.separate ? 1 : layout_.channels()); ++first) {
      const int channel = block.channel + first;
      if (layout_.number == Number::kFloat) {
        const int size = layout_.bits / 8;
        float* out = &floats_[channel][static_cast<std::size_t>(y) * layout_.width + block.x];
        for (std::size_t x = 0; x < width; ++x) out[x] = read_float(row + (first + x * step) * size, size);
        continue;
      }
      Plane& plane = integers_[channel];
      const bool inverted = layout_.meaning == Meaning::kInvertedGrey && channel == 0;
      const unsigned flipped = (layout_.number == Number::kSigned ? 1U << (bits - 1) : 0) ^ (inverted ? white : 0);
      const bool is_index = layout_.meaning == Meaning::kPalette && channel == 0;
      const unsigned new_white = is_index ? white : plane.format().max_value();
      with_sample_type(plane.depth(), [&]<typename Sample>(Sample) {
        const std::span out(plane.row<Sample>(y) + block.x, width);
        put_integers(row, first, step, out);
        if (flipped == 0 && new_white == white) return;
        for (Sample& value : out) value = ((value ^ flipped) * new_white + white / 2) / white;
      });
    }
  }
}

Frame TiffSamples::from_floats(ByteVector& profile, std::string_view input, const Notify& warn) const {
  std::optional<ByteVector> curved = profile.empty() ? std::nullopt : with_srgb_curve(profile);
  const bool linear = profile.empty() || curved;
  if (curved) profile = std::move(*curved);
  const auto read_row = [&](int channel, int y, std::span<float> row) {
    std::copy_n(&floats_[channel][y * row.size()], row.size(), row.begin());
  };
  return quantise({.width = layout_.width,
                   .height = layout_.height,
                   .grey = layout_.colours() == 1,
                   .alpha = layout_.alpha,
                   .premultiplied = layout_.premultiplied,
                   .linear = linear,
                   .read_row = read_row},
                  input, warn);
}

Frame TiffSamples::finish(const TiffPalette& palette, ByteVector& profile, std::string_view input, const Notify& warn) {
  if (layout_.number == Number::kFloat) return from_floats(profile, input, warn);
  const bool grey = layout_.meaning == Meaning::kGrey || layout_.meaning == Meaning::kInvertedGrey;
  Frame frame{.channels = grey && !layout_.alpha ? Channels::kGrey : Channels::kRgb, .colour = {.range = Range::kFull}};
  if (layout_.meaning == Meaning::kPalette) {
    frame = new_image(integers_[0].format(), false, false);
    look_up(integers_[0], palette, frame);
  } else if (layout_.meaning == Meaning::kInks) {
    frame = new_image(integers_[0].format(), false, false);
    // It is the inks that are premultiplied, not the light.
    for (int ink = 0; ink < 4 && layout_.premultiplied; ++ink) {
      Frame one{.planes = {integers_[ink]}, .alpha = integers_.back()};
      unpremultiply(one);
    }
    render_inks(std::span(integers_).first<4>(), std::exchange(profile, {}), frame.planes);
  } else {
    for (int i = 0; i < frame.plane_count(); ++i) frame.planes[i] = integers_[grey ? 0 : i];
  }
  if (layout_.alpha) frame.alpha = integers_.back();
  if (layout_.premultiplied && layout_.meaning != Meaning::kInks) unpremultiply(frame);
  return frame;
}

}  // namespace whet
