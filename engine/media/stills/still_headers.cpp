#include "media/stills/still_headers.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "media/stills/file_parts.h"

namespace whet {
namespace {

// A PNG chunk is a length, a name, its data and a checksum.
constexpr std::size_t kChunkData = 8;
// In a JPEG that starts with a JFIF segment: the unit, and then the two densities.
constexpr std::size_t kJfifUnit = 13;

void set_big_endian(std::span<std::uint8_t> bytes, std::uint32_t value) {
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte, value >>= 8) *byte = static_cast<std::uint8_t>(value);
}

bool is_jfif(ByteSpan file) { return file.size() >= kJfifUnit + 5 && file[3] == 0xE0 && has_at(file, 6, "JFIF"); }

// The whole chunk. Empty unless the file is a PNG that has it, with at least that much data.
ByteSpan png_chunk(ByteSpan file, std::string_view name, std::size_t least_data = 0) {
  for (const FilePart& chunk : png_chunks(file)) {
    if (chunk.type == name && chunk.data.size() >= least_data) return chunk.whole;
  }
  return {};
}

// The matrix is RGB's, and the range full.
std::string code_point_chunk(const Colour& colour) {
  return png_chunk_of("cICP",
                      std::string{static_cast<char>(colour.primaries), static_cast<char>(colour.transfer), 0, 1});
}

}  // namespace

std::optional<double> dots_per_metre(ByteSpan file) {
  if (is_jfif(file) && (file[kJfifUnit] == 1 || file[kJfifUnit] == 2)) {
    const double dots =
        std::max(big_endian(file.subspan(kJfifUnit + 1, 2)), big_endian(file.subspan(kJfifUnit + 3, 2)));
    return dots / (file[kJfifUnit] == 1 ? kMetresInAnInch : 0.01);
  }
  const ByteSpan chunk = png_chunk(file, "pHYs", 9);
  if (chunk.empty() || chunk[kChunkData + 8] != 1) return std::nullopt;
  return std::max(big_endian(chunk.subspan(kChunkData, 4)), big_endian(chunk.subspan(kChunkData + 4, 4)));
}

void set_dots_per_metre(std::span<std::uint8_t> file, double dots) {
  if (is_jfif(file)) {
    file[kJfifUnit] = 1;
    const auto per_inch = static_cast<std::uint32_t>(std::clamp(std::lround(dots * kMetresInAnInch), 1L, 0xFFFFL));
    for (const std::size_t at : {kJfifUnit + 1, kJfifUnit + 3}) set_big_endian(file.subspan(at, 2), per_inch);
  } else if (const ByteSpan found = png_chunk(file, "pHYs", 9); !found.empty()) {
    const auto chunk = file.subspan(found.data() - file.data(), found.size());
    for (const std::size_t at : {kChunkData, kChunkData + 4}) set_big_endian(chunk.subspan(at, 4), std::lround(dots));
    chunk[kChunkData + 8] = 1;
    std::ranges::copy(png_chunk_of("pHYs", as_text(chunk.subspan(kChunkData, chunk.size() - kChunkData - 4))),
                      chunk.begin());
  }
}

void add_png_colours(ByteVector& written, ByteSpan original, const Colour& colour) {
  const ByteSpan first = png_chunk(written, "IHDR");
  if (first.empty()) return;
  const std::ptrdiff_t after_first = first.data() - written.data() + std::ssize(first);
  const auto add = [&](std::string_view name, ByteSpan chunk) {
    if (png_chunk(written, name).empty()) written.insert(written.begin() + after_first, chunk.begin(), chunk.end());
  };
  for (const char* name : {"sRGB", "cHRM", "gAMA"}) add(name, png_chunk(original, name));
  const bool is_stated = colour.primaries != Colour().primaries && colour.transfer != Colour().transfer;
  if (is_stated && (colour.is_hdr() || is_wide(colour))) add("cICP", as_bytes(code_point_chunk(colour)));
}

std::optional<Colour> png_code_points(ByteSpan file) {
  const ByteSpan chunk = png_chunk(file, "cICP", 4);
  if (chunk.empty()) return std::nullopt;
  return Colour{.transfer = chunk[kChunkData + 1], .primaries = chunk[kChunkData]};
}

bool has_own_gamma(ByteSpan file) {
  const ByteSpan gamma = png_chunk(file, "gAMA", 4);
  if (gamma.empty() || !png_chunk(file, "sRGB").empty() || !png_chunk(file, "iCCP").empty()) return false;
  return std::abs(big_endian(gamma.subspan(kChunkData, 4)) / 1e5 - 1 / 2.2) > 0.02;
}

}  // namespace whet
