// A TIFF's strips or tiles, whose samples may have nearly any size, order and meaning, as planes.
#pragma once

#include <optional>

#include "core/notify.h"
#include "media/stills/read/image_decoder.h"

namespace whet {

struct TiffLayout {
  enum class Number : std::uint8_t { kUnsigned, kSigned, kFloat };
  enum class Meaning : std::uint8_t { kGrey, kInvertedGrey, kPalette, kRgb, kInks };

  int width = 0;
  int height = 0;
  int bits = 8;
  Number number = Number::kUnsigned;
  Meaning meaning = Meaning::kGrey;
  int samples = 1;  // a pixel, with any that are not read
  bool alpha = false;
  bool premultiplied = false;
  bool separate = false;  // a block holds one channel
  int block_width = 0;
  int block_height = 0;

  int colours() const { return meaning == Meaning::kInks ? 4 : meaning == Meaning::kRgb ? 3 : 1; }
  int channels() const { return colours() + int{alpha}; }
  // Whether TiffSamples reads numbers of that size and kind.
  bool is_readable() const;
  std::size_t block_row_bytes() const;
};

// Where a strip or tile belongs. Its channel is 0 unless the channels are separate.
struct TiffBlock {
  int x = 0;
  int y = 0;
  int channel = 0;
};

// Red, green and blue, each with an entry for every value of a sample.
using TiffPalette = std::array<std::span<const std::uint16_t>, 3>;

class TiffSamples {
 public:
  explicit TiffSamples(const TiffLayout& layout);

  // Takes a decompressed block, with all its rows inside the picture. Threads may put different blocks at once.
  void put(const TiffBlock& block, ByteSpan bytes);
  // Once every block is put. It changes or empties `profile` if it changes what that describes.
  Frame finish(const TiffPalette& palette, ByteVector& profile, std::string_view input, const Notify& warn);

 private:
  template <typename Sample>
  void put_integers(const std::uint8_t* row, std::size_t first, int step, std::span<Sample> out) const;
  Frame from_floats(ByteVector& profile, std::string_view input, const Notify& warn) const;

  TiffLayout layout_;
  // One of the two has an entry for each channel.
  std::vector<Plane> integers_;
  std::vector<std::vector<float>> floats_;
};

}  // namespace whet
