#include "media/stills/image_format.h"

#include <algorithm>
#include <array>

namespace whet {
namespace {

using namespace std::string_view_literals;

// A RIFF chunk is a name, a length and its data, padded to an even length. The file is one, and holds "WEBP" and
// others.
constexpr std::size_t kChunkData = 8;
constexpr std::size_t kFirstChunk = 12;

bool has_any_at(ByteSpan bytes, std::size_t at, std::initializer_list<std::string_view> texts) {
  return std::ranges::any_of(texts, [&](std::string_view text) { return has_at(bytes, at, text); });
}

// The box holds its size, "ftyp", the major brand, a version, and the compatible brands.
ImageFormat format_by_brand(ByteSpan beginning) {
  const ByteSpan box = part_of(beginning, 0, big_endian(beginning.first(4)));
  if (has_any_at(box, 8, {"avif", "avis"})) return ImageFormat::kAvif;
  if (!has_any_at(box, 8, {"heic", "heix", "heim", "heis", "mif1", "mif2"})) return ImageFormat::kOther;
  for (std::size_t at = 16; at < box.size(); at += 4) {
    if (has_at(box, at, "avif")) return ImageFormat::kAvif;
  }
  return ImageFormat::kHeif;
}

}  // namespace

ImageFormat image_format(ByteSpan beginning) {
  constexpr unsigned kAnimationFlag = 2;
  if (has_any_at(beginning, 0, {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv})) return ImageFormat::kTiff;
  if (has_at(beginning, 4, "ftyp")) return format_by_brand(beginning);
  const bool animated = has_at(beginning, 0, "RIFF") && has_at(beginning, kChunkData, "WEBPVP8X") &&
                        (little_endian(part_of(beginning, kFirstChunk + kChunkData, 1)) & kAnimationFlag) != 0;
  return animated ? ImageFormat::kAnimatedWebp : ImageFormat::kOther;
}

ByteVector complete_part_of_webp(ByteSpan file) {
  const auto end_of_chunk = [&](std::size_t at) {
    const std::size_t size = little_endian(part_of(file, at + 4, 4));
    return at + kChunkData + size + size % 2;
  };
  if (file.size() < kFirstChunk || end_of_chunk(0) <= file.size()) return {};
  std::size_t end = kFirstChunk;
  while (end_of_chunk(end) <= file.size()) end = end_of_chunk(end);
  ByteVector part(file.begin(), file.begin() + end);
  for (int i = 0; i < 4; ++i) part[4 + i] = static_cast<std::uint8_t>((end - kChunkData) >> 8 * i);
  return part;
}

}  // namespace whet
