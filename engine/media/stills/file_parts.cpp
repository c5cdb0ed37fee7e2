#include "media/stills/file_parts.h"

extern "C" {
#include <libavutil/crc.h>
}

#include <algorithm>

namespace whet {
namespace {

// A hostile file may be nothing but headers.
constexpr std::size_t kMostParts = 1 << 20;

// A GIF's table of colours follows the byte that announces it.
std::size_t table_bytes(std::uint32_t flags) { return (flags & 0x80) != 0 ? 6 << (flags & 7) : 0; }

}  // namespace

std::vector<FilePart> jpeg_segments(ByteSpan file) {
  constexpr std::uint8_t kStartOfScan = 0xDA;
  std::vector<FilePart> segments;
  std::size_t at = has_at(file, 0, "\xFF\xD8") ? 2 : file.size();
  while (at + 4 <= file.size() && file[at] == 0xFF && file[at + 1] != kStartOfScan && segments.size() < kMostParts) {
    if (file[at + 1] == 0xFF) {
      ++at;
      continue;
    }
    const std::size_t length = std::max(big_endian(file.subspan(at + 2, 2)), 2U);
    segments.push_back(
        {as_text(file.subspan(at + 1, 1)), part_of(file, at + 4, length - 2), part_of(file, at, 2 + length)});
    at += 2 + length;
  }
  return segments;
}

ByteSpan jpeg_headers(ByteSpan file) {
  const std::vector<FilePart> segments = jpeg_segments(file);
  return segments.empty() ? ByteSpan()
                          : ByteSpan(file.data(), segments.back().whole.data() + segments.back().whole.size());
}

std::optional<std::size_t> jpeg_end(ByteSpan file) {
  // Coded data never holds this marker.
  const std::size_t at = as_text(file).find("\xFF\xD9", jpeg_headers(file).size());
  return at != std::string_view::npos ? std::optional(at + 2) : std::nullopt;
}

std::vector<FilePart> png_chunks(ByteSpan file) {
  constexpr std::size_t kOverhead = 12;
  std::vector<FilePart> chunks;
  ByteSpan rest = has_at(file, 1, "PNG") ? part_of(file, 8) : ByteSpan();
  while (rest.size() >= kOverhead && chunks.size() < kMostParts && (chunks.empty() || chunks.back().type != "IEND")) {
    const std::size_t size = big_endian(rest.first(4));
    if (size > rest.size() - kOverhead) break;
    chunks.push_back({as_text(rest.subspan(4, 4)), rest.subspan(8, size), rest.first(kOverhead + size)});
    rest = rest.subspan(kOverhead + size);
  }
  return chunks;
}

std::vector<FilePart> webp_chunks(ByteSpan file) {
  std::vector<FilePart> chunks;
  ByteSpan rest = has_at(file, 8, "WEBP") ? part_of(file, 12, little_endian(file.subspan(4, 4)) - 4) : ByteSpan();
  while (rest.size() >= 8 && chunks.size() < kMostParts) {
    const std::size_t size = little_endian(rest.subspan(4, 4));
    if (size > rest.size() - 8) break;
    chunks.push_back({as_text(rest.first(4)), rest.subspan(8, size), rest.first(8 + size)});
    rest = part_of(rest, 8 + size + size % 2);
  }
  return chunks;
}

std::vector<FilePart> gif_blocks(ByteSpan file) {
  std::vector<FilePart> blocks;
  ByteSpan rest =
      has_at(file, 0, "GIF8") ? part_of(file, 13 + table_bytes(big_endian(part_of(file, 10, 1)))) : ByteSpan();
  while (!rest.empty() && blocks.size() < kMostParts) {
    if (rest[0] == ';') blocks.push_back({as_text(rest.first(1)), {}, rest.first(1)});
    if (rest[0] != ',' && rest[0] != '!') break;
    const bool is_picture = rest[0] == ',';
    const std::size_t header = is_picture ? 11 + table_bytes(big_endian(part_of(rest, 9, 1))) : 2;
    std::size_t end = header;
    while (end < rest.size() && rest[end] != 0) end += 1 + rest[end];
    if (end >= rest.size()) break;
    blocks.push_back(
        {as_text(rest.first(is_picture ? 1 : 2)), rest.subspan(header, end - header), rest.first(end + 1)});
    rest = rest.subspan(end + 1);
  }
  return blocks;
}

std::vector<FilePart> heif_boxes(ByteSpan boxes) {
  std::vector<FilePart> found;
  while (boxes.size() >= 8 && found.size() < kMostParts) {
    std::uint64_t size = big_endian(boxes.first(4));
    const std::size_t header = size == 1 ? 16 : 8;
    if (size == 1) size = std::uint64_t{big_endian(part_of(boxes, 8, 4))} << 32 | big_endian(part_of(boxes, 12, 4));
    if (size == 0) size = boxes.size();
    if (size < header) break;
    found.push_back({as_text(boxes.subspan(4, 4)), part_of(boxes, header, size - header), part_of(boxes, 0, size)});
    boxes = part_of(boxes, size);
  }
  return found;
}

std::string png_chunk_of(std::string_view type, std::string_view data) {
  const std::string summed = std::string(type).append(data);
  const std::uint32_t sum = ~av_crc(av_crc_get_table(AV_CRC_32_IEEE_LE), ~0U, as_bytes(summed).data(), summed.size());
  return big_endian_text(data.size(), 4) + summed + big_endian_text(sum, 4);
}

}  // namespace whet
